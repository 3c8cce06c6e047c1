import { type Container, settingsText } from './container.js';
import type { Feature } from './features.js';
import { type ObjectSettings, readObjectSettings } from './object-settings.js';
import { visitXml } from './xml.js';

/** What a slicer saved beside the model. */
export interface Project {
  objects: Map<string, ObjectSettings>;
  /** Whether a slicer put the objects on its bed, so that height zero means something. */
  isOnBed: boolean;
  /** What the project as a whole asks of an object. */
  featuresOf(objectId: string): Feature[];
}

/** The print settings of PrusaSlicer, of Bambu Studio and OrcaSlicer, and Cura's changes to its profile. */
const PRINT_SETTINGS =
  /^(metadata\/(slic3r_pe\.config|project_settings\.config|prusaslicer3_project\.json)|cura\/.*\.inst\.cfg)$/;
const LAYER_CODES = ['metadata/prusa_slicer_custom_gcode_per_print_z.xml', 'metadata/custom_gcode_per_layer.xml'];

/** Features that show in a file's text: which files, what to look for, and what it means. */
const SIGNS: [files: RegExp, sign: RegExp, feature: Feature][] = [
  [PRINT_SETTINGS, /\S/, 'project'],
  [PRINT_SETTINGS, /\b(spiral_vase|spiral_mode|magic_spiralize)"? ?[=:] ?"?(1|true)\b/i, 'vase'],
  [PRINT_SETTINGS, /\bhollowing_enable = 1/, 'hollowing'],
  [/^metadata\/slic3r_pe_sla_drain_holes\.txt$/, /object_id=/, 'hollowing'],
  [/^cura\/.*\.global\.cfg$/, /^post_processing_scripts = .{0,9999}\[(PauseAtHeight|FilamentChange)/m, 'pause'],
  [/^metadata\/.*layer_config_ranges\.xml$/, /opt_key="extruder">\s*([2-9]|1\d)/, 'colours'],
  [/^metadata\/slic3r_facets_annotation\.json$/, /"mm\w{0,30}":\s*\[\s*[^\s\]]/i, 'colours'],
];

export async function readProject(container: Container): Promise<Project> {
  const objects = await readObjectSettings(container);
  const features = new Set<Feature>();
  for (const [path, entry] of container.entries) {
    const signs = SIGNS.filter(([files]) => files.test(path));
    const text = signs.length > 0 ? await settingsText(entry) : '';
    for (const [, sign, feature] of signs) if (sign.test(text)) features.add(feature);
  }
  const paused = await platesWithLayerCodes(container);
  return {
    objects,
    isOnBed: features.has('project'),
    featuresOf(objectId) {
      const plates = [...(objects.get(objectId)?.plates ?? [])];
      const isPaused =
        plates.length === 0 ? paused.size > 0 : [undefined, ...plates].some((plate) => paused.has(plate));
      return isPaused ? [...features, 'pause'] : [...features];
    },
  };
}

/** The plates that have a pause, colour change or G-code at some layer; `undefined` stands for all of them. */
async function platesWithLayerCodes(container: Container): Promise<Set<string | undefined>> {
  const plates = new Set<string | undefined>();
  for (const entry of LAYER_CODES.flatMap((path) => container.entries.get(path) ?? [])) {
    let plate: string | undefined;
    await visitXml(entry, {
      open(name, attributes) {
        if (name === 'plate_info') plate = attributes.id;
        if (name !== 'layer' && name !== 'code') return;
        container.addRecord();
        plates.add(plate);
      },
    });
  }
  return plates;
}
