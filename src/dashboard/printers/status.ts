import type { JobView, PrinterView, Tone } from '../types.js';

const FAULTS: Partial<Record<PrinterView['state'], string>> = {
  offline: 'Offline',
  unauthorised: 'Key refused',
  disconnected: 'Disconnected',
  error: 'Error',
};

/** Whether a job has been started and has not ended. */
export function isUnderWay(job: JobView | null): boolean {
  return job !== null && ['starting', 'printing', 'paused'].includes(job.state);
}

/** Whether its host reports a print, ours or not. */
export function isPrinting({ state }: PrinterView): boolean {
  return state === 'printing' || state === 'paused';
}

/** Whether a job that is under way is out of sight, so that only a person can say how it ends. */
export function isLost(job: JobView | null, printer: PrinterView | undefined): boolean {
  return isUnderWay(job) && (!printer || printer.state === 'offline' || printer.state === 'unauthorised');
}

/** Whether its bed could be declared clear now. */
export function needsClearing(printer: PrinterView): boolean {
  return printer.bed === 'occupied' && !isPrinting(printer) && !isUnderWay(printer.job);
}

/** The one thing most worth knowing about a printer. A moving machine is never called anything else. */
export function statusOf(printer: PrinterView): [text: string, tone: Tone] {
  const fault = FAULTS[printer.state];
  if (printer.stalled) return ['Stalled', 'bad'];
  if (printer.state === 'printing') return ['Printing', 'busy'];
  if (printer.state === 'paused') return ['Paused', 'warning'];
  if (printer.maintenance) return ['Maintenance', 'plain'];
  if (fault) return [fault, 'bad'];
  if (printer.hold) return ['Held', 'bad'];
  if (printer.job?.asks) return ['Needs a decision', 'bad'];
  if (printer.job?.state === 'starting') return ['Starting', 'busy'];
  if (needsClearing(printer)) return ['Bed to clear', 'warning'];
  if (printer.state === 'busy' || isUnderWay(printer.job)) return ['Busy', 'busy'];
  return printer.dispatchPaused ? ['No new starts', 'plain'] : ['Ready', 'good'];
}

/** Where a printer is counted and filtered. */
export function groupOf(printer: PrinterView): 'printing' | 'ready' | 'needy' | 'resting' {
  const groups = { busy: 'printing', good: 'ready', warning: 'needy', bad: 'needy', plain: 'resting' } as const;
  return groups[statusOf(printer)[1]];
}

/** Everything that is wrong with it, as sentences. */
export function complaintsOf({ state, message, hold, troubles }: PrinterView): string[] {
  return [...(FAULTS[state] && message ? [message] : []), ...(hold ? [`Held. ${hold}`] : []), ...troubles];
}
