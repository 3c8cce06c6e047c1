/** Only `idle` is startable, and it says nothing about the bed. */
export type HostState =
  | 'offline' // the host does not answer
  | 'unauthorised' // the host refuses the key
  | 'disconnected' // the host answers, its printer does not
  | 'error'
  | 'busy' // not printing, yet not startable
  | 'idle'
  | 'printing'
  | 'paused';

export interface Temperature {
  actual: number;
  target: number;
}

export interface HostStatus {
  state: HostState;
  /** Why, for a state that needs explaining. It never holds the key. */
  message: string | null;
  /** The file being printed or paused; null otherwise, or for a moment when the host does not say. */
  file: string | null;
  /** 0 to 1, by bytes. */
  progress: number | null;
  nozzle: Temperature | null;
  bed: Temperature | null;
}

/** What became of a file that we uploaded. Missing evidence is `unknown`, never `failed`. */
export interface PrintOutcome {
  /** `stopped`: it ended early, and the host cannot say whether by a fault or by a person. */
  result: 'running' | 'finished' | 'failed' | 'cancelled' | 'stopped' | 'unknown';
  message?: string;
  /** Time spent printing, pauses left out, if the host knows it. */
  printSeconds?: number;
  /** The host still shows this print as its last, so no other has begun since. */
  latest?: boolean;
}

/** `refused` only when it is certain that nothing started or will start; any doubt is `unknown`. */
export type StartResult = { result: 'started' } | { result: 'refused' | 'unknown'; message: string; bedUsed?: boolean };

/** The OctoPrint or Moonraker in front of one printer. Methods reject with a plain `Error` unless said otherwise. */
export interface PrinterHost {
  /** Follows the printer until `close`, by websocket or polling, and reports the first status and every change. */
  watch(listener: (status: HostStatus) => void): void;
  /** Asks the host now. Never rejects: trouble is a state. */
  status(): Promise<HostStatus>;
  /** Text that differs from an earlier answer if any print, by anyone, has begun in between. */
  activityMark(): Promise<string>;
  /** Stores a local G-code file without starting it, checks that it arrived whole, and gives its name on the host. */
  upload(name: string, path: string): Promise<string>;
  /**
   * Checks that the printer is idle, then sends one start and never repeats it. Never rejects.
   * Given a mark that is no longer the host's at the last moment, it refuses with `bedUsed`.
   */
  start(name: string, activityMark?: string): Promise<StartResult>;
  /** Rejects if the host cannot be asked. */
  outcome(name: string): Promise<PrintOutcome>;
  pause(): Promise<void>;
  resume(): Promise<void>;
  cancel(): Promise<void>;
  /** Stops printing one copy; `index` counts from 0 and `label` is its name in the G-code. */
  cancelObject(object: { index: number; label: string }): Promise<void>;
  /** Deletes a file from the host; one that is already gone is no error. */
  remove(name: string): Promise<void>;
  /** A picture from the host's camera, or null if it has none. */
  snapshot(): Promise<{ contentType: string; bytes: Uint8Array } | null>;
  close(): Promise<void>;
}
