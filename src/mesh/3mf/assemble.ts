import { pastLimit } from '../limits.js';
import type { Mesh } from '../mesh.js';
import { compose, IDENTITY, scaling, type Transform } from '../transform.js';
import { excerpt } from '../wording.js';
import { type Container, checkRecords } from './container.js';
import type { Feature, Role } from './features.js';
import type { ModelFile } from './model-file.js';
import type { ModelObject, Reference } from './object-reader.js';
import type { ObjectSettings, Volume } from './object-settings.js';
import type { Project } from './project.js';
import { damaged3mf } from './xml.js';

/** An object with its components followed to the end. No mesh has been copied yet. */
export interface Assembly {
  name?: string;
  /** The solids, each with the transform to the object's own coordinates. */
  bodies: { mesh: Mesh; transform: Transform }[];
  colours: Set<string>;
  filaments: Set<number>;
  features: Set<Feature>;
}

/** Gives a function that assembles the object of a build item, once however often it is asked. */
export function createAssembler(
  container: Container,
  files: ReadonlyMap<string, ModelFile>,
  project: Project,
): (item: Reference) => Assembly {
  const { limits } = container;
  const done = new Map<ModelObject, Assembly>();
  const solidsOf = new Map<ModelObject, { mesh: Mesh; volumes: Volume[] }>();
  let placed = 0;

  function resolve({ path, id }: Reference): { object: ModelObject; scale: number; settings?: ObjectSettings } {
    const file = files.get(path);
    const object = file?.objects.get(id);
    if (!file || !object) throw damaged3mf(`it uses object "${excerpt(id)}", which it does not hold`);
    return { object, scale: file.scale, settings: path === container.rootPath ? project.objects.get(id) : undefined };
  }

  function add(
    whole: Assembly,
    reference: Reference,
    transform: Transform,
    above: ModelObject[],
    inherited: number,
  ): void {
    const { object, scale, settings } = resolve(reference);
    if (above.includes(object)) throw damaged3mf(`object "${excerpt(object.id)}" contains itself`);
    if (above.length > limits.componentDepth) {
      throw pastLimit(
        'componentDepth',
        `The 3MF nests components more than ${limits.componentDepth} deep`,
        'Flatten the assembly',
      );
    }
    placed += 1 + (settings?.volumes.length ?? 0);
    checkRecords(placed, limits);
    const filament = settings?.filament ?? object.filament ?? inherited;
    whole.name ??= settings?.name || object.name || undefined;
    if (!isPrinted(whole, { role: object.role, filament: object.filament })) return;
    for (const feature of object.features) whole.features.add(feature);

    const solids = solidsOf.get(object) ?? withoutHelpers(object, settings?.volumes ?? []);
    solidsOf.set(object, solids);
    for (const volume of solids.volumes) if (isPrinted(whole, volume)) whole.filaments.add(volume.filament ?? filament);
    if (solids.mesh.indices.length > 0) {
      whole.bodies.push({ mesh: solids.mesh, transform });
      const coloured = [...above, object].findLast((each) => each.colours.size > 0);
      for (const colour of coloured?.colours ?? []) whole.colours.add(colour);
    }

    const volumes = volumesOfComponents(whole, object, settings?.volumes ?? []);
    for (const [i, component] of object.components.entries()) {
      if (!isPrinted(whole, volumes[i] ?? {})) continue;
      const inOwnUnit = compose(scaling(resolve(component).scale / scale), component.transform);
      add(whole, component, compose(inOwnUnit, transform), [...above, object], volumes[i]?.filament ?? filament);
    }
  }

  return (item) => {
    const { object } = resolve(item);
    const known = done.get(object);
    if (known) return known;
    const whole: Assembly = {
      bodies: [],
      colours: new Set(),
      filaments: new Set(),
      features: new Set(project.featuresOf(item.id)),
    };
    add(whole, item, IDENTITY, [], 1);
    done.set(object, whole);
    return whole;
  };
}

/** Whether a volume is a solid; if not, the assembly records what was left out. */
function isPrinted(whole: Assembly, { role, filament }: { role?: Role; filament?: number }): boolean {
  if (role) whole.features.add(role);
  // A modifier with a filament of its own colours whatever it overlaps.
  if (role === 'modifier' && filament !== undefined) whole.filaments.add(filament);
  return role === undefined;
}

/** PrusaSlicer keeps all of an object's volumes in one mesh, as runs of triangles. This takes out all but the solids. */
function withoutHelpers(
  { mesh, components }: ModelObject,
  listed: readonly Volume[],
): { mesh: Mesh; volumes: Volume[] } {
  const count = mesh.indices.length / 3;
  if (count === 0) return { mesh, volumes: [] };
  const volumes = listed.filter((volume) => volume.triangles || components.length === 0);
  if (!volumes.some((volume) => volume.role)) return { mesh, volumes: volumes.length > 0 ? volumes : [{}] };
  const isLeftOut = new Uint8Array(count);
  let covered = 0;
  for (const { role, triangles: { first, last } = { first: 0, last: count - 1 } } of volumes) {
    covered += last - first + 1;
    if (!(first >= 0 && first <= last + 1 && last < count && covered <= count)) {
      throw damaged3mf("the slicer's list of volumes does not match the mesh");
    }
    if (role) isLeftOut.fill(1, first, last + 1);
  }
  const indices = mesh.indices.filter((_, corner) => isLeftOut[Math.floor(corner / 3)] === 0);
  return { mesh: { positions: mesh.positions, indices }, volumes };
}

/** Bambu Studio and OrcaSlicer make each volume a component. Volumes that share a mesh share a number, in order. */
function volumesOfComponents(
  whole: Assembly,
  { components }: ModelObject,
  listed: readonly Volume[],
): (Volume | undefined)[] {
  if (components.length === 0) return [];
  const waiting = new Map<string, Volume[]>();
  for (const volume of listed.toReversed()) {
    const id = volume.componentId;
    if (id !== undefined && !waiting.get(id)?.push(volume)) waiting.set(id, [volume]);
  }
  const volumes = components.map(({ id }) => waiting.get(id)?.pop());
  // A helper volume that cannot be found may be among those taken for solids.
  if ([...waiting.values()].flat().some((volume) => volume.role)) whole.features.add('unknownVolume');
  return volumes;
}
