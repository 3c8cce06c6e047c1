import { InputError, isInputError } from '../../common/errors.js';
import type { Drawing, DrawnItem } from '../drawing.js';
import { checkTriangles, checkVertices } from '../limits.js';
import { mend } from '../mend/mend.js';
import { boundsOf } from '../mesh.js';
import type { ModelLimits } from '../model.js';
import { compose, scaling } from '../transform.js';
import { counted, excerpt } from '../wording.js';
import { createAssembler } from './assemble.js';
import { type Container, checkRecords, openContainer } from './container.js';
import { type Feature, OBJECTIONS, REMARKS, sentencesOf } from './features.js';
import { readModelFiles } from './model-file.js';
import { MANY_COLOURS } from './palette.js';
import { mergeCopies, meshOf, type Part } from './parts.js';
import { readProject } from './project.js';

/** Less than a first layer may lie under the bed, as rounding. */
const DEEPEST_SINKING = 0.1;

/** Reads each build item of a 3MF as a part, in millimetres and posed as the file has it. */
export async function read3mf(bytes: Uint8Array, limits: ModelLimits): Promise<Drawing> {
  const container = await openContainer(bytes, limits);
  const files = await readModelFiles(container);
  const project = await readProject(container);
  const { items = [], scale = 1 } = files.get(container.rootPath) ?? {};
  const assemble = createAssembler(container, files, project);
  const placed = items
    .filter((item) => item.isPrintable)
    .map((item): Part => {
      const assembly = assemble(item);
      const inRootUnit = compose(scaling((files.get(item.path)?.scale ?? scale) / scale), item.transform);
      return { assembly, transform: compose(inRootUnit, scaling(scale)), copies: 1 };
    });
  const all = mergeCopies(placed, { heightMatters: project.isOnBed });
  const parts = all.filter((part) => part.assembly.bodies.length > 0);
  // What an item without a solid would have said is said on the others.
  const common = new Set(all.flatMap(({ assembly }) => (assembly.bodies.length === 0 ? [...assembly.features] : [])));
  if (parts.length === 0) throw nothingToPrint(container, common, items.length);
  checkSize(parts, limits);
  if ([...files.values()].some((file) => file.needsUnknownExtension)) common.add('unknownExtension');
  if (differ(parts.map((part) => part.assembly.filaments))) common.add('filaments');
  if (differ(parts.map((part) => part.assembly.colours))) common.add('displayColours');

  const drawn = drawAll(parts, (part) => draw(part, common, project.isOnBed));
  const skipped = items.length - placed.length;
  if (skipped > 0) drawn[0].notes.push(`Left out ${counted(skipped, 'item')} that the project marks as not printable.`);
  return { items: drawn, statedScale: scale };
}

/** Counts what the components multiply to, before any of it is built. */
function checkSize(parts: readonly Part[], limits: ModelLimits): void {
  let triangles = 0;
  let vertices = 0;
  let bodies = 0;
  for (const { assembly } of parts) {
    bodies += assembly.bodies.length;
    checkRecords(bodies, limits);
    for (const { mesh } of assembly.bodies) {
      triangles += mesh.indices.length / 3;
      vertices += mesh.positions.length / 3;
    }
  }
  checkTriangles(triangles, limits);
  checkVertices(vertices, limits);
}

/** Whether the parts that each have one value do not all have the same. */
function differ<Value>(values: readonly Set<Value>[]): boolean {
  return new Set(values.flatMap((own) => (own.size === 1 ? [...own] : []))).size > 1;
}

function draw(part: Part, common: ReadonlySet<Feature>, isOnBed: boolean): DrawnItem {
  const { colours, filaments } = part.assembly;
  const { mesh, notes } = mend(meshOf(part));
  const features = new Set([...common, ...part.assembly.features]);
  if (colours.size > 1 || colours.has(MANY_COLOURS) || filaments.size > 1) features.add('colours');
  if (isOnBed && boundsOf(mesh).min[2] < -DEEPEST_SINKING) features.add('sunk');
  notes.push(...sentencesOf(REMARKS, features));
  return { mesh, transform: part.transform, copies: part.copies, notes, objections: sentencesOf(OBJECTIONS, features) };
}

/** Draws the parts and names them apart. One that is no model holds the others, since the set is incomplete. */
function drawAll(parts: readonly Part[], drawOne: (part: Part) => DrawnItem): DrawnItem[] {
  if (parts.length === 1) return [drawOne(parts[0])];
  const taken = new Set<string>();
  const drawn: DrawnItem[] = [];
  let failure: string | undefined;
  for (const [i, part] of parts.entries()) {
    let name = excerpt(part.assembly.name ?? '') || `Item ${i + 1}`;
    while (taken.has(name)) name = `${name} (${i + 1})`;
    taken.add(name);
    try {
      drawn.push({ name, ...drawOne(part) });
    } catch (error) {
      if (!isInputError(error)) throw error;
      failure ??= `"${name}" in this file cannot be printed. ${error.message}`;
    }
  }
  if (failure === undefined) return drawn;
  if (drawn.length === 0) throw new InputError(failure);
  for (const item of drawn) item.objections.push(failure);
  return drawn;
}

function nothingToPrint({ entries }: Container, features: ReadonlySet<Feature>, items: number): InputError {
  if ([...entries.keys()].some((path) => /\.b?gcode$/.test(path))) {
    return new InputError(
      'This is a sliced 3MF: it holds G-code and no model. Use "Save project" in the slicer, or export plain G-code.',
    );
  }
  const [objection] = sentencesOf({ lattice: OBJECTIONS.lattice, computed: OBJECTIONS.computed }, features);
  if (objection) return new InputError(`The 3MF holds no triangles. ${objection}`);
  const cause =
    items === 0 ? 'its build plate is empty' : 'its items are empty, helper volumes or marked as not printable';
  return new InputError(`The 3MF holds nothing to print: ${cause}. Put a solid on the plate and save it again.`);
}
