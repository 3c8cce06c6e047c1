import type { PrinterConfig } from '../../src/config/schema.js';
import { type PrintProfile, type Process, processKey } from '../../src/estimate/profile.js';
import type { Machine, Slicer } from '../../src/farm/ports/slicer.js';
import { createCache, keyOf } from './cache.js';
import { createCuraEngine } from './cura/engine.js';
import type { Engine, EngineConfig, Temperatures } from './engine.js';
import { createInstalledEngine } from './installed/engine.js';
import { profileStamp } from './installed/files.js';
import { checkHeat, machineOf } from './machine.js';
import { orca } from './orca/dialect.js';
import { presets } from './presets.js';
import { prusa } from './prusa/dialect.js';
import { slicePlate } from './slice-plate.js';

export { listModels } from './cura/models.js';

/** Room for every printer of a large farm to differ, before and after a change to the farm file. */
const KINDS_OF_PRINTER = 2000;
const PROCESSES = 500;

/** All that is remembered for one printer; printers with equal settings share each member. */
interface Setup {
  /** Of the profile files that it was made from. */
  stamp: string;
  engine: Engine;
  machine: Machine;
}

/** The materials that have a preset. */
export function listMaterials(): string[] {
  return Object.keys(presets('materials'));
}

/** The quality presets, coarsest first. */
export function listQualities(): string[] {
  return Object.keys(presets('qualities'));
}

/** Slices with the engine that each printer's `slicer` key names. Profile paths are relative to `configFolder`. */
export function createSlicer({ configFolder = '.' }: { configFolder?: string } = {}): Slicer {
  const engines = createCache<Engine>(KINDS_OF_PRINTER);
  const machines = createCache<Machine>(KINDS_OF_PRINTER);
  const profiles = createCache<PrintProfile>(KINDS_OF_PRINTER);
  const setups = new WeakMap<PrinterConfig, Setup>();

  function createEngine(config: EngineConfig): Engine {
    const kind = config.slicer.engine;
    const engine =
      kind === 'cura' ? createCuraEngine(config) : createInstalledEngine(config, { prusa, orca }[kind], configFolder);
    const profileCache = createCache<PrintProfile>(PROCESSES);
    const heatCache = createCache<Temperatures>(PROCESSES);
    const share = (profile: PrintProfile): PrintProfile => profiles(keyOf(profile), () => profile);
    return {
      ...engine,
      profile: (process) => profileCache(processKey(process), () => share(engine.profile(process))),
      temperatures: (process) => heatCache(processKey(process), () => engine.temperatures(process)),
    };
  }

  function setupOf(printer: PrinterConfig): Setup {
    const known = setups.get(printer);
    const stamp = printer.slicer.engine === 'cura' ? '' : profileStamp(printer.slicer, configFolder);
    if (known?.stamp === stamp) return known;
    const { model, bed, nozzle, maxBedTemperature, slicer } = printer;
    const config = { model, bed, nozzle, maxBedTemperature, slicer };
    const engine = engines(keyOf(config) + stamp, () => createEngine(config));
    const machine = machineOf(printer, engine.hardware);
    const setup = { stamp, engine, machine: machines(keyOf(machine), () => machine) };
    setups.set(printer, setup);
    return setup;
  }

  function setupFor(printer: PrinterConfig, process: Process): Setup {
    const setup = setupOf(printer);
    checkHeat(process.material, setup.engine.temperatures(process), setup.machine);
    return setup;
  }

  return {
    machine: (printer) => setupOf(printer).machine,
    profile: (printer, process) => setupFor(printer, process).engine.profile(process),
    async slice(request) {
      const { engine, machine } = setupFor(request.printer, request.process);
      return slicePlate(request, engine, machine);
    },
  };
}
