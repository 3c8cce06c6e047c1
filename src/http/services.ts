import type { Access } from '../access/access.js';
import type { Log } from '../common/log.js';
import type { NewPrinter } from '../config/add-printer.js';
import type { Farm } from '../farm/farm.js';

export interface PrinterModel {
  id: string;
  name: string;
  manufacturer: string;
  bed: { width: number; depth: number; height: number };
}

export interface Probe {
  type: 'octoprint' | 'moonraker';
  bed: { width: number; depth: number; height: number; shape?: 'rectangle' | 'round' } | null;
}

/** What the routes work with. */
export interface Services {
  farm: Farm;
  access: Access;
  log: Log;
  /** Believe X-Forwarded-For. */
  trustProxy: boolean;
  /** Ends the event streams. */
  stopping: AbortSignal;
  setup: {
    models(): PrinterModel[];
    probe(target: { url: string; apiKey?: string }): Promise<Probe>;
    /** Writes it to the farm file, and puts that in force. */
    addPrinter(printer: NewPrinter): Promise<void>;
  };
}
