import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Dialect, Profiles } from '../installed/dialect.js';
import { highestIn } from '../installed/values.js';
import { iniText, readIni } from './ini.js';
import { prusaProfile } from './profile.js';
import { writeProject } from './project.js';

/** The fill patterns that PrusaSlicer accepts at 100%. */
const SOLID_PATTERNS =
  /^(?:rectilinear|monotonic|alignedrectilinear|concentric|hilbertcurve|archimedeanchords|octagramspiral)$/;

function read(layers: readonly string[][]): Profiles {
  const [own, ...variants] = layers.map((paths) => new Map(paths.flatMap((path) => [...readIni(path)])));
  // An export holds all three presets, so a material's would undo the quality's if more than its changes counted.
  const differences = variants.flatMap((variant) => [...variant].filter(([name, value]) => own.get(name) !== value));
  const values = new Map([...own, ...differences]);
  return {
    values,
    async write(folder, changes, objects, brimWidth) {
      const all = new Map([...values, ...changes, ['brim_width', '0']]);
      if (all.get('fill_density') === '100%' && !SOLID_PATTERNS.test(all.get('fill_pattern') ?? '')) {
        all.set('fill_pattern', 'rectilinear');
      }
      await writeFile(join(folder, 'profile.ini'), iniText(all));
      await writeFile(join(folder, 'plate.3mf'), writeProject(objects, brimWidth));
      return [
        '-g',
        '--load',
        join(folder, 'profile.ini'),
        '--dont-arrange',
        '-o',
        join(folder, 'raw.gcode'),
        join(folder, 'plate.3mf'),
      ];
    },
  };
}

/** PrusaSlicer 2.5 and later. */
export const prusa: Dialect = {
  name: 'PrusaSlicer',
  command: 'prusa-slicer',
  output: 'raw.gcode',
  names: {
    bedShape: 'bed_shape',
    height: 'max_print_height',
    startCode: 'start_gcode',
    endCode: 'end_gcode',
    infill: 'fill_density',
    skirts: 'skirts',
  },
  hasObjectAids: true,
  fixed: new Map(
    Object.entries({
      // Comments, which become the firmware's labels afterwards. Later versions read 1 as "octoprint".
      gcode_label_objects: '1',
      binary_gcode: '0',
      // It would ask for leave on standard input.
      post_process: '',
      thumbnails: '',
      complete_objects: '0',
      wipe_tower: '0',
      support_material: '0',
      support_material_auto: '1',
      brim_type: 'outer_only',
    }),
  ),
  read,
  profile: prusaProfile,
  temperatures: (values) => ({
    nozzle: highestIn(values, 'temperature', 'first_layer_temperature'),
    bed: highestIn(values, 'bed_temperature', 'first_layer_bed_temperature'),
  }),
};
