import { type Context, found, record } from './context.js';
import { waitingJob } from './jobs/queries.js';
import { withdraw, withdrawPart } from './jobs/withdraw.js';

/** Takes a part out of the pool until a person releases it. */
export function holdPart(context: Context, partId: number, reason: string): void {
  const part = found(context.store.parts, partId, 'part');
  context.store.transaction(() => {
    context.store.parts.update(partId, { hold: { by: 'farm', reason } });
    withdrawPart(context, partId, `${part.file} is held`);
    record(context, 'held', `${part.file} is held. ${reason}`, { orderId: part.orderId });
  });
}

/** Gives a printer no more work until a person releases it. */
export function holdPrinter(context: Context, printerId: string, reason: string): void {
  context.store.transaction(() => {
    context.store.printers.update(printerId, { hold: reason });
    const waiting = waitingJob(context.store, printerId);
    if (waiting) withdraw(context, waiting.id, 'its printer is held');
    record(context, 'held', `${printerId} is held. ${reason}`, { printerId });
  });
}

/** Counts one more failure in a row against a printer, and holds it at the limit. */
export function blamePrinter(context: Context, printerId: string, cause: string): void {
  const printer = found(context.store.printers, printerId, 'printer');
  const failures = printer.failures + 1;
  context.store.printers.update(printerId, { failures });
  if (failures < context.config.scheduling.printerFailures || printer.hold) return;
  holdPrinter(context, printerId, `It failed ${failures} times in a row. The last time: ${cause}`);
}

/** Likewise for a part. */
export function blamePart(context: Context, partId: number): void {
  const part = found(context.store.parts, partId, 'part');
  const failures = part.failures + 1;
  context.store.parts.update(partId, { failures });
  if (failures < context.config.scheduling.partFailures || part.hold) return;
  holdPart(context, partId, `It failed ${failures} times in a row. Check its pose and supports, then release it.`);
}
