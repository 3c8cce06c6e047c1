import { InputError } from '../../common/errors.js';
import type { Mesh } from '../mesh.js';
import { reverseTriangle, withoutUnusedVertices } from '../triangle.js';
import { counted } from '../wording.js';
import { findBodies } from './bodies.js';
import { countOpenEdges, findTwins } from './edges.js';
import { patchHoles } from './holes.js';
import { turnRightSideOut } from './inside-out.js';
import { findShells } from './shells.js';
import { checkCoordinates, checkThickness } from './soundness.js';
import { stitch } from './stitch.js';

export interface Mended {
  mesh: Mesh;
  notes: string[];
  /** Whether the surface had holes before any was closed. */
  wasOpen: boolean;
}

/**
 * Mends what has only one sensible reading, and says what it did. It takes over the mesh's arrays.
 * Throws an InputError for a mesh that is no model: empty, flat or with impossible coordinates.
 */
export function mend(raw: Mesh): Mended {
  if (raw.indices.length === 0) {
    throw new InputError('The file holds no triangles. Select the model before exporting, and export it again.');
  }
  const notes: string[] = [];
  let mesh = withoutUnusedVertices(raw);
  checkCoordinates(mesh);
  mesh = withoutCollapsedTriangles(mesh);
  checkThickness(mesh);

  let twins = findTwins(mesh);
  if (countOpenEdges(twins) > 0) {
    const { merged, moved } = stitch(mesh, twins);
    if (moved > 0) notes.push(`Joined ${counted(moved, 'vertex', 'vertices')} that rounding had set apart.`);
    if (merged > 0) {
      mesh = withoutUnusedVertices(withoutCollapsedTriangles(mesh));
      checkThickness(mesh);
      twins = findTwins(mesh);
    }
  }
  const collapsed = (raw.indices.length - mesh.indices.length) / 3;
  if (collapsed > 0) notes.push(`Left out ${counted(collapsed, 'triangle')} with no area.`);

  let shells = findShells(mesh, twins);
  const flipped = reverseMarked(mesh, shells.backwards);
  if (flipped > 0) {
    notes.push(`Turned ${counted(flipped, 'flipped face')} the right way round.`);
    twins = findTwins(mesh);
  }

  const wasOpen = countOpenEdges(twins) > 0;
  if (wasOpen) {
    const { patches, holes } = patchHoles(mesh, twins, shells);
    if (holes > 0) {
      notes.push(`Closed ${counted(holes, 'small hole')}.`);
      mesh = withTriangles(mesh, patches);
      twins = findTwins(mesh);
      shells = findShells(mesh, twins);
    }
    const open = countOpenEdges(twins);
    if (open > 0) notes.push(`Left ${counted(open, 'open edge')} that cannot be closed safely; the slicer will try.`);
  }

  const { turned, doubtful } = turnRightSideOut(mesh, findBodies(mesh, twins, shells));
  if (turned > 0) notes.push(`Turned ${counted(turned, 'inside-out shell')} right side out.`);
  if (doubtful > 0) notes.push(`Left ${counted(doubtful, 'inward-facing shell')} that may be meant as a hollow.`);
  return { mesh, notes, wasOpen };
}

/** Drops the triangles that name a vertex twice. */
function withoutCollapsedTriangles(mesh: Mesh): Mesh {
  const { positions, indices } = mesh;
  let kept = 0;
  for (let at = 0; at < indices.length; at += 3) {
    if (indices[at] === indices[at + 1] || indices[at + 1] === indices[at + 2] || indices[at] === indices[at + 2])
      continue;
    for (let corner = at; corner < at + 3; corner++) indices[kept++] = indices[corner];
  }
  return kept === indices.length ? mesh : withoutUnusedVertices({ positions, indices: indices.slice(0, kept) });
}

function reverseMarked({ indices }: Mesh, marks: Uint8Array): number {
  let count = 0;
  for (let triangle = 0; triangle < marks.length; triangle++) {
    if (marks[triangle] === 0) continue;
    reverseTriangle(indices, triangle);
    count++;
  }
  return count;
}

function withTriangles({ positions, indices }: Mesh, more: readonly number[]): Mesh {
  const all = new Uint32Array(indices.length + more.length);
  all.set(indices);
  all.set(more, indices.length);
  return { positions, indices: all };
}
