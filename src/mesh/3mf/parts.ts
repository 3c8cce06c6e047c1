import { createHash } from 'node:crypto';
import { type Mesh, mergeMeshes } from '../mesh.js';
import { compose, type Transform, transformMesh } from '../transform.js';
import { reverseTriangle, withoutUnusedVertices } from '../triangle.js';
import type { Assembly } from './assemble.js';

/** An assembly as the build places it, in millimetres. */
export interface Part {
  assembly: Assembly;
  transform: Transform;
  copies: number;
}

/** Slicers write transforms with about seven digits; two that agree to this many are the same. */
const SAME_DECIMALS = 5;

/**
 * Makes one part of the items that differ only in where they stand and how they are turned about the vertical.
 * Height matters on a slicer's bed, which cuts off whatever is sunk into it.
 */
export function mergeCopies(items: readonly Part[], { heightMatters }: { heightMatters: boolean }): Part[] {
  const digests = new Map<Mesh, string>();
  const identities = new Map<Assembly, string>();
  const parts = new Map<string, Part>();

  function digestOf(mesh: Mesh): string {
    const digest = digests.get(mesh) ?? createHash('sha256').update(mesh.positions).update(mesh.indices).digest('hex');
    digests.set(mesh, digest);
    return digest;
  }

  function identityOf({ name, bodies, colours, filaments, features }: Assembly): string {
    // Cura saves each copy as an object of its own, named "clip.stl(1)".
    const facts = [name?.replace(/ ?\(\d+\)$/, ''), [...colours], [...filaments], [...features]];
    const hash = createHash('sha256').update(JSON.stringify(facts));
    for (const { mesh, transform } of bodies) hash.update(`${digestOf(mesh)} ${transform}`);
    return hash.digest('hex');
  }

  for (const item of items) {
    const identity = identities.get(item.assembly) ?? identityOf(item.assembly);
    identities.set(item.assembly, identity);
    const key = `${identity} ${poseOf(item.transform)} ${heightMatters ? Math.round(100 * item.transform[11]) : ''}`;
    const first = parts.get(key);
    if (first) first.copies += item.copies;
    else parts.set(key, { ...item });
  }
  return [...parts.values()];
}

/** The part's bodies as one mesh of its own, with mirrored ones wound the right way again. */
export function meshOf({ assembly, transform }: Part): Mesh {
  const bodies = assembly.bodies.map((body) => {
    const whole = compose(body.transform, transform);
    const { positions, indices } = transformMesh(withoutUnusedVertices(body.mesh), whole);
    const own = indices.slice();
    if (determinant(whole) < 0)
      for (let triangle = 0; triangle < own.length / 3; triangle++) reverseTriangle(own, triangle);
    return { positions, indices: own };
  });
  return bodies.length === 1 ? bodies[0] : mergeMeshes(bodies);
}

/** What a turn about the vertical leaves unchanged: the axes' lengths and angles, their heights, and the handedness. */
function poseOf(m: Transform): string {
  const products = [0, 1, 2].flatMap((a) => [0, 1, 2].map((b) => m[a] * m[b] + m[4 + a] * m[4 + b]));
  const size = Math.hypot(...m.filter((_, cell) => cell % 4 < 3));
  const shape = [...products.map((product) => product / size ** 2), ...m.slice(8, 11).map((height) => height / size)];
  const rounded = [...shape, Math.log(size)].map((value) => Math.round(value * 10 ** SAME_DECIMALS));
  return `${rounded} ${Math.sign(determinant(m))}`;
}

function determinant(m: Transform): number {
  return m[0] * (m[5] * m[10] - m[6] * m[9]) - m[1] * (m[4] * m[10] - m[6] * m[8]) + m[2] * (m[4] * m[9] - m[5] * m[8]);
}
