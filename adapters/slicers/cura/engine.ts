import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { siblingScript } from '../../../src/common/paths.js';
import type { Process } from '../../../src/estimate/profile.js';
import { writeStl } from '../../../src/mesh/write-stl.js';
import type { Engine, EngineConfig, EngineJob, RawGcode, Temperatures } from '../engine.js';
import { SliceError } from '../errors.js';
import { roomiest } from '../machine.js';
import type { Overrides } from '../presets.js';
import { lastWords, runChild } from '../run-child.js';
import { brimAround } from './brim.js';
import { loadDefinition } from './definitions.js';
import { BRIM_SUFFIX, END_MARK, editLines, START_MARK } from './edit.js';
import { figuresIn } from './figures.js';
import { adhesionOf, hardwareOf } from './hardware.js';
import { endCode, startCode } from './machine-code.js';
import { GENERIC, offeredModel } from './models.js';
import { brimWidth, profileOf } from './profile.js';
import type { Settings } from './settings.js';
import { createStack, type Stack } from './stack.js';

const flagsOf = (entries: Iterable<[string, unknown]>): string[] =>
  [...entries].flatMap(([name, value]) => ['-s', `${name}=${value}`]);

/** A brim is printed as walls alone, at a brim's speed. */
function brimSettings(settings: Settings): Overrides {
  const width = settings.number('skirt_brim_line_width');
  return {
    support_enable: false,
    wall_line_count: settings.number('brim_line_count'),
    wall_line_width_0: width,
    wall_line_width_x: width,
    wall_0_inset: 0,
    wall_0_wipe_dist: 0,
    xy_offset: 0,
    xy_offset_layer_0: 0,
    hole_xy_offset: 0,
    ironing_enabled: false,
    magic_fuzzy_skin_enabled: false,
    meshfix_union_all_remove_holes: false,
    fill_outline_gaps: false,
    fill_perimeter_gaps: 'nowhere',
    optimize_wall_printing_order: true,
  };
}

/** Writes each object, and its brim, as a file, and gives the arguments that load them. */
async function writeObjects({ objects, folder }: EngineJob, settings: Settings, ownBrims: boolean): Promise<string[]> {
  const parts: string[] = [];
  const brims: string[] = [];
  for (const { label, mesh, supports, brim } of objects) {
    await writeFile(join(folder, `${label}.stl`), writeStl(mesh));
    parts.push('-l', `${label}.stl`, '-s', `support_enable=${supports}`);
    const ring = brim && ownBrims && brimAround(mesh, brimWidth(settings), settings.number('layer_height_0'));
    if (!ring) continue;
    await writeFile(join(folder, label + BRIM_SUFFIX), writeStl(ring));
    brims.push('-l', label + BRIM_SUFFIX, ...flagsOf(Object.entries(brimSettings(settings))));
  }
  return [...parts, ...brims];
}

async function slice(job: EngineJob, stack: Stack): Promise<RawGcode> {
  const { settings, density } = stack;
  const adhesion = adhesionOf(stack);
  const { number, flag } = settings;
  const plateSettings: Overrides = {
    adhesion_type: adhesion === 'skirt' && !job.allowSkirt ? 'none' : adhesion,
    support_enable: job.objects.some(({ supports }) => supports),
    machine_start_gcode: START_MARK,
    machine_end_gcode: END_MARK,
    machine_extruder_start_code: '',
    machine_extruder_end_code: '',
    // Parts never touch, and a brim must not be merged into its part.
    multiple_mesh_overlap: 0,
    carve_multiple_volumes: job.objects.some(({ brim }) => brim),
    alternate_carve_order: false,
  };
  const flags = flagsOf([...settings.all(), ...Object.entries(plateSettings)]);
  const loads = await writeObjects(job, settings, adhesion === 'none' || adhesion === 'skirt');
  await writeFile(
    join(job.folder, 'arguments.json'),
    JSON.stringify(['slice', '-v', ...flags, '-e0', ...flags, ...loads]),
  );
  const { status } = await runChild({ script: siblingScript(import.meta.url, 'worker').path }, job);

  const log = await readFile(join(job.folder, 'engine.log'), 'utf8');
  const area = Math.PI * (number('material_diameter') / 2) ** 2;
  const figures = status === 0 && figuresIn(log, area);
  if (!figures) throw new SliceError(`CuraEngine failed: ${lastWords(log)}`);
  const { header, seconds, metres } = figures;
  const grams = metres * area * density;
  const facts = { material: job.process.material.toUpperCase(), seconds, metres, grams };
  const replacements = { header, start: startCode(stack, facts), end: endCode(settings, facts) };
  const variation = flag('adaptive_layer_height_enabled') ? number('adaptive_layer_height_variation') : 0;
  return {
    path: join(job.folder, 'raw.gcode'),
    usage: { seconds, grams },
    lift: adhesion === 'raft' ? 'raft' : 0,
    layerHeight: Math.max(number('layer_height') + variation, number('layer_height_0')),
    // Spelt as Moonraker looks for them in Cura's files.
    header: [
      `;Filament weight = [${grams.toFixed(2)}]`,
      `;Filament type = ${facts.material}`,
      `;Nozzle diameter = ${number('machine_nozzle_size')}`,
    ],
    edit: (emit) => editLines(replacements, emit),
  };
}

function temperaturesOf({ settings: { number, flag } }: Stack): Temperatures {
  const hottest = (name: string): number => Math.max(number(name), number(`${name}_layer_0`));
  return {
    nozzle: hottest('material_print_temperature'),
    bed: flag('machine_heated_bed') ? hottest('material_bed_temperature') : 0,
  };
}

/** The embedded CuraEngine. `model` is for the script that decides which models are offered. */
export function createCuraEngine(config: EngineConfig, model = offeredModel(config.model)): Engine {
  const stackFor = (process: Process): Stack => createStack(model, config, process);
  // Trying every material and quality that the farm file changes reports their mistakes now, not at the first order.
  const stacks = ['PLA', ...Object.keys(config.slicer.materials)].flatMap((material) =>
    ['standard', ...Object.keys(config.slicer.qualities)].map((quality) => stackFor({ material, quality })),
  );
  const name = model === GENERIC ? stacks[0].settings.text('machine_name') : loadDefinition(model).name;
  return {
    hardware: roomiest(stacks.map((stack) => hardwareOf(stack, name))),
    profile: (process) => profileOf(stackFor(process)),
    temperatures: (process) => temperaturesOf(stackFor(process)),
    slice: (job) => slice(job, stackFor(job.process)),
  };
}
