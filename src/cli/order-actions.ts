import type { Command } from 'commander';
import { InputError } from '../common/errors.js';
import type { OrderView, PartView } from '../farm/views/orders.js';
import { remoteCommand } from './client.js';
import { idOf } from './ids.js';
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

/** A flag's value as a change: `none` takes the wish back. */
const orNone = (text?: string): string | null | undefined => (text === 'none' ? null : text);
const listOrNone = (text?: string): string[] | null | undefined =>
  text === 'none' ? null : text?.split(',').map((name) => name.trim());

function someOf(changes: object): object {
  if (Object.values(changes).some((value) => value !== undefined)) return changes;
  const flags = Object.keys(changes).map((name) => `--${name}`);
  throw new InputError(`Say what to change: ${flags.join(', ')}.`);
}

function printOutlook({ late, due, forecastAt, provisional, cost, spent, closedAt }: OrderView): void {
  const outlook = `done ${localTime(forecastAt)}, at a cost of ${cost.toFixed(2)}`;
  if (closedAt) console.log(`It cost ${spent.toFixed(2)}.`);
  else if (!forecastAt) console.log('No forecast, as some copies are in no plan.');
  else console.log(provisional ? `Forecast if all of it could go ahead now: ${outlook}.` : `Forecast: ${outlook}.`);
  if (late && !closedAt) console.log(due && Date.parse(due) < Date.now() ? 'It is past its date.' : 'It will be late.');
}

function printOrder(order: OrderView): void {
  const due = order.due ? `, due ${localTime(order.due)}` : '';
  console.log(`Order ${order.id}, ${plain(order.name)}: ${order.state}, priority ${order.priority}${due}.`);
  if (order.printers) console.log(`Only on ${order.printers.join(', ')}.`);
  if (order.tags.length > 0) console.log(plain(`Only on printers tagged ${order.tags.join(', ')}.`));
  printParts(order.parts);
  for (const note of order.notes) console.log(`Note: ${plain(note)}`);
  for (const { file, reason } of order.refused) console.log(plain(`Refused: ${file}: ${reason}`));
}

/** The daily actions on orders and their parts. */
export function addOrderActions(program: Command): void {
  const order = program.command('order').description('look at an order, or change it');
  remoteCommand(order, 'show <order>', 'list its parts, forecast and cost', async (call, [id]) => {
    const shown = await call<OrderView>('GET', `orders/${idOf('order', id)}`);
    printOrder(shown);
    printOutlook(shown);
  });
  const verbs = {
    hold: 'start no more of it',
    release: 'release or approve it',
    cancel: 'cancel what has not started',
  };
  for (const [verb, description] of Object.entries(verbs)) {
    remoteCommand(order, `${verb} <order>`, description, async (call, [id]) =>
      printOrder(await call('POST', `orders/${idOf('order', id)}/${verb}`)),
    );
  }
  remoteCommand<{ priority?: number; due?: string; printers?: string; tags?: string }>(
    order,
    'set <order>',
    'change its priority, its date, or where it may be printed',
    async (call, [id], flags) => {
      const time = orNone(flags.due);
      const due =
        typeof time === 'string' ? new Date(await instantOf('--due', time, 'system', true)).toISOString() : time;
      const changes = {
        priority: flags.priority,
        due,
        printers: listOrNone(flags.printers),
        tags: listOrNone(flags.tags),
      };
      printOrder(await call('PATCH', `orders/${idOf('order', id)}`, someOf(changes)));
    },
  )
    .option('--priority <n>', 'higher goes first; 0 is normal', number({ min: -1000, max: 1000, whole: true }))
    .option('--due <time>', 'ISO 8601, or none; a date alone means the end of that day')
    .option('--printers <ids>', 'only these, such as left,right; or none')
    .option('--tags <tags>', 'only printers with all of these; or none');

  const part = program.command('part').description("change one of an order's parts");
  type Wishes = { quantity?: number; material?: string; colour?: string; unit?: string };
  remoteCommand<Wishes>(
    part,
    'set <part>',
    'change what is asked of it',
    async (call, [id], { quantity, material, colour, unit }) => {
      const changes = someOf({ quantity, material, colour: orNone(colour), unit });
      printParts([await call('PATCH', `parts/${idOf('part', id)}`, changes)]);
    },
  )
    .option('--quantity <n>', 'how many copies in all', number({ whole: true }))
    .option('--material <name>', 'such as PETG')
    .option('--colour <name>', 'such as red, or none for any')
    .option('--unit <unit>', 'of its file: mm, cm, inch or m');
  remoteCommand(part, 'release <part>', 'print a held part as it is', async (call, [id]) => {
    printParts([await call('POST', `parts/${idOf('part', id)}/release`)]);
  });
}
