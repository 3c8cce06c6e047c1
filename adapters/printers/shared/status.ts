import { messageOf } from '../../../src/common/errors.js';
import type { HostState, HostStatus, Temperature } from '../../../src/farm/ports/printer-host.js';
import { answered } from './errors.js';

/** A status with no print and no readings. */
export function bareStatus(state: HostState, message: string | null): HostStatus {
  return { state, message, file: null, progress: null, nozzle: null, bed: null };
}

/** The status of a host that could not be asked. */
export function statusAfter(error: unknown): HostStatus {
  if (!answered(error, 401, 403)) return bareStatus('offline', messageOf(error));
  return bareStatus('unauthorised', 'The host refuses the API key; put a valid one in the farm file');
}

/** Throws, with the reason, unless the printer is startable. */
export function requireIdle({ state, message }: HostStatus): void {
  if (state !== 'idle') throw new Error(`The printer is not idle (${state}${message ? `: ${message}` : ''})`);
}

/** Whether a print is under way. */
export function isActive(state: string | undefined): boolean {
  return state === 'printing' || state === 'paused';
}

/** Whether two statuses agree in all but their readings. */
export function sameSituation(first: HostStatus, second: HostStatus): boolean {
  return first.state === second.state && first.file === second.file && first.message === second.message;
}

/** In whole degrees, so that a sensor's noise is not news. */
export function temperatureOf(actual: unknown, target: unknown): Temperature | null {
  if (typeof actual !== 'number') return null;
  return { actual: Math.round(actual), target: typeof target === 'number' ? Math.round(target) : 0 };
}

/** Fine enough that a print of a week still moves every minute. */
const PROGRESS_STEPS = 10_000;

/** A share of `whole` between 0 and 1. */
export function progressOf(done: unknown, whole: number): number | null {
  if (typeof done !== 'number') return null;
  return Math.round(Math.min(1, Math.max(0, done / whole)) * PROGRESS_STEPS) / PROGRESS_STEPS;
}
