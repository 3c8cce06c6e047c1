import { EventEmitter } from 'node:events';
import { createKlipper, type Klipper, type Objects } from '../klipper.js';
import type { Ending } from '../printer.js';
import { strangersGcode } from '../scan-gcode.js';
import { HOST_STOPPED, type Scene } from '../scene.js';

interface HistoryRow {
  job_id: string;
  filename: string;
  status: string;
  start_time: number;
  end_time: number | null;
  print_duration: number;
  total_duration: number;
}

/** What Moonraker knows of its Klipper. */
export interface MoonrakerState {
  klipper: Klipper;
  /** `notice` carries what goes to every websocket. */
  events: EventEmitter<{ notice: [method: string, params?: unknown[]] }>;
  /** Oldest first. */
  history: HistoryRow[];
  isLinked(): boolean;
  objects(): Objects;
  queue(): { filename: string }[];
}

const ROW_STATUS: Record<Ending, string> = {
  finished: 'completed',
  cancelled: 'cancelled',
  replaced: 'cancelled',
  failed: 'error',
};
const QUEUED_FILE = 'queued_by_someone.gcode';

/** Follows Klipper as Moonraker does, with the faults that lie between the two. */
export function createState({ printer, faults, files }: Scene): MoonrakerState {
  const klipper = createKlipper(printer);
  const notify = (method: string, params?: unknown[]): boolean => moonraker.events.emit('notice', method, params);
  const changed = (): boolean => printer.events.emit('changed');

  /** A row is closed once and never corrected. */
  function closeRow(status: string): void {
    const row = moonraker.history.at(-1);
    const seconds = klipper.shown?.print.realSeconds ?? 0;
    if (row?.status !== 'in_progress') return;
    Object.assign(row, { status, end_time: Date.now() / 1000, print_duration: seconds, total_duration: seconds });
  }

  function unlink(): void {
    closeRow('klippy_disconnect');
    notify('notify_klippy_disconnected');
  }

  function relink(): void {
    if (moonraker.isLinked()) notify(`notify_klippy_${klipper.state}`);
  }

  function shutDown(message: string): void {
    closeRow('klippy_shutdown');
    klipper.shutDown(message);
    relink();
  }

  /** Klipper comes back up, and goes straight down again if the cause is still there. */
  function restart(): void {
    unlink();
    klipper.reset('ready');
    if (faults.has('printer-off', 'firmware-halt')) shutDown('The printer does not answer');
    else relink();
  }

  printer.events.on('begun', ({ file }) => {
    if (!moonraker.isLinked() || faults.take('history-missed')) return;
    const id = (moonraker.history.length + 1).toString(16).toUpperCase().padStart(6, '0');
    const times = { start_time: Date.now() / 1000, end_time: null, print_duration: 0, total_duration: 0 };
    moonraker.history.push({ job_id: id, filename: file, status: 'in_progress', ...times });
  });
  printer.events.on('ended', (_print, outcome) => {
    closeRow(ROW_STATUS[outcome]);
    if (outcome !== 'finished' || !moonraker.isLinked() || !faults.has('job-queued')) return;
    queueMicrotask(() => {
      faults.heal('job-queued');
      if (!printer.print && klipper.state === 'ready') klipper.startFile(QUEUED_FILE, strangersGcode(), 'queue');
    });
  });

  const queueChanged = (): boolean => notify('notify_job_queue_changed', [{ updated_queue: moonraker.queue() }]);
  const macroChanged = (): void => {
    klipper.runningMacro = faults.has('busy');
    changed();
  };
  faults.on(['host-down', 'host-restart'], () => closeRow('server_exit'));
  faults.on(['power-cut'], () => {
    closeRow('interrupted');
    restart();
  });
  faults.on(['printer-off'], () => shutDown("Lost communication with MCU 'mcu'"), restart);
  faults.on(['firmware-halt'], () => shutDown('Heater extruder not heating at expected rate'), restart);
  faults.on(['klipper-restart'], restart);
  faults.on(['klipper-absent'], restart, relink);
  faults.on(['klipper-link-lost'], unlink, relink);
  faults.on(['job-queued'], queueChanged, queueChanged);
  faults.on(['busy'], macroChanged, macroChanged);
  faults.on(['null-fields'], changed, changed);
  faults.on(['pause-while-idle'], () => {
    if (!printer.print && klipper.state === 'ready') klipper.run('PAUSE');
  });
  faults.on(['files-deleted'], () => {
    for (const name of files.keys()) if (name !== printer.print?.file) files.delete(name);
  });
  faults.on(['old-complete'], () => {
    if (printer.print || klipper.state !== 'ready') return;
    const old = { file: 'last_week.gcode', gcode: strangersGcode(), by: 'person' as const, paused: false };
    const print = { ...old, elapsed: 1, realSeconds: 1, progress: 1, cancelledObjects: [] };
    klipper.shown = { print, state: 'complete', message: '' };
    changed();
  });

  const moonraker: MoonrakerState = {
    klipper,
    events: new EventEmitter(),
    history: [],
    isLinked: () => !faults.has('klipper-absent', 'klipper-link-lost', ...HOST_STOPPED),
    objects: () => {
      const objects = klipper.objects();
      if (faults.has('null-fields')) {
        objects.print_stats.filename = null;
        objects.virtual_sdcard.progress = null;
      }
      return objects;
    },
    queue: () => (faults.has('job-queued') ? [{ filename: QUEUED_FILE }] : []),
  };
  return moonraker;
}
