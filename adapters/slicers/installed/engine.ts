import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { codeOf, InputError } from '../../../src/common/errors.js';
import type { Process } from '../../../src/estimate/profile.js';
import { transformMesh, translation } from '../../../src/mesh/transform.js';
import type { Engine, EngineConfig, EngineJob, RawGcode } from '../engine.js';
import { SliceError, systemError } from '../errors.js';
import { roomiest } from '../machine.js';
import { named } from '../presets.js';
import { lastWords, runChild } from '../run-child.js';
import { checkCombination } from './combination.js';
import type { Dialect, Profiles } from './dialect.js';
import { withoutSupports } from './edit.js';
import { bedAround, bedPoints, hardwareOf } from './hardware.js';
import { checkTaken, readReport } from './report.js';
import { numberIn, pointsIn, type Values, wordIn } from './values.js';

/** The quality that a printer's own profiles stand for. */
const OWN_QUALITY = 'standard';
/** PrusaSlicer's words for filament types that have other names elsewhere. */
const FILAMENT_TYPES: Record<string, string> = { PET: 'PETG', FLEX: 'TPU' };
/** A shell's statuses for a program that it cannot run, as when a wrapper script outlives its slicer. */
const CANNOT_RUN = [126, 127];

/** The profiles for one process, and what is laid over them. */
interface Setup {
  profiles: Profiles;
  /** The farm file's `settings`. */
  chosen: [name: string, value: unknown][];
  changes: Values;
  /** Profiles and changes together. */
  values: Values;
}

/** PrusaSlicer or OrcaSlicer, installed on this computer, with the operator's exported profiles. */
export function createInstalledEngine(config: EngineConfig, dialect: Dialect, configFolder: string): Engine {
  const { slicer, bed } = config;
  const { names } = dialect;
  const locate = (path: string): string => resolve(configFolder, path);
  const given = slicer.command ?? dialect.command;
  const command = basename(given) === given ? given : locate(given);

  function load({ material = '', quality = '', infill }: Partial<Process>): Setup {
    const layers = [slicer, named(slicer.qualities, quality), named(slicer.materials, material)].filter(
      (layer) => !!layer,
    );
    const profiles = dialect.read(
      layers.map((layer) => layer.profiles.map(locate)),
      slicer.presetFolders.map(locate),
    );
    const chosen = layers.flatMap(({ settings }) => Object.entries(settings));
    const fixed = chosen.find(([name]) => dialect.fixed.has(name));
    if (fixed)
      throw new InputError(`The ${dialect.name} setting ${fixed[0]} cannot be set: Plateherd relies on its own value.`);
    const changes = new Map(
      chosen.map(([name, value]) => [name, String(typeof value === 'boolean' ? Number(value) : value)]),
    );
    const shape = bedPoints(config, new Map([...profiles.values, ...changes]), dialect);
    changes.set(names.bedShape, shape.map((point) => point.join('x')).join());
    if (bed.height) changes.set(names.height, String(bed.height));
    if (infill !== undefined) changes.set(names.infill, `${infill}%`);
    if (slicer.startGcode !== undefined) changes.set(names.startCode, slicer.startGcode);
    if (slicer.endGcode !== undefined) changes.set(names.endCode, slicer.endGcode);
    for (const [name, value] of dialect.fixed) changes.set(name, value);
    return {
      profiles,
      chosen,
      changes,
      values: new Map([...profiles.values, ...changes]),
    };
  }

  /** Never prints one material or quality with another's profile. */
  function setupFor(process: Process): Setup {
    const { material, quality } = process;
    if (quality.toLowerCase() !== OWN_QUALITY && !named(slicer.qualities, quality)) {
      throw new InputError(
        `There is no ${dialect.name} profile for ${quality} quality: add one under slicer.qualities.`,
      );
    }
    const setup = load(process);
    const type = wordIn(setup.values, 'filament_type').toUpperCase() || 'PLA';
    if (![type, FILAMENT_TYPES[type]].includes(material.toUpperCase()) && !named(slicer.materials, material)) {
      throw new InputError(
        `The ${dialect.name} profiles are for ${type}, not ${material}: add one under slicer.materials.`,
      );
    }
    if (named(slicer.qualities, quality)?.profiles.length && named(slicer.materials, material)?.profiles.length) {
      const alone = { material: load({ material }).profiles.values, quality: load({ quality }).profiles.values };
      checkCombination(process, alone, setup.profiles.values, dialect);
    }
    return setup;
  }

  async function run(values: string[], job: EngineJob): Promise<string> {
    const missing = `${dialect.name} cannot be started as "${command}". Install it, or set slicer.command.`;
    const { status, log } = await runChild({ command, arguments: values }, job).catch((error) => {
      const code = codeOf(error);
      throw code === 'ENOENT' || code === 'EACCES' ? systemError(code, missing) : error;
    });
    if (CANNOT_RUN.includes(status)) throw systemError('ENOEXEC', `${missing} ${lastWords(log)}`);
    const path = join(job.folder, dialect.output);
    // It also exits with 0 when it has refused the plate.
    if (status === 0 && existsSync(path)) return path;
    if (/No space left|disk full/i.test(log)) throw systemError('ENOSPC', `${dialect.name} failed: ${lastWords(log)}`);
    throw new SliceError(`${dialect.name} made no G-code: ${lastWords(log) || `status ${status}`}`);
  }

  async function slice(job: EngineJob): Promise<RawGcode> {
    const { profiles, chosen, changes, values } = setupFor(job.process);
    const { layerHeight, firstLayerHeight, brimWidth, filamentDiameter, filamentDensity } = dialect.profile(values);
    const corner = bedAround(pointsIn(values, names.bedShape));
    const shift = translation(corner.x, corner.y, 0);
    const objects = job.objects.map((object) => ({ ...object, mesh: transformMesh(object.mesh, shift) }));
    const all: Values = job.allowSkirt ? changes : new Map([...changes, [names.skirts, '0']]);
    const path = await run(await profiles.write(job.folder, all, objects, brimWidth), job);

    const { seconds, millimetres, notes } = await readReport(path);
    if (!Number.isFinite(seconds + millimetres))
      throw new SliceError(`${dialect.name} gave no print time or filament.`);
    checkTaken(new Map(chosen), profiles.values, notes, dialect.name);
    const unsupported = dialect.hasObjectAids ? [] : objects.filter(({ supports }) => !supports);
    const hasRaft = numberIn(values, 'raft_layers', 0) > 0;
    return {
      path,
      usage: { seconds, grams: (millimetres * Math.PI * (filamentDiameter / 2) ** 2 * filamentDensity) / 1000 },
      lift: hasRaft ? 'raft' : numberIn(values, 'z_offset', 0),
      layerHeight: Math.max(layerHeight, firstLayerHeight),
      header: [`;TIME:${seconds}`, `;Filament used: ${(millimetres / 1000).toFixed(3)}m`],
      edit: (emit) => withoutSupports(new Set(hasRaft ? [] : unsupported.map(({ label }) => label)), emit),
    };
  }

  const variants = ['', ...Object.keys(slicer.materials)].flatMap((material) =>
    ['', ...Object.keys(slicer.qualities)].map((quality) => load({ material, quality }).values),
  );
  return {
    hardware: roomiest(variants.map((values) => hardwareOf(config, values, dialect))),
    temperatures: (process) => dialect.temperatures(setupFor(process).values),
    profile: (process) => dialect.profile(setupFor(process).values),
    slice,
  };
}
