import { InputError } from '../../../src/common/errors.js';
import type { Process } from '../../../src/estimate/profile.js';
import type { EngineConfig } from '../engine.js';
import { named, type Overrides, presets } from '../presets.js';
import { loadDefinition, ROOT } from './definitions.js';
import { GENERIC } from './models.js';
import { checkOverrides, createSettings, type Settings } from './settings.js';

/** What the plate's layout and the finishing of its G-code rely on, with the reason given to whoever changes it. */
const FIXED: [settings: Overrides, reason: string][] = [
  [{ support_enable: true }, 'supports are chosen for each part, by print.supports or the order'],
  [{ print_sequence: 'all_at_once' }, 'parts lie too close together to be printed one at a time'],
  [{ machine_extruder_count: 1, extruders_enabled_count: 1, extruder_nr: 0 }, 'plates use the first extruder only'],
  [
    {
      center_object: false,
      mesh_position_x: '=-machine_width / 2',
      mesh_position_y: '=-machine_depth / 2',
      mesh_position_z: 0,
      mesh_rotation_matrix: '[[1,0,0],[0,1,0],[0,0,1]]',
    },
    'parts stay where they were nested',
  ],
];

const PRINT_SPEEDS = ['print', 'infill', 'wall', 'wall_0', 'wall_x', 'roofing', 'topbottom', 'support']
  .concat('support_infill', 'support_interface', 'support_roof', 'support_bottom', 'layer_0', 'print_layer_0')
  .map((feature) => `speed_${feature}`)
  .concat('skirt_brim_speed');

/** For a material that the farm file alone describes; near that of most filaments. */
const USUAL_DENSITY = 1.2;

/** All the settings for one process on one printer. */
export interface Stack {
  settings: Settings;
  /** The definition's own, with nothing laid over them. */
  stock: Settings;
  /** The filament's, in g/cm³. */
  density: number;
  /** The operator has set this one. */
  isChosen(name: string): boolean;
}

function farmSettings({ bed, nozzle, maxBedTemperature, slicer }: EngineConfig): Overrides {
  const settings = {
    machine_width: bed.width,
    machine_depth: bed.depth ?? (bed.shape === 'round' ? bed.width : undefined),
    machine_height: bed.height,
    machine_shape: bed.shape && (bed.shape === 'round' ? 'elliptic' : 'rectangular'),
    machine_nozzle_size: nozzle,
    machine_heated_bed: maxBedTemperature === undefined ? undefined : maxBedTemperature > 0,
    machine_start_gcode: slicer.startGcode,
    machine_end_gcode: slicer.endGcode,
  };
  return Object.fromEntries(
    Object.entries(settings).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}

function unknown(kind: string, name: string, ...known: object[]): InputError {
  const names = new Set(known.flatMap(Object.keys));
  return new InputError(
    `There is no ${kind} "${name}". Use one of ${[...names].join(', ')}, or describe it under the printer's slicer key.`,
  );
}

/** Lays presets and the farm file over a printer's definition, from the general to the particular. */
export function createStack(model: string, config: EngineConfig, process: Process): Stack {
  const { slicer } = config;
  const definition = loadDefinition(model === GENERIC ? ROOT : model);
  const material = named(presets('materials'), process.material);
  const quality = named(presets('qualities'), process.quality);
  const ownMaterial = named(slicer.materials, process.material);
  const ownQuality = named(slicer.qualities, process.quality);
  if (!material && ownMaterial?.settings.material_print_temperature === undefined) {
    throw unknown('material preset', process.material, presets('materials'));
  }
  if (!quality && !ownQuality) throw unknown('quality preset', process.quality, presets('qualities'), slicer.qualities);

  const chosen = { ...slicer.settings, ...ownQuality?.settings, ...ownMaterial?.settings };
  for (const [settings, reason] of FIXED) {
    const name = Object.keys(settings).find((key) => key in chosen);
    if (name) throw new InputError(`The Cura setting ${name} cannot be set: ${reason}.`);
  }
  const stock = createSettings(definition, []);
  const layers: Overrides[] = [
    model === GENERIC ? presets('cura').generic : {},
    presets('cura').common,
    // UltiGCode is for printing from a card. These printers take Marlin's from a host, and their start code knows it.
    stock.text('machine_gcode_flavor') === 'UltiGCode' ? { machine_gcode_flavor: 'RepRap (Marlin/Sprinter)' } : {},
    // Many definitions fix the width for their stock nozzle.
    config.nozzle && config.nozzle !== stock.number('machine_nozzle_size')
      ? widthsForNozzle(definition.settings.keys())
      : {},
    (quality ?? presets('qualities').standard).settings,
    material?.settings ?? { material_bed_temperature: 60 },
    chosen,
    farmSettings(config),
    process.infill === undefined ? {} : { infill_sparse_density: process.infill },
    ...FIXED.map(([settings]) => settings),
  ];
  const isChosen = (name: string): boolean => name in chosen;
  const limit = ownMaterial?.settings.speed_print ? undefined : material?.maxSpeed;
  const capped = limit ? PRINT_SPEEDS.filter((name) => !ownMaterial?.settings[name]) : [];
  const settings = createSettings(definition, layers, new Map(capped.map((name) => [name, limit ?? Infinity])));
  checkOverrides(chosen, definition, settings);
  return { settings, stock, density: material?.density ?? USUAL_DENSITY, isChosen };
}

function widthsForNozzle(names: Iterable<string>): Overrides {
  const widths = [...names].filter((name) => /^(?!raft).*line_width(?:_0|_x)?$/.test(name));
  return { ...Object.fromEntries(widths.map((name) => [name, '=line_width'])), line_width: '=machine_nozzle_size' };
}
