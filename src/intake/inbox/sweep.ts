import { mkdir } from 'node:fs/promises';
import { codeOf, messageOf } from '../../common/errors.js';
import { finishedName, isSheet, isWork, kindOf } from '../file-kinds.js';
import { childrenOf, isFileFault } from '../walk.js';
import type { Claims } from './claims.js';
import { orderAmendedBy } from './hand-in-folder.js';
import type { History } from './history.js';
import { type ClaimQueue, isLooseSheet } from './queue.js';
import { type Arrival, createSettling } from './settle.js';
import { farmOptions, reportRefusal } from './take.js';
import type { InboxOptions } from './types.js';

/** A file that looks unfinished may stay quiet this many times as long as another, and never less than the least. */
const PATIENCE = { settles: 15, leastSeconds: 30 };

export interface SweepParts {
  claims: Claims;
  history: History;
  queue: ClaimQueue;
  clock: NonNullable<InboxOptions['clock']>;
}

/** Makes the function that looks through the inbox once, claims what is ready and gives what is left. */
export function createSweep(
  inbox: InboxOptions,
  { claims, history, queue, clock }: SweepParts,
): () => Promise<Arrival[]> {
  const { folder, log } = inbox;
  const settling = createSettling(clock.steady);
  /** What has been said about each name, so that it is not said at every look. */
  const said = new Map<string, string>();

  function isNews(name: string, message: string): boolean {
    const before = said.get(name);
    said.set(name, message);
    return before !== message;
  }

  function complain(name: string, error: unknown): void {
    if (codeOf(error) === 'ENOENT' || !isNews(name, codeOf(error) ?? messageOf(error))) return;
    if (!isFileFault(error)) {
      log.error({ drop: name }, `${name} stays in the inbox for now: ${messageOf(error)}`);
      return;
    }
    const reason = `It cannot be moved out of the inbox (${codeOf(error)}). Give Plateherd's user the right to change it.`;
    reportRefusal(inbox, { name, refusals: [{ file: name, reason }], keptAt: folder });
  }

  /** A folder that is empty, or holds only a sheet for which there is no order, is still being filled. */
  async function waitsForModels({ name, files, isFolder }: Arrival): Promise<boolean> {
    if (!isFolder || files.some((file) => isWork(file.name) || kindOf(file.name).startsWith('foreign'))) return false;
    const found = files.find((file) => isSheet(file.name) && file.stats?.isFile());
    if (!found) return files.length === 0;
    if (queue.claims().some((claim) => claim.name === name)) return true;
    if (await orderAmendedBy(found, { name, at: clock.wall() }, history, farmOptions(inbox))) return false;
    if (isNews(name, 'waiting')) log.info({ drop: name }, `${found.name} waits in the inbox for its models`);
    return true;
  }

  return async () => {
    await mkdir(folder, { recursive: true });
    const children = await childrenOf(folder);
    const names = new Set(children.map(({ name }) => name));
    for (const name of said.keys()) if (!names.has(name)) said.delete(name);
    // Firefox puts an empty file under the final name while it fills the partial one.
    const downloading = new Set([...names].filter((name) => kindOf(name) === 'partial').map(finishedName));
    const { settleSeconds } = inbox.config().inbox;
    const timing = {
      settleSeconds,
      patienceSeconds: Math.max(PATIENCE.leastSeconds, PATIENCE.settles * settleSeconds),
    };
    const left: Arrival[] = [];
    for (const child of children.toSorted((one, other) => Number(isSheet(other.name)) - Number(isSheet(one.name)))) {
      if (kindOf(child.name) === 'partial') continue;
      try {
        const arrival = await settling.look(child, timing);
        const mustWait =
          arrival.progress !== 'settled' ||
          (downloading.has(child.name) && arrival.files[0]?.stats?.size === 0) ||
          (!arrival.isFolder && left.some((other) => isLooseSheet(other) && other.progress !== 'settled')) ||
          (await waitsForModels(arrival));
        left.push(arrival);
        if (mustWait) continue;
        queue.add(await claims.claim(arrival, clock.wall()));
        left.pop();
      } catch (error) {
        complain(child.name, error);
      }
    }
    settling.keepOnly(left);
    return left;
  };
}
