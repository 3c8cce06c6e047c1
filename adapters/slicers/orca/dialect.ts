import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SliceObject } from '../../../src/farm/ports/slicer.js';
import { writeStl } from '../../../src/mesh/write-stl.js';
import type { Dialect, Profiles } from '../installed/dialect.js';
import { highestIn, type Values } from '../installed/values.js';
import { KINDS, type Kind, type Preset, readPresets } from './presets.js';
import { orcaProfile } from './profile.js';

/** Where a setting goes if no preset has it yet; the process takes all others. */
const MACHINE_SETTINGS = /^(?:machine_|printable_|before_layer_change_gcode)/;

/** A filament has a bed temperature for each kind of plate; this is the kind that third-party printers use. */
const USUAL_PLATE = 'High Temp Plate';
const PLATES: Record<string, string> = {
  [USUAL_PLATE]: 'hot_plate',
  'Cool Plate': 'cool_plate',
  'Engineering Plate': 'eng_plate',
  'Textured PEI Plate': 'textured_plate',
};

/** What depends on the plate, and what the command line needs but the window would supply. */
function plateSettings(values: Values, objects: readonly SliceObject[], brimWidth: number): Record<string, string> {
  const layerCode = values.get('before_layer_change_gcode') ?? '';
  const lacksReset =
    values.get('use_relative_e_distances') !== '0' && !/G92 E0/.test(layerCode + values.get('layer_change_gcode'));
  return {
    enable_support: objects.some(({ supports }) => supports) ? '1' : '0',
    support_type: (values.get('support_type') ?? 'normal(auto)').replace('manual', 'auto'),
    brim_type: objects.some(({ brim }) => brim) ? 'outer_only' : 'no_brim',
    brim_width: String(brimWidth),
    curr_bed_type: values.get('curr_bed_type') ?? USUAL_PLATE,
    before_layer_change_gcode: lacksReset ? `${layerCode}\nG92 E0` : layerCode,
  };
}

function withChanges(presets: Record<Kind, Preset>, changes: Iterable<[string, string]>): Record<Kind, Preset> {
  const printer = String(presets.machine.name ?? 'printer');
  const changed = structuredClone(presets);
  for (const [name, value] of changes) {
    const kind = KINDS.find((each) => name in presets[each]) ?? (MACHINE_SETTINGS.test(name) ? 'machine' : 'process');
    const isList = Array.isArray(presets[kind][name]);
    changed[kind][name] = !isList ? value : name.endsWith('_gcode') ? [value] : value.split(',').filter(Boolean);
  }
  for (const kind of KINDS) {
    // The command line checks that presets suit the printer by its name alone.
    const suits: Preset = kind === 'machine' ? { name: printer } : { compatible_printers: [printer] };
    Object.assign(changed[kind], { type: kind, from: 'system', ...suits });
  }
  return changed;
}

function read(layers: readonly string[][], presetFolders: readonly string[]): Profiles {
  const presets = readPresets(layers.flat(), presetFolders);
  const entries = KINDS.flatMap((kind) => Object.entries(presets[kind]));
  const values = new Map(entries.map(([name, value]) => [name, String(value)]));
  return {
    values,
    async write(folder, changes, objects, brimWidth) {
      const plate = plateSettings(new Map([...values, ...changes]), objects, brimWidth);
      const changed = withChanges(presets, [...changes, ...Object.entries(plate)]);
      const [machine, process, filament] = KINDS.map((kind) => join(folder, `${kind}.json`));
      for (const kind of KINDS) await writeFile(join(folder, `${kind}.json`), JSON.stringify(changed[kind], null, 2));
      const models = objects.map(({ label }) => join(folder, `${label}.stl`));
      for (const [index, { mesh }] of objects.entries()) await writeFile(models[index], writeStl(mesh));
      await mkdir(join(folder, 'out'));
      return [
        ...['--slice', '0', '--arrange', '0', '--orient', '0', '--load-settings', `${machine};${process}`],
        ...['--load-filaments', filament, '--outputdir', join(folder, 'out'), ...models],
      ];
    },
  };
}

/** OrcaSlicer, by the published accounts of its command line. It has not been run. */
export const orca: Dialect = {
  name: 'OrcaSlicer',
  command: 'orca-slicer',
  output: join('out', 'plate_1.gcode'),
  names: {
    bedShape: 'printable_area',
    height: 'printable_height',
    startCode: 'machine_start_gcode',
    endCode: 'machine_end_gcode',
    infill: 'sparse_infill_density',
    skirts: 'skirt_loops',
  },
  hasObjectAids: false,
  fixed: new Map(
    Object.entries({
      // Comments only; the firmware's labels are added afterwards.
      gcode_label_objects: '1',
      exclude_object: '0',
      post_process: '',
      print_sequence: 'by layer',
      enable_prime_tower: '0',
    }),
  ),
  read,
  profile: orcaProfile,
  temperatures(values) {
    const plate = PLATES[values.get('curr_bed_type') ?? USUAL_PLATE] ?? PLATES[USUAL_PLATE];
    return {
      nozzle: highestIn(values, 'nozzle_temperature', 'nozzle_temperature_initial_layer'),
      bed: highestIn(values, `${plate}_temp`, `${plate}_temp_initial_layer`),
    };
  },
};
