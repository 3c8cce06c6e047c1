import type { Command } from 'commander';
import { duration } from '../common/text.js';
import { isRunning } from '../farm/jobs/queries.js';
import type { AttentionView } from '../farm/views/attention.js';
import type { OrderView } from '../farm/views/orders.js';
import type { PrinterView } from '../farm/views/printers.js';
import { remoteCommand } from './client.js';
import { localTime, plain, printTable } from './print.js';

export function addStatusCommand(program: Command): void {
  remoteCommand<{ json?: boolean }>(
    program,
    'status',
    'show printers, open orders and what needs a person',
    async (call, _, flags) => {
      const [printers, orders, attention] = await Promise.all([
        call<PrinterView[]>('GET', 'printers'),
        call<OrderView[]>('GET', 'orders?open=true&limit=1000'),
        call<AttentionView>('GET', 'attention'),
      ]);
      if (flags.json) return console.log(JSON.stringify({ printers, orders, attention }, null, 2));
      printTable(['Printer', 'State', 'Bed', 'Filament', 'Job', 'Next'], printers.map(printerRow));
      console.log();
      if (orders.length === 0) console.log('No open orders.');
      else printTable(['Order', 'Name', 'State', 'Done', 'Forecast', 'Due', 'Cost'], orders.map(orderRow));
      console.log(`\n${attention.tasks.length > 0 ? 'To do:' : 'Nothing needs a person.'}`);
      for (const { text, partId, orderId } of attention.tasks) {
        const subject = partId ? ` (part ${partId})` : orderId ? ` (order ${orderId})` : '';
        console.log(`- ${plain(text)}${subject}`);
      }
      if (attention.dispatchPaused) console.log('Dispatch is paused for the whole farm.');
      if (attention.nextVisit)
        console.log(`Next visit: ${localTime(attention.nextVisit.at)}, ${attention.nextVisit.printerId}.`);
    },
  ).option('--json', 'as JSON');
}

function printerRow(printer: PrinterView): unknown[] {
  const { id, simulated, state, unavailable, bed, filament, job, next, secondsLeft, progress } = printer;
  const left = secondsLeft === null ? '' : `, ${Math.round((progress ?? 0) * 100)}%, ${duration(secondsLeft)} left`;
  const isOurs = job !== null && isRunning(job);
  const onBed = [job && `${job.id} ${job.state}${isOurs ? left : ''}`, !isOurs && left && `another print${left}`];
  return [
    simulated ? `${id} (simulated)` : id,
    unavailable && unavailable !== state ? `${state}, ${unavailable}` : state,
    bed,
    [filament.colour, filament.material, filament.grams === null ? null : `${Math.round(filament.grams)} g`]
      .filter(Boolean)
      .join(' '),
    onBed.filter(Boolean).join('; '),
    next && `${next.id} ${next.state}`,
  ];
}

function orderRow(order: OrderView): unknown[] {
  const { id, name, state, late, done, quantity, forecastAt, provisional, due, cost } = order;
  const forecast = `${localTime(forecastAt)}${provisional ? ' (provisional)' : ''}`;
  return [
    id,
    name,
    late ? `${state}, late` : state,
    `${done} of ${quantity}`,
    forecast,
    localTime(due),
    cost.toFixed(2),
  ];
}
