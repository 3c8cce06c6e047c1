import { excerpt } from '../wording.js';
import type { Container } from './container.js';
import { createObjectReader, type ModelObject, type Reference, referenceOf } from './object-reader.js';
import { createPalette } from './palette.js';
import { type Attributes, damaged3mf, visitXml } from './xml.js';

/** One of the `.model` files in a 3MF. */
export interface ModelFile {
  /** Millimetres in its unit. */
  scale: number;
  objects: Map<string, ModelObject>;
  items: (Reference & { isPrintable: boolean })[];
  needsUnknownExtension: boolean;
}

const MILLIMETRES_IN = new Map(
  Object.entries({ micron: 0.001, millimeter: 1, centimeter: 10, inch: 25.4, foot: 304.8, meter: 1000 }),
);
/** Extensions that are read, or whose use is noticed object by object. */
const KNOWN_EXTENSION =
  /\/(core|production|material|slice|beamlattice|trianglesets|booleanoperations|displacement|volumetric|implicit)\//;

/** The main model file and those that it leads to, by path. */
export async function readModelFiles(container: Container): Promise<Map<string, ModelFile>> {
  const files = new Map<string, ModelFile>();
  // A set's loop also visits what is added on the way.
  const paths = new Set([container.rootPath]);
  for (const path of paths) {
    const file = await readModelFile(container, path);
    files.set(path, file);
    if (path === container.rootPath) for (const item of file.items) paths.add(item.path);
    for (const { components } of file.objects.values()) for (const component of components) paths.add(component.path);
  }
  return files;
}

async function readModelFile(container: Container, path: string): Promise<ModelFile> {
  const entry = container.entries.get(path);
  if (!entry) throw damaged3mf(`${excerpt(path)} is missing from it`);
  const file: ModelFile = { scale: 1, objects: new Map(), items: [], needsUnknownExtension: false };
  const palette = createPalette(container);
  let object: ReturnType<typeof createObjectReader> | undefined;
  await visitXml(entry, {
    shortcut: (text, at, parent) => object?.shortcut(text, at, parent) ?? at,
    open(name, attributes, parent) {
      if (object) object.open(name, attributes, parent);
      else if (parent === undefined) Object.assign(file, readRoot(name, attributes));
      else if (name === 'object' && parent === 'resources') {
        container.addRecord();
        object = createObjectReader(attributes, { container, palette, path });
      } else if (name === 'item' && parent === 'build') {
        container.addRecord();
        file.items.push({
          ...referenceOf(attributes, path),
          isPrintable: !/^(0|false)$/.test(attributes.printable ?? ''),
        });
      } else palette.open(name, attributes, parent);
    },
    close(name, text) {
      object?.close(name, text);
      if (name !== 'object' || !object) return;
      const finished = object.finish();
      if (file.objects.has(finished.id)) throw damaged3mf(`two objects have the number "${excerpt(finished.id)}"`);
      file.objects.set(finished.id, finished);
      object = undefined;
    },
  });
  return file;
}

function readRoot(name: string, attributes: Attributes): Pick<ModelFile, 'scale' | 'needsUnknownExtension'> {
  if (name !== 'model') throw damaged3mf('its model file holds no model');
  const unit = attributes.unit || 'millimeter';
  const scale = MILLIMETRES_IN.get(
    unit
      .toLowerCase()
      .replace(/metre$/, 'meter')
      .replace(/s$/, ''),
  );
  if (scale === undefined) throw damaged3mf(`its unit "${excerpt(unit)}" is not one that the format has`);
  const required = attributes.requiredextensions?.match(/\S+/g) ?? [];
  return {
    scale,
    needsUnknownExtension: required.some((prefix) => !KNOWN_EXTENSION.test(attributes[`xmlns:${prefix}`] ?? '')),
  };
}
