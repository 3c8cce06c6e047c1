import { setTimeout as sleep } from 'node:timers/promises';
import type { PrintOutcome } from '../../../src/farm/ports/printer-host.js';
import type { Client } from '../shared/client.js';
import { nullOn } from '../shared/errors.js';
import { isActive } from '../shared/status.js';
import { type FileRecord, readRecord } from './files.js';
import { type JobReply, readJob, selectedFile, stateOf } from './status.js';

/** OctoPrint writes a print's record a moment after it shows the printer as idle. */
const RECORD_WAITS_MS = [50, 150, 400, 1000];

/** The selected file, if a print of it has begun. */
function begunFile(job: JobReply): string | null {
  const begun = isActive(stateOf({ text: job.state })) || typeof job.progress?.completion === 'number';
  return begun ? selectedFile(job) : null;
}

/** What became of a file. `heard` gives the end that the websocket told of, if it did. */
export async function readOutcome(
  client: Client,
  name: string,
  heard: () => PrintOutcome | undefined,
): Promise<PrintOutcome> {
  const job = await readJob(client);
  const state = stateOf({ text: job.state });
  if (isActive(state) && selectedFile(job) === name) return { result: 'running' };
  let last = (await readRecord(client, name))?.prints?.last;
  for (const wait of begunFile(job) === name ? RECORD_WAITS_MS : []) {
    if (last || heard()) break;
    await sleep(wait);
    last = (await readRecord(client, name))?.prints?.last;
  }
  const latest = begunFile(job) === name && { latest: true };
  if (last?.success) return { result: 'finished', ...(last.printTime && { printSeconds: last.printTime }), ...latest };
  const live = heard();
  if (!last && live?.result === 'finished') return { ...live, ...latest };
  if (!last) return live ?? { result: 'unknown' };
  const ended: PrintOutcome = live && live.result !== 'finished' ? live : { result: 'stopped' };
  return state === 'error' && job.error ? { ...ended, message: client.quote(job.error) } : ended;
}

/**
 * The bundled Achievements plugin counts the prints that begin, whatever later happens to their files.
 * Without it there is only the date of the last print's end, which is kept with the file.
 */
export async function readActivityMark(client: Client): Promise<string> {
  const counter = await client
    .get<{ stats?: { prints_started?: number } }>('plugin/achievements/')
    .catch(nullOn(403, 404));
  if (typeof counter?.stats?.prints_started === 'number') return `started ${counter.stats.prints_started}`;

  const job = await readJob(client);
  const listing = await client.get<{ files?: FileRecord[] }>('api/files/local?recursive=true&force=true');
  const files = flatten(listing.files ?? []).filter((file) => file.prints?.last);
  const newest = files.reduce((date, file) => Math.max(date, file.prints?.last?.date ?? 0), 0);
  const begun = begunFile(job);
  const active = isActive(stateOf({ text: job.state }));
  const unrecorded = active || (begun !== null && !files.some((file) => file.path === begun));
  return `ended ${newest}${unrecorded ? `, then ${begun}` : ''}`;
}

function flatten(files: FileRecord[]): FileRecord[] {
  return files.flatMap((file) => (file.children ? flatten(file.children) : [file]));
}
