import type { Mesh } from '../mesh.js';
import { IDENTITY, type Transform } from '../transform.js';
import { type Container, partPath } from './container.js';
import type { Feature, Role } from './features.js';
import { createMeshReader, parseNumber } from './mesh-reader.js';
import type { Palette } from './palette.js';
import { type Attributes, damaged3mf, localName, prefixed, type XmlVisitor } from './xml.js';

/** A build item or a component: an object, put somewhere. */
export interface Reference {
  id: string;
  /** The model file that holds the object. */
  path: string;
  transform: Transform;
}

export interface ModelObject {
  id: string;
  name?: string;
  role?: Role;
  mesh: Mesh;
  components: Reference[];
  /** Labels from the palette; only enough are kept to tell one from several. */
  colours: Set<string>;
  /** Cura's extruder, counted from 1. */
  filament?: number;
  features: Set<Feature>;
}

const ROLE_OF_TYPE = new Map<unknown, Role>([
  ['support', 'support'],
  ['solidsupport', 'support'],
  ['other', 'notSolid'],
]);
const ROLE_OF_CURA_SETTING = new Map<string, Role>([
  ['support_mesh', 'support'],
  ['anti_overhang_mesh', 'supportHint'],
  ['infill_mesh', 'modifier'],
  ['cutting_mesh', 'modifier'],
]);
const FEATURE_OF_ELEMENT = new Map<string, Feature>([
  ['beamlattice', 'lattice'],
  ['booleanshape', 'computed'],
  ['displacementmesh', 'computed'],
  ['levelset', 'computed'],
]);
const COLOUR_PAINT = /^(paint_color|.*:mmu_segmentation)$/;
const OTHER_PAINT = /^(paint_(supports|seam|fuzzy_skin)|.*:(custom_supports|custom_seam|fuzzy_skin))$/;

/** Reads what lies inside one `<object>` of the model file at `path`. */
export function createObjectReader(
  own: Attributes,
  { container, palette, path }: { container: Container; palette: Palette; path: string },
): Required<XmlVisitor> & { finish(): ModelObject } {
  const reader = createMeshReader(container);
  const object: Omit<ModelObject, 'mesh'> = {
    id: own.id?.trim() ?? '',
    name: own.name,
    role: ROLE_OF_TYPE.get(own.type),
    components: [],
    colours: new Set(),
    features: new Set(prefixed(own, 'meshresolution') === 'lowres' ? ['preview'] : []),
  };
  let setting = '';

  function addColour(group: string | undefined, index: string | undefined): void {
    const label = object.colours.size < 2 ? palette.labelOf(group, index) : undefined;
    if (label !== undefined) object.colours.add(label);
  }

  function addTriangle(attributes: Attributes): void {
    reader.triangle(attributes);
    const { pid = own.pid, p1 = own.pindex, p2, p3 } = attributes;
    addColour(pid, p1);
    if (p2 !== undefined) addColour(pid, p2);
    if (p3 !== undefined) addColour(pid, p3);
    for (const key in attributes) {
      if (key.length <= 'pid'.length || !attributes[key]) continue;
      if (COLOUR_PAINT.test(key)) object.features.add('colours');
      else if (OTHER_PAINT.test(key)) object.features.add('painting');
    }
  }

  return {
    shortcut: reader.shortcut,
    open(name, attributes, parent) {
      if (name === 'vertex' && parent === 'vertices') reader.vertex(attributes);
      else if (name === 'triangle' && parent === 'triangles') addTriangle(attributes);
      else if (name === 'component' && parent === 'components') {
        container.addRecord();
        object.components.push(referenceOf(attributes, path));
      } else if (name === 'metadata' || localName(name) === 'setting')
        setting = localName(attributes.name ?? attributes.key ?? '');
      const feature = FEATURE_OF_ELEMENT.get(localName(name));
      if (feature) object.features.add(feature);
    },
    close(_, text) {
      if (setting === '') return;
      if (setting === 'extruder_nr') object.filament = Number(text) + 1;
      else if (/^\s*(true|1)\s*$/i.test(text)) object.role = ROLE_OF_CURA_SETTING.get(setting) ?? object.role;
      setting = '';
    },
    finish() {
      // SolidWorks colours a body through the object that has it as a component.
      if (reader.plainTriangles() > 0 || object.components.length > 0) addColour(own.pid, own.pindex);
      return { ...object, mesh: reader.finish() };
    },
  };
}

/** Reads an `<item>` or a `<component>` of the model file at `ownPath`. */
export function referenceOf(attributes: Attributes, ownPath: string): Reference {
  const path = prefixed(attributes, 'path');
  return {
    id: attributes.objectid?.trim() ?? '',
    path: path ? partPath(path) : ownPath,
    transform: transformOf(attributes.transform),
  };
}

/** A 3MF lists its matrix column by column, as seen from ours. */
function transformOf(text: string | undefined): Transform {
  if (!text?.trim()) return IDENTITY;
  const cells = text
    .trim()
    .split(/\s+/, IDENTITY.length + 1)
    .map(parseNumber);
  if (cells.length !== IDENTITY.length) throw damaged3mf('a transform does not have twelve numbers');
  return cells.map((_, cell) => cells[3 * (cell % 4) + Math.floor(cell / 4)]);
}
