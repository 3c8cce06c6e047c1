import type { HostState, HostStatus } from '../../../src/farm/ports/printer-host.js';
import type { Client } from '../shared/client.js';
import { HostError, nullOn } from '../shared/errors.js';
import { bareStatus, isActive, progressOf, temperatureOf } from '../shared/status.js';

type Flag = 'ready' | 'operational' | 'printing' | 'pausing' | 'paused' | 'resuming' | 'finishing' | 'cancelling';

export interface PrinterState {
  text: string;
  error?: string | null;
  flags?: Partial<Record<Flag | 'error', boolean>>;
}

export type Temperatures = Partial<Record<'tool0' | 'bed', { actual?: number | null; target?: number | null } | null>>;

/** Any field can be null at any time. */
export interface JobFields {
  job?: { file?: { name?: string | null; path?: string | null } | null } | null;
  progress?: { completion?: number | null } | null;
}

export type JobReply = JobFields & { state: string; error?: string | null };

const PRINTING_TEXT = /^(Starting( print.*)?|Printing.*|Pausing|Resuming|Finishing|Cancelling)$/;
const TRANSFER_TEXT = /(sending|send|transferring) file/i;

/** Reads the flags, and the text where there are none. Only `ready` means startable. */
export function stateOf({ text, flags }: PrinterState): HostState {
  // OctoPrint raises `printing` for a transfer to the SD card too.
  if (TRANSFER_TEXT.test(text)) return 'busy';
  if (flags?.error || /error/i.test(text)) return 'error';
  if (flags?.paused || text === 'Paused') return 'paused';
  const moving = flags?.printing || flags?.pausing || flags?.resuming || flags?.finishing || flags?.cancelling;
  if (moving || PRINTING_TEXT.test(text)) return 'printing';
  if (flags?.ready && text === 'Operational') return 'idle';
  return flags?.operational || text === 'Operational' ? 'busy' : 'disconnected';
}

/** The selected file, which stays selected after its print. */
export function selectedFile({ job }: JobFields): string | null {
  return job?.file?.path ?? job?.file?.name ?? null;
}

/** Puts OctoPrint's pieces together, whether they came by HTTP or by websocket. */
export function toStatus(client: Client, printer: PrinterState, job: JobFields, heat: Temperatures): HostStatus {
  const state = stateOf(printer);
  const words = (): string => client.quote(printer.error || printer.text);
  if (state === 'error') return bareStatus(state, words());
  if (state === 'disconnected') return bareStatus(state, 'OctoPrint is not connected to the printer');
  return {
    state,
    message: state === 'busy' ? words() : null,
    file: isActive(state) ? selectedFile(job) : null,
    progress: isActive(state) ? progressOf(job.progress?.completion, 100) : null,
    nozzle: temperatureOf(heat.tool0?.actual, heat.tool0?.target),
    bed: temperatureOf(heat.bed?.actual, heat.bed?.target),
  };
}

/** `/api/job` answers even when the printer is disconnected. */
export async function readJob(client: Client): Promise<JobReply> {
  const job = await client.get<JobReply>('api/job');
  if (typeof job.state !== 'string') throw new HostError(`${client.address} does not answer as OctoPrint does`, 200);
  return job;
}

/** Asks OctoPrint for the printer's status, and for its job only when that adds something. */
export async function readStatus(client: Client): Promise<HostStatus> {
  const printer = await client
    .get<{ state?: PrinterState; temperature?: Temperatures }>('api/printer?exclude=sd')
    .catch(nullOn(409));
  if (printer?.state) {
    const job = isActive(stateOf(printer.state)) ? await readJob(client) : {};
    return toStatus(client, printer.state, job, printer.temperature ?? {});
  }
  const { state, error } = await readJob(client);
  return toStatus(client, { text: /error/i.test(state) ? state : 'Offline', error }, {}, {});
}
