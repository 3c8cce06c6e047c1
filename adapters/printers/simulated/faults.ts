import type { HostConfig } from '../../../src/config/schema.js';

export interface Fault {
  hosts: readonly HostConfig['type'][];
  /** `event`: it happens at once. `once`: it waits for its chance, then is over. `lasting`: it holds until healed. */
  kind: 'event' | 'once' | 'lasting';
  description: string;
}

const BOTH = ['octoprint', 'moonraker'] as const;
const OCTOPRINT = ['octoprint'] as const;
const MOONRAKER = ['moonraker'] as const;
const fault = (hosts: Fault['hosts'], kind: Fault['kind'], description: string): Fault => ({
  hosts,
  kind,
  description,
});

/** Every way in which a simulated host can be made to misbehave. Any of them may be injected at any time. */
export const FAULTS = {
  'start-late': fault(BOTH, 'lasting', 'A start gets no answer, and takes effect on healing'),
  'start-reply-lost': fault(BOTH, 'once', 'A start takes effect, and the connection is cut'),
  'start-gateway-timeout': fault(BOTH, 'once', 'A start takes effect, and a proxy answers 504'),
  'start-lost': fault(BOTH, 'once', 'The connection is cut before a start arrives'),
  'start-ignored': fault(BOTH, 'once', 'A start is accepted, and nothing prints'),
  'upload-cut': fault(BOTH, 'once', 'The connection is cut during an upload'),
  'upload-stalled': fault(BOTH, 'once', 'An upload is never answered'),
  'upload-damaged': fault(BOTH, 'once', 'An upload arrives with its first byte changed'),
  'upload-renamed': fault(BOTH, 'once', 'An upload is stored under another name'),
  'upload-too-large': fault(BOTH, 'once', 'A proxy refuses an upload with 413'),
  'files-deleted': fault(BOTH, 'event', 'Someone deletes every file that is not in use'),
  'socket-dropped': fault(BOTH, 'event', 'Open websockets are cut'),
  'socket-silent': fault(BOTH, 'lasting', 'Websockets stay open and say nothing; they stay so after healing'),
  'socket-refused': fault(BOTH, 'lasting', 'No websocket can be opened'),
  'session-stale': fault(OCTOPRINT, 'event', 'Websockets fall silent until they sign in again'),
  'null-fields': fault(BOTH, 'lasting', "The job's file and progress are null"),
  'key-revoked': fault(BOTH, 'lasting', 'The key is refused; websockets that are open go on'),
  'host-down': fault(BOTH, 'lasting', "The host is stopped. OctoPrint's print dies unrecorded; Klipper's goes on"),
  'host-restart': fault(BOTH, 'event', 'The host is stopped and is back at once'),
  'host-hangs': fault(BOTH, 'lasting', 'Requests are taken and never answered'),
  'network-down': fault(BOTH, 'lasting', 'Nothing gets through; host and printer carry on'),
  'printer-off': fault(BOTH, 'lasting', 'The printer is switched off while its host stays up'),
  'power-cut': fault(BOTH, 'lasting', 'Host and printer both lose power, and record nothing'),
  'firmware-halt': fault(BOTH, 'lasting', "Klipper shuts down, or OctoPrint's printer halts with an error"),
  'klipper-restart': fault(MOONRAKER, 'event', 'Klipper restarts, ending its print and all subscriptions'),
  'klipper-absent': fault(MOONRAKER, 'lasting', 'Moonraker has never seen Klipper, so its printer routes are 404'),
  'klipper-link-lost': fault(MOONRAKER, 'lasting', 'Moonraker loses Klipper, which prints on'),
  'old-complete': fault(BOTH, 'event', 'An idle printer shows an old print as complete'),
  stall: fault(BOTH, 'lasting', 'A print makes no progress'),
  busy: fault(BOTH, 'lasting', 'An idle printer is busy with a transfer to its SD card, or with a macro'),
  'commands-wait': fault(MOONRAKER, 'lasting', 'Pause, resume and cancel wait behind heating until healed'),
  'pause-while-idle': fault(MOONRAKER, 'event', 'Pause is pressed while idle, so that the next print ignores it'),
  'job-queued': fault(MOONRAKER, 'lasting', "A file is in Moonraker's queue, and starts when a print finishes"),
  'history-missed': fault(MOONRAKER, 'once', 'A print gets no row in the history'),
  'record-late': fault(OCTOPRINT, 'lasting', "A print's record is not written until healed"),
  'no-file-hash': fault(OCTOPRINT, 'lasting', 'File records have no hash, as in OctoPrint 2'),
  'no-print-counter': fault(OCTOPRINT, 'lasting', 'The Achievements plugin is switched off'),
  'person-pauses': fault(BOTH, 'event', 'Someone pauses the print at the printer'),
  'person-cancels': fault(BOTH, 'event', 'Someone cancels the print at the printer'),
  'person-starts': fault(BOTH, 'event', 'Someone starts another print on an idle printer'),
  'print-fails': fault(BOTH, 'event', 'The print ends with an error'),
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof FAULTS;

/** The faults that one kind of host can have, in a fixed order for a seeded draw. */
export function faultsOf(type: HostConfig['type']): FaultName[] {
  return (Object.keys(FAULTS) as FaultName[]).filter((name) => FAULTS[name].hosts.includes(type));
}

/** Which faults are in force on one printer. */
export interface FaultBoard {
  inject(name: FaultName): void;
  /** Heals one fault, or all. */
  heal(name?: FaultName): void;
  has(...names: FaultName[]): boolean;
  /** Uses up a fault that strikes once. */
  take(name: FaultName): boolean;
  /** Calls `begin` when one of the faults is injected, and `end` when one is healed. */
  on(names: FaultName[], begin: () => void, end?: () => void): void;
  /** Resolves when the fault is not in force. */
  healed(name: FaultName): Promise<void>;
}

/** Makes a board with no fault in force. */
export function createFaultBoard(): FaultBoard {
  const active = new Map<FaultName, (() => void)[]>();
  const hooks: { names: FaultName[]; begin: () => void; end?: () => void }[] = [];
  return {
    inject: (name) => {
      if (active.has(name)) return;
      if (FAULTS[name].kind !== 'event') active.set(name, []);
      for (const hook of hooks) if (hook.names.includes(name)) hook.begin();
    },
    heal: (only) => {
      for (const [name, waiting] of [...active]) {
        if (only && name !== only) continue;
        active.delete(name);
        for (const hook of hooks) if (hook.names.includes(name)) hook.end?.();
        for (const resume of waiting) resume();
      }
    },
    has: (...names) => names.some((name) => active.has(name)),
    take: (name) => active.delete(name),
    on: (names, begin, end) => hooks.push({ names, begin, end }),
    healed: (name) =>
      new Promise((resolve) => {
        if (!active.get(name)?.push(resolve)) resolve();
      }),
  };
}
