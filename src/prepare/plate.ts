import { estimatePlate } from '../estimate/estimate.js';
import type { Aids, PrintProfile, Usage } from '../estimate/profile.js';
import type { SliceObject } from '../farm/ports/slicer.js';
import type { Mesh } from '../mesh/mesh.js';
import { type Transform, transformMesh } from '../mesh/transform.js';
import { writeStl } from '../mesh/write-stl.js';
import type { Demand } from '../schedule/types.js';

/** A copy on a plate. Plain data. */
export interface PlacedCopy extends Aids {
  meshKey: string;
  /** From the mesh's coordinates to the bed's. */
  transform: Transform;
  label: string;
}

export type MeshSource = (key: string) => Mesh;

/** A copy's name in G-code: safe whatever the file was called, and unique through its place on the plate. */
export function objectLabel(file: string, position: number): string {
  const stem = file.replace(/^.*[/\\]/, '').replace(/\.[^.]*$/, '');
  const safe = stem
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z0-9]+/g, '_')
    .slice(0, 32)
    .replace(/^_|_$/g, '');
  return `${safe.toUpperCase() || 'PART'}_${position + 1}`;
}

export function sliceObjects(copies: readonly PlacedCopy[], meshOf: MeshSource): SliceObject[] {
  return copies.map(({ meshKey, transform, label, supports, brim }) => ({
    label,
    supports,
    brim,
    mesh: transformMesh(meshOf(meshKey), transform),
  }));
}

/** The whole layout as one binary STL, in bed coordinates. */
export function plateStl(copies: readonly PlacedCopy[], meshOf: MeshSource): Uint8Array {
  return writeStl(...sliceObjects(copies, meshOf).map((object) => object.mesh));
}

/** What the estimator says of a plate before any correction; null for ready G-code, which needs no slicing. */
export function rawEstimate(works: readonly Demand['work'][], profile: PrintProfile): Usage | null {
  const parts = works.flatMap((work) =>
    work.kind === 'model' ? { features: work.geometry.features, aids: work, copies: 1 } : [],
  );
  if (parts.length === 0) return null;
  const { seconds, grams } = estimatePlate(parts, profile);
  return { seconds, grams };
}
