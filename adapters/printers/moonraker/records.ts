import type { PrintOutcome } from '../../../src/farm/ports/printer-host.js';
import type { Client } from '../shared/client.js';
import { isActive } from '../shared/status.js';
import { type Fields, getResult, queryObjects } from './objects.js';

interface HistoryRow {
  job_id: string;
  filename: string;
  status: string;
  start_time: number;
  print_duration?: number | null;
  total_duration?: number | null;
}

const PRINT_FIELDS: Fields = {
  webhooks: ['state', 'state_message'],
  print_stats: ['state', 'filename', 'message', 'print_duration', 'total_duration'],
};
/** How many prints back a file is looked for. */
const HISTORY_DEPTH = 100;
/** A history row and Klipper agree this closely on how long one and the same print took. */
const SAME_PRINT_SECONDS = 2;

/** Klipper's words and the history's. `server_exit` and `interrupted` are absent: the print may have gone on. */
const RESULTS: Partial<Record<string, PrintOutcome['result']>> = {
  printing: 'running',
  paused: 'running',
  complete: 'finished',
  completed: 'finished',
  cancelled: 'cancelled',
  error: 'failed',
  klippy_shutdown: 'failed',
  klippy_disconnect: 'failed',
};

async function readHistory(client: Client, limit: number): Promise<HistoryRow[]> {
  return (await getResult<{ jobs?: HistoryRow[] }>(client, `server/history/list?limit=${limit}&order=desc`)).jobs ?? [];
}

function ended(result: PrintOutcome['result'], seconds: number | null | undefined, message?: string): PrintOutcome {
  return { result, ...(seconds && result !== 'running' ? { printSeconds: seconds } : {}), ...(message && { message }) };
}

/** What became of a file: Klipper's own word while it still has the file, and otherwise the history's. */
export async function readOutcome(client: Client, name: string): Promise<PrintOutcome> {
  const { webhooks, print_stats: print } = (await queryObjects(client, PRINT_FIELDS)) ?? {};
  const ready = webhooks?.state === 'ready';
  const live = print?.filename === name ? RESULTS[print.state ?? ''] : undefined;
  if (live === 'running' && webhooks?.state === 'shutdown') {
    return ended('failed', print?.print_duration, client.quote(webhooks.state_message || 'Klipper shut down'));
  }
  if (live && (ready || live !== 'running')) {
    const outcome = ended(live, print?.print_duration, client.quote(print?.message ?? ''));
    return live === 'finished' ? { ...outcome, latest: true } : outcome;
  }

  const row = (await readHistory(client, HISTORY_DEPTH)).find((job) => job.filename === name);
  if (!row) return { result: 'unknown' };
  const nameless = ready && isActive(print?.state ?? '') && !print?.filename;
  if (row.status === 'in_progress' && nameless) return { result: 'running' };
  // Losing Klipper fails the row at once, though Klipper may be printing on.
  if (row.status === 'klippy_disconnect' && (!webhooks?.state || nameless)) {
    return { result: 'unknown', message: 'Moonraker lost Klipper during the print' };
  }
  const result = RESULTS[row.status];
  if (!result) return { result: 'unknown', message: 'The print began, but Moonraker did not see it end' };
  const cause = row.status.startsWith('klippy') ? 'Klipper shut down or restarted during the print' : undefined;
  return ended(result, row.print_duration, cause);
}

/** The newest row of the history, and the print that Klipper shows if the history has missed it. */
export async function readActivityMark(client: Client): Promise<string> {
  const row = (await readHistory(client, 1)).at(0);
  const print = (await queryObjects(client, PRINT_FIELDS))?.print_stats;
  const mark = row ? `job ${row.job_id} at ${row.start_time}` : 'no job';
  if (!print?.filename || print.state === 'standby') return mark;
  const apart = Math.abs((print.total_duration ?? 0) - (row?.total_duration ?? 0));
  const rowEnded = ['completed', 'cancelled', 'error'].includes(row?.status ?? '');
  const again =
    rowEnded && (isActive(print.state ?? '') || (row?.status === 'completed' && apart > SAME_PRINT_SECONDS));
  if (again) return `${mark}, then again`;
  return print.filename === row?.filename ? mark : `${mark}, then ${print.filename}`;
}
