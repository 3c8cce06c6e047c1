import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, messageOf } from '../common/errors.js';
import type { Log } from '../common/log.js';
import type { FarmConfig } from '../config/schema.js';
import { type Clock, systemClock } from '../farm/context.js';
import { type Farm, startFarm } from '../farm/farm.js';
import type { Workshop } from '../farm/ports/workshop.js';
import type { Connect } from '../farm/printers/roster.js';
import { createInbox, type Inbox } from '../intake/inbox.js';
import { FARM_FILE_SETTING, whyNoFarmFile } from '../operations/backup/farm-files.js';
import { backUpIfDue } from '../operations/backup/nightly.js';
import { applyRestore, watchForRestore } from '../operations/backup/swap.js';
import { repeat } from '../operations/periodic.js';
import { type FileStore, openFileStore } from '../store/files.js';
import { lockDataFolder } from '../store/lock.js';
import { hasDatabase } from '../store/lost.js';
import { openStore } from '../store/store.js';
import { type OpenQueue, shareSlicing } from '../workers/share-slicing.js';
import { createWorkshop } from '../workers/workshop.js';
import { connectThroughAdapters } from './connect.js';
import { type FarmFile, openFarmFile, writeExampleFarm } from './farm-file.js';
import { queueSamples } from './samples.js';

export interface CoreOptions {
  data: string;
  /** By default `farm.yaml` in the data folder, which the first start writes with simulated printers. */
  config?: string;
  /** What was in force before a restart within one process. It stays so if the farm file is broken. */
  lastGood?: FarmConfig;
  log: Log;
  clock?: Clock;
  /** By default, through each printer's adapter. */
  connect?: Connect;
  /** By default, pools of worker threads. */
  workshop?(files: FileStore): Workshop;
}

/** The daemon without its HTTP side. */
export interface Core {
  data: string;
  inbox: string;
  farm: Farm;
  farmFile: FarmFile;
  /** Reads the farm file again. A broken one is reported, and the last good one stays in force. */
  reload(): Promise<void>;
  /** Runs `work` on a cron schedule until the daemon stops; a failure is logged and shown. */
  every(cron: string, name: string, work: () => unknown): void;
  /** Settles when `plateherd restore` has left a backup to take over. The next start puts it in place. */
  restoreWaiting: Promise<void>;
  /** Has `close` do this too, before what was set up earlier. */
  onClose(step: () => unknown): void;
  /** Running prints go on. */
  close(): Promise<void>;
}

/** Opens a data folder and runs its farm and inbox. */
export async function startCore(options: CoreOptions): Promise<Core> {
  const steps: (() => unknown)[] = [];
  const onClose = (step: () => unknown): void => void steps.push(step);
  async function close(): Promise<void> {
    for (const step of steps.splice(0).reverse()) {
      try {
        await step();
      } catch (error) {
        options.log.error({ err: error }, 'A step of stopping failed');
      }
    }
  }
  try {
    return { ...(await assemble(options, onClose)), onClose, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function loadOr(farmFile: FarmFile, lastGood: FarmConfig | undefined): FarmConfig {
  try {
    return farmFile.load();
  } catch (error) {
    if (!lastGood) throw error;
    return lastGood;
  }
}

async function assemble(options: CoreOptions, onClose: Core['onClose']): Promise<Omit<Core, 'onClose' | 'close'>> {
  const { log, clock = systemClock } = options;
  const data = resolve(options.data);
  const folder = join(data, 'inbox');
  mkdirSync(folder, { recursive: true });
  onClose(lockDataFolder(data));
  if (applyRestore(data)) log.warn({}, 'A backup was restored; dispatch is paused');
  const farmFile = openFarmFile(options.config ?? join(data, 'farm.yaml'));
  const used = hasDatabase(data);
  const needsFile = options.config === undefined && !options.lastGood && !existsSync(farmFile.path);
  if (needsFile && used) throw new InputError(whyNoFarmFile(data));
  if (needsFile) writeExampleFarm(farmFile.path);
  const config = loadOr(farmFile, options.lastGood);
  const store = openStore(data);
  onClose(store.close);
  store.setSetting(FARM_FILE_SETTING, options.config === undefined ? null : farmFile.path);
  const files = openFileStore(join(data, 'files'));
  const setup = { filesFolder: files.folder, configFolder: farmFile.folder };
  const openQueue: OpenQueue = async (redis, listener) =>
    (await import('../../adapters/queue/index.js')).openSliceQueue(redis, { ...setup, listener });
  const workshop = shareSlicing(options.workshop?.(files) ?? createWorkshop(setup), { openQueue, log });
  onClose(workshop.close);
  await workshop.use(config.redis);

  let inbox: Inbox | undefined;
  const { slicer, presets } = farmFile;
  const connect = options.connect ?? connectThroughAdapters(log);
  const arriving = (): boolean => inbox?.busy() ?? false;
  const farm = await startFarm({ store, files, slicer, presets, workshop, clock, log, config, connect, arriving });
  onClose(farm.close);
  workshop.watch((trouble) => {
    farm.setTrouble('redis', trouble);
    farm.replan();
  });
  if (needsFile) await queueSamples(farm);

  inbox = createInbox({
    folder,
    keepFolder: data,
    desk: farm.desk,
    config: () => farm.context.config,
    ...presets,
    log,
    onRefused: ({ refusals }) => farm.noteRefusals(refusals),
    onTrouble: (text) => farm.setTrouble('inbox', text),
  });
  onClose(inbox.close);
  await inbox.start();

  async function reload(): Promise<void> {
    try {
      await farm.configure(farmFile.load());
      await workshop.use(farm.context.config.redis);
      farm.setTrouble('farm file', null);
      log.info({ file: farmFile.path }, 'The farm file was read again');
    } catch (error) {
      const text = `${messageOf(error)}\nThe last good farm file stays in force.`;
      farm.setTrouble('farm file', text);
      log.error({ file: farmFile.path }, text);
    }
  }
  onClose(farmFile.watch(reload));
  // Shows what is wrong with it.
  if (config === options.lastGood) await reload();

  function every(cron: string, name: string, work: () => unknown): void {
    const run = async (): Promise<void> => {
      try {
        await work();
        farm.setTrouble(name, null);
      } catch (error) {
        farm.setTrouble(name, `${name} failed: ${messageOf(error)}`);
        log.error({ err: error }, `${name} failed`);
      }
    };
    onClose(repeat(cron, run));
  }
  every('*/10 * * * * *', 'Reconciling', farm.reconcile);
  every('*/5 * * * *', 'Planning', farm.replan);
  every('17 * * * *', 'Housekeeping', farm.tidy);
  const stopping = new AbortController();
  onClose(() => stopping.abort());
  const places = { data, farmFile: farmFile.path };
  every('7 * * * *', 'The nightly backup', () =>
    backUpIfDue(places, farm.context.config, clock.now(), stopping.signal),
  );
  const restoreWaiting = watchForRestore(data, stopping.signal);

  return { data, inbox: folder, farm, farmFile, reload, every, restoreWaiting };
}
