import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { mapLimited } from '../../common/parallel.js';
import { counted } from '../../common/text.js';
import type { FarmConfig } from '../../config/schema.js';
import { openFarmFile } from '../../daemon/farm-file.js';
import { DATABASE_FILE } from '../../store/store.js';
import { farmFileOf, whyNoFarmFile } from '../backup/farm-files.js';
import { belongsToAnother } from '../owner.js';
import { examine, type Finding, ok, problem, warning } from './finding.js';
import { checkHost } from './hosts.js';
import { checkSlicing } from './slicing.js';
import { checkBackups, checkDatabase, checkDataFolder, checkDisk, checkInbox } from './storage.js';

/** Hosts that do not answer are waited for together. */
const HOSTS_AT_ONCE = 64;
const PERMISSION = "Let the daemon's user read and write it.";

/** Checks all that a daemon would depend on, whether or not one runs. It changes nothing, here or on a host. */
export async function* examineFarm(options: { data: string; config?: string }): AsyncIterable<Finding> {
  const data = resolve(options.data);
  const farmFile = openFarmFile(options.config ?? farmFileOf(data));
  let config: FarmConfig | undefined;
  yield await examine('Farm file', () => {
    if (!options.config && !existsSync(farmFile.path)) {
      if (existsSync(join(data, DATABASE_FILE))) return problem(whyNoFarmFile(data));
      return problem(`There is none at ${farmFile.path}. Name one with --config, or let \`plateherd serve\` write it.`);
    }
    config = farmFile.load();
    if (config.printers.length === 0) return warning('It lists no printer. Add one with `plateherd printer add`.');
    return ok(`${farmFile.path} lists ${counted(config.printers.length, 'printer')}.`);
  });
  if (belongsToAnother(data)) {
    const text = `${data} belongs to another user, who may be refused what passes here. Run this as the daemon's user.`;
    yield { subject: 'User', ...warning(text) };
  }
  yield await examine('Inbox', () => checkInbox(data), PERMISSION);
  yield await examine('Data folder', () => checkDataFolder(data), PERMISSION);
  yield await examine('Disk', () => checkDisk(data), PERMISSION);
  yield await examine('Disk for slicing', () => checkDisk(tmpdir()), 'Set TMPDIR to a folder that can be written.');
  yield await examine('Database', () => checkDatabase(data));
  if (!config) return;
  const sound: FarmConfig = config;
  yield await examine('Backups', () => checkBackups({ data, farmFile: farmFile.path }, sound), PERMISSION);
  yield* await mapLimited(sound.printers, HOSTS_AT_ONCE, (printer) =>
    examine(`Printer ${printer.id}`, () => checkHost(printer, farmFile.slicer)),
  );
  yield* checkSlicing(sound, farmFile);
}
