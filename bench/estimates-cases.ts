import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createSlicer } from '../adapters/slicers/index.js';
import { stepBudget } from '../src/common/budget.js';
import { createRandom } from '../src/common/random.js';
import { type PrinterConfig, printerSchema } from '../src/config/printer-schema.js';
import { farmSchema } from '../src/config/schema.js';
import { type Aids, clearanceFor, type PrintProfile, type Process, type Usage } from '../src/estimate/profile.js';
import type { Mesh } from '../src/mesh/mesh.js';
import { readStl } from '../src/mesh/read-stl.js';
import { compose, rotation, transformMesh, translation } from '../src/mesh/transform.js';
import { createNester } from '../src/nest/nester.js';
import { outlineOf } from '../src/nest/outline.js';
import { orientPart } from '../src/orient/orient.js';

/** A printer and a process. */
export interface Setup {
  name: string;
  printer: PrinterConfig;
  process: Process;
  profile: PrintProfile;
}

/** A posed part. */
export interface Piece {
  name: string;
  mesh: Mesh;
  aids: Aids;
}

const slicer = createSlicer();

function setup(model: string, material: string, quality: string): Setup {
  const printer = printerSchema.parse({ id: 'bench', model });
  const process = { material, quality };
  return { name: `${model}, ${material}, ${quality}`, printer, process, profile: slicer.profile(printer, process) };
}

/** Fast and slow acceleration, two and three walls, plain and walled supports, and all three layer heights. */
export const SETUPS = [
  setup('jgaurora_z_603s', 'PLA', 'standard'),
  setup('creality_ender3', 'PLA', 'standard'),
  setup('prusa_i3_mk3', 'PETG', 'draft'),
  setup('anycubic_i3_mega', 'PLA', 'fine'),
];

/** The part as `plan` would pose it, with the aids that it would get. */
export function loadPiece(file: string): Piece {
  const { mesh } = readStl(readFileSync(file));
  const { weights } = farmSchema.parse({}).orient;
  const { pose } = orientPart(mesh, { mode: 'auto', strategy: 'best', weights, beds: [] });
  const aids = { supports: pose.needsSupports, brim: pose.needsBrim };
  return { name: basename(file), mesh: transformMesh(mesh, pose.transform), aids };
}

/** Nests the pieces on one plate and slices it, unless `cache` has the figures. Null if they do not fit. */
export async function slicePieces(pieces: Piece[], setup: Setup, cache: string): Promise<Usage | null> {
  const { printer, process, profile } = setup;
  const hash = createHash('sha256').update(setup.name);
  for (const { mesh, aids } of pieces) hash.update(mesh.positions).update(JSON.stringify(aids));
  const path = join(cache, hash.digest('hex').slice(0, 16));
  if (existsSync(`${path}.json`)) return JSON.parse(readFileSync(`${path}.json`, 'utf8'));

  const shapes = pieces.map(({ mesh, aids }, i) => ({
    key: String(i),
    outline: outlineOf(mesh),
    clearance: clearanceFor(aids, profile),
  }));
  const search = { budget: stepBudget(0), random: createRandom(1) };
  const placements = createNester({ spacing: 1.5, strategy: 'best' }).packOne(
    shapes,
    slicer.machine(printer).bed,
    search,
  );
  if (!placements) return null;
  const objects = placements.map(({ x, y, angle }, i) => ({
    label: `PART_${i}`,
    mesh: transformMesh(pieces[i].mesh, compose(rotation([0, 0, 1], angle), translation(x, y, 0))),
    ...pieces[i].aids,
  }));
  const usage = await slicer.slice({ printer, process, objects, outputPath: `${path}.gcode`, timeoutSeconds: 3600 });
  writeFileSync(`${path}.json`, JSON.stringify(usage));
  return usage;
}
