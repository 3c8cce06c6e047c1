import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { onTestFinished } from 'vitest';
import { silentLog } from '../../src/common/log.js';
import { farmSchema } from '../../src/config/schema.js';
import type { OrderRequest } from '../../src/farm/ports/order-desk.js';
import { type CollectOptions, collectOrder } from '../../src/intake/collect.js';
import { createInbox, type InboxOptions, type RefusedDrop } from '../../src/intake/inbox.js';
import { tempFolder } from '../support/temp.js';
import { createDesk } from './desk.js';

export type Tree = Record<string, string | Uint8Array>;

export const materials = ['PLA', 'PETG', 'ABS', 'ASA', 'TPU'];
export const { limits } = farmSchema.parse({});

/** A whole binary STL; `fill` makes its bytes differ from another's. */
export function stl(fill = 1, triangles = 40) {
  const bytes = Buffer.alloc(84 + 50 * triangles, fill);
  bytes.writeUInt32LE(triangles, 80);
  return bytes;
}

export const gcode = 'G28\nG1 X10 E1\nM104 S0\nM84\n';

export function zip(tree: Tree) {
  return zipSync(Object.fromEntries(Object.entries(tree).map(([name, content]) => [name, Buffer.from(content)])));
}

export function write(folder: string, tree: Tree) {
  for (const [name, content] of Object.entries(tree)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** Every file below a folder, sorted. */
export function filesIn(folder: string) {
  const names = existsSync(folder) ? (readdirSync(folder, { recursive: true }) as string[]) : [];
  return names.filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile()).sort();
}

export function quantities(request: OrderRequest) {
  return Object.fromEntries(request.files.map(({ file, quantity }) => [file, quantity]));
}

export function collectAt(path: string, options: Partial<CollectOptions> = {}) {
  return collectOrder(path, {
    key: 'key',
    scratchFolder: tempFolder(),
    limits,
    materials,
    timezone: 'UTC',
    ...options,
  });
}

/** Collects a folder called `job` that holds the tree. */
export function collectFolder(tree: Tree, options: Partial<CollectOptions> = {}) {
  const folder = join(tempFolder(), 'job');
  write(folder, tree);
  return collectAt(folder, options);
}

export function collectFile(name: string, content: Tree[string], options: Partial<CollectOptions> = {}) {
  const folder = tempFolder();
  write(folder, { [name]: content });
  return collectAt(join(folder, name), options);
}

/** An inbox whose clock moves only when told to. */
export function inboxRig(given: Partial<InboxOptions> = {}) {
  const data = tempFolder();
  const [folder, keepFolder] = [join(data, 'inbox'), join(data, 'kept')];
  mkdirSync(folder);
  const desk = createDesk();
  const refusals: RefusedDrop[] = [];
  let now = Date.UTC(2027, 0, 4, 9);
  const options: InboxOptions = {
    folder,
    keepFolder,
    desk,
    materials,
    log: silentLog,
    config: () => farmSchema.parse({}),
    onRefused: (drop) => refusals.push(drop),
    clock: { steady: () => now, wall: () => now },
    ...given,
  };
  const rig = {
    folder,
    keepFolder,
    desk,
    refusals,
    options,
    inbox: createInbox(options),
    /** Looks, lets time pass, and looks again. */
    async pass(seconds = 3) {
      await rig.inbox.scan();
      now += seconds * 1000;
      await rig.inbox.scan();
    },
    async drop(tree: Tree) {
      write(folder, tree);
      await rig.pass();
    },
    async restart() {
      await rig.inbox.close();
      rig.inbox = createInbox(options);
    },
    /** The kept files without the folder that each drop gets. */
    kept: (stage: string) => filesIn(join(keepFolder, stage)).map((name) => name.replace(/^[^/]+\//, '')),
    orders: () => desk.orders.map(quantities),
  };
  onTestFinished(() => rig.inbox.close());
  return rig;
}
