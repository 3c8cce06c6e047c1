import type { Log } from '../../common/log.js';
import type { FarmConfig } from '../../config/schema.js';
import type { OrderDesk, Refusal } from '../../farm/ports/order-desk.js';

/** A drop of which some or all was refused. */
export interface RefusedDrop {
  name: string;
  refusals: Refusal[];
  /** The folder that holds the refused files and their reasons. */
  keptAt: string;
}

export interface InboxOptions {
  folder: string;
  /** Gets the folders `accepted`, `rejected` and `intake`. It must not lie inside `folder`. */
  keepFolder: string;
  desk: OrderDesk;
  config: () => FarmConfig;
  materials: string[];
  /** The quality presets. If given, a sheet that asks for another holds its part. */
  qualities?: string[];
  log: Log;
  onRefused?: (drop: RefusedDrop) => void;
  /** Told why the inbox cannot work, as on a full disk, and null once it does again. */
  onTrouble?: (text: string | null) => void;
  /** `steady` measures waits and `wall` dates drops, both in milliseconds. */
  clock?: { steady(): number; wall(): number };
}

export interface Inbox {
  /** Finishes what an earlier run left, and watches from then on. It does not wait for any file to be taken. */
  start(): Promise<void>;
  /** Looks once, and resolves when all that had settled has been handed in or has failed for now. */
  scan(): Promise<void>;
  /** Whether something is settling or being taken. A stalled copy, or a drop that waits for a retry, is not. */
  busy(): boolean;
  /** Stops watching and waits for what is being handed in. The rest is finished at the next start. */
  close(): Promise<void>;
}
