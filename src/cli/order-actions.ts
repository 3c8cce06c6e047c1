import type { Command } from 'commander';
import type { OrderView, PartView } from '../farm/views/orders.js';
import { remoteCommand } from './client.js';
import { instantOf, number } from './options.js';
import { localTime, plain, printTable } from './print.js';

function printParts(parts: PartView[]): void {
  const header = ['Part', 'File', 'Filament', 'Ordered', 'Done', 'In progress', 'Waiting', 'Held', 'Cancelled', ''];
  const row = (part: PartView): unknown[] => [
    ...[
      part.id,
      part.item ? `${part.file}: ${part.item}` : part.file,
      [part.colour, part.material].filter(Boolean).join(' '),
    ],
    ...[part.quantity, part.done, part.inProgress, part.waiting, part.held, part.cancelled, part.hold ?? part.waitsFor],
  ];
  printTable(header, parts.map(row));
}

function printOrder(order: OrderView): void {
  const due = order.due ? `, due ${localTime(order.due)}` : '';
  console.log(`Order ${order.id}, ${plain(order.name)}: ${order.state}, priority ${order.priority}${due}.`);
  printParts(order.parts);
  for (const note of order.notes) console.log(`Note: ${plain(note)}`);
  for (const { file, reason } of order.refused) console.log(plain(`Refused: ${file}: ${reason}`));
}

/** The daily actions on orders and their parts. */
export function addOrderActions(program: Command): void {
  const order = program.command('order').description('look at an order, or change it');
  remoteCommand(order, 'show <order>', 'list its parts', async (call, [id]) =>
    printOrder(await call('GET', `orders/${Number(id)}`)),
  );
  const verbs = {
    hold: 'start no more of it',
    release: 'release or approve it',
    cancel: 'cancel what has not started',
  };
  for (const [verb, description] of Object.entries(verbs)) {
    remoteCommand(order, `${verb} <order>`, description, async (call, [id]) =>
      printOrder(await call('POST', `orders/${Number(id)}/${verb}`)),
    );
  }
  remoteCommand<{ priority?: number; due?: string }>(
    order,
    'set <order>',
    'change its priority or date',
    async (call, [id], flags) => {
      const due =
        flags.due === 'none'
          ? null
          : flags.due && new Date(await instantOf('--due', flags.due, 'system', true)).toISOString();
      printOrder(await call('PATCH', `orders/${Number(id)}`, { priority: flags.priority, due }));
    },
  )
    .option('--priority <n>', 'higher goes first; 0 is normal', number({ min: -1000, max: 1000, whole: true }))
    .option('--due <time>', 'ISO 8601, or none; a date alone means the end of that day');

  const part = program.command('part').description("change one of an order's parts");
  type Wishes = { quantity?: number; material?: string; colour?: string; unit?: string };
  remoteCommand<Wishes>(
    part,
    'set <part>',
    'change what is asked of it',
    async (call, [id], { quantity, material, colour, unit }) => {
      printParts([await call('PATCH', `parts/${Number(id)}`, { quantity, material, colour, unit })]);
    },
  )
    .option('--quantity <n>', 'how many copies in all', number({ whole: true }))
    .option('--material <name>', 'such as PETG')
    .option('--colour <name>', 'such as red')
    .option('--unit <unit>', 'of its file: mm, cm, inch or m');
  remoteCommand(part, 'release <part>', 'print a held part as it is', async (call, [id]) => {
    printParts([await call('POST', `parts/${Number(id)}/release`)]);
  });
}
