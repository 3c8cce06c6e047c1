import { isDeepStrictEqual } from 'node:util';
import type { HostStatus } from '../../../src/farm/ports/printer-host.js';
import { sameSituation } from './status.js';

/** Temperatures and progress are passed on at most this often; Klipper sends them four times a second. */
const READINGS_MS = 1000;

export interface Reporter {
  offer(status: HostStatus): void;
  latest(): HostStatus | null;
  close(): void;
}

/** Passes on a change of state at once, new readings at a measured pace, and a repeat never. */
export function createReporter(listener: (status: HostStatus) => void): Reporter {
  let latest: HostStatus | null = null;
  let reported: HostStatus | null = null;
  let resting: NodeJS.Timeout | null = null;

  function flush(): void {
    if (resting) clearTimeout(resting);
    resting = null;
    if (!latest || isDeepStrictEqual(latest, reported)) return;
    reported = latest;
    resting = setTimeout(flush, READINGS_MS);
    listener(latest);
  }

  return {
    offer: (status) => {
      latest = status;
      if (!resting || !reported || !sameSituation(status, reported)) flush();
    },
    latest: () => latest,
    close: () => {
      if (resting) clearTimeout(resting);
    },
  };
}
