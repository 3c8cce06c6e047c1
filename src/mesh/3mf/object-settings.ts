import { z } from 'zod';
import { type Container, settingsText } from './container.js';
import type { Role } from './features.js';
import { type Attributes, damaged3mf, visitXml } from './xml.js';

/** One body of an object in a slicer's project: a run of its triangles, or one of its components. */
export interface Volume {
  triangles?: { first: number; last: number };
  componentId?: string;
  role?: Role;
  /** Counted from 1; unset means the object's. */
  filament?: number;
}

/** What a slicer keeps about an object of the main model file. */
export interface ObjectSettings {
  name?: string;
  filament?: number;
  /** The plates that it stands on, in Bambu Studio and OrcaSlicer. */
  plates: Set<string | undefined>;
  volumes: Volume[];
}

/** PrusaSlicer 2 and its forks, then Bambu Studio and OrcaSlicer. The two layouts are alike. */
const XML_FILES = ['metadata/slic3r_pe_model.config', 'metadata/model_settings.config'];
const PRUSA_3_FILE = 'metadata/prusaslicer3_project.json';

const ROLES = new Map<string, Role | undefined>([
  ['ModelPart', undefined],
  ['normal_part', undefined],
  ['NegativeVolume', 'negative'],
  ['negative_part', 'negative'],
  ['ParameterModifier', 'modifier'],
  ['modifier_part', 'modifier'],
  ['SupportBlocker', 'supportHint'],
  ['support_blocker', 'supportHint'],
  ['SupportEnforcer', 'supportHint'],
  ['support_enforcer', 'supportHint'],
]);

const extruderSchema = z.object({ extruder: z.unknown().optional() }).nullish();
const volumeSchema = z.object({ id: z.coerce.string(), type: z.string().optional(), volume_settings: extruderSchema });
const objectSchema = z.object({
  id: z.coerce.string(),
  object_settings: extruderSchema,
  volumes: z.array(volumeSchema).default([]),
});
const prusa3Schema = z.object({ objects: z.array(objectSchema).default([]) });

/** The settings of each object, by its number. Empty for a file that no slicer saved. */
export async function readObjectSettings(container: Container): Promise<Map<string, ObjectSettings>> {
  const all = await readPrusa3(container);
  for (const path of XML_FILES) for (const [id, settings] of await readXml(container, path)) all.set(id, settings);
  return all;
}

async function readXml(container: Container, path: string): Promise<Map<string, ObjectSettings>> {
  const all = new Map<string, ObjectSettings>();
  const entry = container.entries.get(path);
  let object: ObjectSettings | undefined;
  let plate: string | undefined;
  if (!entry) return all;
  await visitXml(entry, {
    open(name, attributes, parent) {
      const { id = '', key, value = '' } = attributes;
      const volume = parent === 'volume' || parent === 'part' ? object?.volumes.at(-1) : undefined;
      if (name === 'object') {
        container.addRecord();
        object = { plates: new Set(), volumes: [] };
        all.set(id, object);
      } else if (parent === 'object' && (name === 'volume' || name === 'part')) {
        container.addRecord();
        object?.volumes.push(volumeOf(attributes));
      } else if (volume) {
        if (key === 'volume_type' || key === 'part_type') volume.role = roleOf(value);
        else if (key === 'modifier' && value === '1') volume.role ??= 'modifier';
        else if (key === 'extruder') volume.filament = filamentOf(value);
      } else if (parent === 'object' && object) {
        if (key === 'name') object.name = value;
        else if (key === 'extruder') object.filament = filamentOf(value);
      } else if (key === 'plater_id') plate = value;
      else if (key === 'object_id' && parent === 'model_instance') {
        container.addRecord();
        all.get(value)?.plates.add(plate);
      }
    },
  });
  return all;
}

async function readPrusa3(container: Container): Promise<Map<string, ObjectSettings>> {
  const text = await settingsText(container.entries.get(PRUSA_3_FILE));
  if (text === '') return new Map();
  let project: z.infer<typeof prusa3Schema>;
  try {
    project = prusa3Schema.parse(JSON.parse(text));
  } catch {
    throw damaged3mf("PrusaSlicer's list of objects cannot be read");
  }
  return new Map(
    project.objects.map((object) => {
      const volumes = object.volumes.map((volume) => ({
        componentId: volume.id,
        role: roleOf(volume.type),
        filament: filamentOf(volume.volume_settings?.extruder),
      }));
      return [object.id, { filament: filamentOf(object.object_settings?.extruder), plates: new Set(), volumes }];
    }),
  );
}

function volumeOf({ id, firstid, lastid, subtype }: Attributes): Volume {
  const triangles = firstid === undefined ? undefined : { first: Number(firstid), last: Number(lastid) };
  return { triangles, componentId: triangles ? undefined : id, role: roleOf(subtype) };
}

function roleOf(type: string | undefined): Role | undefined {
  if (type === undefined) return undefined;
  return ROLES.has(type) ? ROLES.get(type) : 'unknownVolume';
}

/** Zero means "as the object". */
function filamentOf(value: unknown): number | undefined {
  return Number(value) > 0 ? Number(value) : undefined;
}
