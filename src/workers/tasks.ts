import type { MessagePort } from 'node:worker_threads';
import { stepBudget, timeBudget } from '../common/budget.js';
import { createRandom } from '../common/random.js';
import type { Usage } from '../estimate/profile.js';
import type { SliceObject, Slicer } from '../farm/ports/slicer.js';
import type { SliceTask, StoredItem, Workshop } from '../farm/ports/workshop.js';
import { box } from '../mesh/solids.js';
import { transformMesh, translation } from '../mesh/transform.js';
import { writeStl } from '../mesh/write-stl.js';
import { createNester } from '../nest/nester.js';
import type { Nester } from '../nest/types.js';
import { orientPart } from '../orient/orient.js';
import { overhangMask } from '../orient/overhangs.js';
import { analyseFile } from '../prepare/analyse.js';
import { posedGeometry } from '../prepare/geometry.js';
import { plateStl, sliceObjects } from '../prepare/plate.js';
import { planFarm } from '../schedule/plan-farm.js';
import type { FileStore } from '../store/files.js';

/** The workshop's methods as a worker runs them. */
export type Tasks = Omit<Workshop, 'slicingLanes' | 'close'>;

/** What crosses to a worker. A message on `stop` aborts the task. */
export interface Call {
  name: keyof Tasks;
  argument: unknown;
  stop?: MessagePort;
}

/** What comes back. Threads keep an error's message but not its name or code, so those travel as data. */
export type Reply = { value: unknown } | { error: { name: string; message: string; code?: string; stack?: string } };

const TEST_CUBE_MM = 10;
/** About a second, since somebody is waiting to see it. */
const LAYOUT_STEPS = 1e6;

/** Does the heavy work on the calling thread. */
export function createTasks(files: FileStore, slicer: Slicer): Tasks {
  let nesting: { key: string; nester: Nester } | undefined;

  const sliceWith = (task: Omit<SliceTask, 'copies'>, objects: SliceObject[], signal: AbortSignal): Promise<Usage> => {
    const { printer, process, outputPath, timeoutSeconds } = task;
    return slicer.slice({ printer, process, outputPath, timeoutSeconds, objects, signal });
  };

  return {
    async analyse(request) {
      const stored: StoredItem[] = [];
      for (const item of await analyseFile(request)) {
        if ('mesh' in item) await files.addMesh(item.facts.meshKey, item.mesh);
        stored.push('mesh' in item ? { facts: item.facts, geometry: item.geometry } : { ...item, geometry: null });
      }
      return stored;
    },
    async orient({ meshKey, orient, strategy, beds, room }) {
      const mesh = files.mesh(meshKey);
      const orientation = orientPart(mesh, { ...orient, strategy, beds, room });
      return { orientation, geometry: posedGeometry(mesh, meshKey, orientation.pose) };
    },
    geometry: async ({ meshKey, pose }) => posedGeometry(files.mesh(meshKey), meshKey, pose),
    async schedule({ input, searchSeconds, hurry }) {
      const key = `${input.strategy} ${input.spacing}`;
      if (nesting?.key !== key) nesting = { key, nester: createNester(input) };
      const { spend, used } = timeBudget(searchSeconds, () => performance.now());
      const budget = { spend, used: () => (hurry && Atomics.load(hurry, 0) ? Math.max(1, used()) : used()) };
      const search = { budget, random: createRandom(1) };
      return planFarm(input, { nester: nesting.nester, search });
    },
    async layOut({ shapes, bed, spacing }) {
      const search = { budget: stepBudget(LAYOUT_STEPS), random: createRandom(1) };
      const layouts = createNester({ spacing, strategy: 'best' }).packAll(shapes, bed, search);
      const fullest = layouts.sort((a, b) => b.length - a.length)[0] ?? [];
      return shapes.map((_, index) => fullest.find((entry) => entry.index === index)?.placement ?? null);
    },
    slice: async (task, signal) => sliceWith(task, sliceObjects(task.copies, files.mesh), signal),
    async sliceTestCube(task, signal) {
      const { width, depth } = slicer.machine(task.printer).bed;
      const centred = translation((width - TEST_CUBE_MM) / 2, (depth - TEST_CUBE_MM) / 2, 0);
      const mesh = transformMesh(box(TEST_CUBE_MM, TEST_CUBE_MM, TEST_CUBE_MM), centred);
      return sliceWith(task, [{ label: 'CUBE', mesh, supports: false, brim: false }], signal);
    },
    plateStl: async (copies) => plateStl(copies, files.mesh),
    async previewStl({ meshKey, transform }) {
      const posed = transformMesh(files.mesh(meshKey), transform);
      const bytes = writeStl(posed);
      overhangMask(posed).forEach((overhangs, triangle) => {
        bytes[84 + 50 * triangle + 48] = overhangs;
      });
      return bytes;
    },
  };
}
