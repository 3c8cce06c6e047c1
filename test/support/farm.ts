import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createHost } from '../../adapters/printers/index.js';
import { startSimulatedPrinter } from '../../adapters/printers/simulated/index.js';
import { listMaterials, listQualities } from '../../adapters/slicers/index.js';
import { silentLog } from '../../src/common/log.js';
import { parseFarm } from '../../src/config/load.js';
import { startFarm } from '../../src/farm/farm.js';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { openFileStore } from '../../src/store/files.js';
import { openStore } from '../../src/store/store.js';
import { createTasks } from '../../src/workers/tasks.js';
import { quickSlicer } from './quick-slicer.js';
import { tempFolder } from './temp.js';
import { until } from './until.js';

export const ACTOR = 'tester';

/**
 * A farm on real SQLite and the real adapters, with simulated printers that end a print only when told to.
 * `printers` are entries of the farm file, with `type` for the host and `simulator` for its options.
 */
export async function testFarm({ printers = [{ id: 'a' }], settings = {}, slicer = quickSlicer() } = {}) {
  const folder = tempFolder();
  const machines = {};
  for (const { id, type = 'moonraker', simulator } of printers) {
    machines[id] = await startSimulatedPrinter({ type, manual: true, heatingSeconds: 0, ...simulator });
  }
  const shift = { wall: 0, steady: 0 };
  const clock = { now: () => Date.now() + shift.wall, steady: () => performance.now() + shift.steady };

  function configOf(entries, rest) {
    const scheduling = { batchSeconds: 0, searchSeconds: 0, graceSeconds: 1, ...rest.scheduling };
    const listed = entries.map(({ type: _type, simulator: _simulator, ...entry }) => ({
      model: 'creality_ender3',
      ...(entry.simulated ? {} : { host: machines[entry.id].host }),
      ...entry,
    }));
    return parseFarm(JSON.stringify({ ...rest, scheduling, printers: listed }), 'farm.json');
  }

  async function open() {
    const store = openStore(folder);
    const files = openFileStore(join(folder, 'files'));
    const workshop = { ...createTasks(files, slicer), slicingLanes: () => 2, close: async () => {} };
    const presets = { materials: listMaterials(), qualities: listQualities() };
    const connect = async ({ id }) => createHost(machines[id].host, { pollSeconds: 0.2 });
    const config = configOf(printers, settings);
    return startFarm({ store, files, slicer, presets, workshop, clock, log: silentLog, config, connect });
  }

  const rig = {
    farm: await open(),
    folder,
    machines,
    /** Milliseconds added to the farm's clocks. */
    shift,
    printer: (id = 'a') => rig.farm.view.printer(id),
    jobs: () => rig.farm.view.jobs({ limit: 1000 }).reverse(),
    tasks: (kind) => rig.farm.view.attention().tasks.filter((task) => task.kind === kind),
    events: (kind) => rig.farm.view.events({ limit: 1000 }).filter((event) => event.kind === kind),
    counts(orderId) {
      const { done, inProgress, waiting, held, cancelled } = rig.farm.view.order(orderId);
      return Object.fromEntries(Object.entries({ done, inProgress, waiting, held, cancelled }).filter(([, n]) => n));
    },
    until: (look) => until(look, { explain: () => [rig.farm.view.printers(), rig.jobs(), rig.farm.view.attention()] }),

    /** Orders boxes: each part is its wishes, with `size`, or `bytes` for a file of its own. Gives the receipt. */
    submit(parts, order = {}, from = {}) {
      const files = parts.map(({ size = [20, 20, 5], bytes, ...wishes }, index) => {
        const path = join(folder, randomUUID());
        writeFileSync(path, bytes ?? writeStl(box(size[0], size[1], size[2])));
        return { file: `part${index}.stl`, path, ...wishes };
      });
      return rig.farm.desk.submit({ key: randomUUID(), name: 'order', notes: [], files, ...order }, from);
    },
    order: async (parts = [{}], order = {}, from = {}) => Number((await rig.submit(parts, order, from)).orderId),

    /** Empties the bed and says so. */
    clear(id = 'a', clearing = {}) {
      machines[id].clearBed();
      return rig.farm.clearBed(id, clearing, ACTOR);
    },
    /** Waits for the printer's job to reach a state, and gives the job. */
    job: (state, id = 'a') => rig.until(() => rig.printer(id).job?.state === state && rig.printer(id).job),
    /** Waits for a sliced plate to be on the host, and gives its job. */
    async uploaded(id = 'a') {
      const onHost = () => rig.farm.context.store.jobs.get(rig.printer(id).next?.id ?? 0)?.hostFile;
      await rig.until(onHost);
      return { ...rig.printer(id).next, hostFile: onHost() };
    },
    /** Clears the bed and waits for the next plate to be printing. */
    async print(id = 'a') {
      await rig.clear(id);
      await rig.until(() => rig.printer(id).state === 'printing');
      return rig.job('printing', id);
    },
    /** Waits until the farm has planned, and every printer's loop has had its turn. */
    async settle() {
      for (let round = 0; round < 3; round++) {
        await until(() => !rig.farm.busy() && !rig.jobs().some(({ state }) => state === 'slicing'));
        for (const station of rig.farm.context.stations.values()) station.poke();
        await new Promise((resolve) => setTimeout(resolve, 5));
        for (const station of rig.farm.context.stations.values()) await station.exclusively(async () => {});
      }
    },
    configure(entries, rest = settings) {
      [printers, settings] = [entries, rest];
      return rig.farm.configure(configOf(entries, rest));
    },
    async stop() {
      await rig.farm.close();
      rig.farm.context.store.close();
    },
    /** Stops the farm, lets `meanwhile` happen, and starts it again on the same data. */
    async restart(meanwhile = (): unknown => undefined) {
      await rig.stop();
      await meanwhile();
      rig.farm = await open();
      await reported();
    },
  };
  const reported = () => until(() => [...rig.farm.context.stations.values()].every(({ sight }) => sight.reported));
  onTestFinished(async () => {
    await rig.stop();
    await Promise.all(Object.values(machines).map((machine) => machine.close()));
  });
  await reported();
  return rig;
}
