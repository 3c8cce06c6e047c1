import { readFileSync } from 'node:fs';
import { createRandom } from '../../src/common/random.js';
import type { Mesh } from '../../src/mesh/mesh.js';
import { readStl } from '../../src/mesh/read-stl.js';
import { createCatalogue } from '../../src/nest/catalogue.js';
import { createFill } from '../../src/nest/fill.js';
import { COLUMN, FAR, ROW } from '../../src/nest/footprint.js';
import { lowestPosition, occupy } from '../../src/nest/free-space.js';
import { createNester } from '../../src/nest/nester.js';
import { outlineOf } from '../../src/nest/outline.js';
import type { Bed, Shape } from '../../src/nest/types.js';
import { listKits } from '../support/kits.js';
import { printTable } from '../support/table.js';
import { measureCall } from './measure.js';
import type { Setting } from './plans.js';
import { quadtreeOf, treeOf, treesMeet } from './quadtree.js';

const BED: Bed = { shape: 'rectangle', width: 300, depth: 240, height: 250, margin: 10, border: 0, keepOut: [] };
const SPACING = 1.5;
/** The side of the quadtree that holds that bed, in pixels. */
const PLATE_PIXELS = 1024;

const milliseconds = (seconds: number): string => (seconds * 1000).toFixed(seconds < 0.01 ? 2 : 0);

function kitsOf({ kitsFolder, jobs }: Setting): { name: string; meshes: Mesh[] }[] {
  return listKits(kitsFolder)
    .filter(({ name }) => jobs.some(({ kit }) => kit === name))
    .map(({ name, files }) => ({ name, meshes: files.map((file) => readStl(readFileSync(file)).mesh) }));
}

const shapesOf = (meshes: Mesh[]): Shape[] =>
  meshes.map((mesh, i) => ({ key: String(i), outline: outlineOf(mesh), clearance: 0 }));

/** A torus with a rough skin, like a scan: its silhouette is full of small folds. */
function roughTorus(triangles: number): Mesh {
  const side = Math.round(Math.sqrt(triangles / 2));
  const random = createRandom(1);
  const positions = new Float32Array(3 * side * side);
  const indices = new Uint32Array(6 * side * side);
  for (let i = 0; i < side * side; i++) {
    const [u, v] = [Math.floor(i / side), i % side];
    const [around, across, thickness] = [(2 * Math.PI * u) / side, (2 * Math.PI * v) / side, 25 + 0.1 * random()];
    const radius = 70 + thickness * Math.cos(across);
    positions.set([radius * Math.cos(around), radius * Math.sin(around), thickness * Math.sin(across)], 3 * i);
    const at = (du: number, dv: number): number => ((u + du) % side) * side + ((v + dv) % side);
    indices.set([i, at(1, 0), at(1, 1), i, at(1, 1), at(0, 1)], 6 * i);
  }
  return { positions, indices };
}

/** The time to make outlines, and their size. */
export function outlineTable(setting: Setting): void {
  const rows = [...kitsOf(setting), { name: 'rough torus', meshes: [roughTorus(5e6)] }].map(({ name, meshes }) => {
    const { result, cpuSeconds } = measureCall(() => meshes.map(outlineOf));
    const triangles = meshes.reduce((sum, { indices }) => sum + indices.length / 3, 0);
    const kilobytes = JSON.stringify(result).length / 1000 / meshes.length;
    return [name, meshes.length, triangles, milliseconds(cpuSeconds), kilobytes.toFixed(1)];
  });
  printTable('Outlines', ['Kit', 'Meshes', 'Triangles', 'CPU ms', 'JSON kB a part'], rows);
}

/** The same bottom-left searches, on a plate that holds every other part of a kit, with runs and with quadtrees. */
export function structureTable(setting: Setting): void {
  const rows = kitsOf(setting).map(({ name, meshes }) => {
    const stage = createCatalogue({ spacing: SPACING, anyAngle: false, maxBytes: Infinity }).stageOf(BED);
    const kinds = shapesOf(meshes).map(stage.kindOf);
    const fill = createFill(stage);
    for (const kind of kinds.filter((_, i) => i % 2 === 0)) fill.add(kind);
    const stances = kinds.flatMap((kind, i) => (i % 2 === 1 ? (kind.stance(0) ?? []) : []));
    const space = stage.empty.slice();
    for (const piece of fill.pieces) occupy(space, piece);
    const plate = treeOf(fill.pieces, PLATE_PIXELS);
    const trees = stances.map(({ footprint }) => quadtreeOf(footprint));

    const byRuns = (): number => stances.filter((stance) => lowestPosition(space, stance, 0, FAR)).length;
    const byTrees = (): number =>
      stances.filter(({ minX, maxX, minY, maxY }, i) => {
        for (let y = minY; y <= maxY; y++) {
          for (let x = Math.ceil((minX * COLUMN) / ROW); x * ROW <= maxX * COLUMN; x++) {
            if (!treesMeet(plate, PLATE_PIXELS, trees[i].tree, trees[i].size, x, y)) return true;
          }
        }
        return false;
      }).length;
    const timed = (search: () => number, times: number): (string | number)[] => {
      const found = search();
      const { cpuSeconds } = measureCall(() => Array.from({ length: times }, search));
      return [found, milliseconds(cpuSeconds / times)];
    };
    return [name, stances.length, ...timed(byRuns, 200), ...timed(byTrees, 2)];
  });
  const header = ['Kit', 'Searches', 'Runs: found', 'Runs: CPU ms', 'Quadtrees: found', 'Quadtrees: CPU ms'];
  printTable('Runs against region quadtrees', header, rows);
}

/** What a scheduler asks of one nester: 500 different parts, offered to 200 printers with 10 sizes of bed. */
export function callsTable(setting: Setting): void {
  const known = kitsOf(setting).flatMap(({ meshes }) => shapesOf(meshes));
  const shapes = Array.from({ length: 500 }, (_, i) => ({ ...known[i % known.length], key: `part ${i}` }));
  const beds = Array.from({ length: 200 }, (_, i) => ({ ...BED, width: 210 + 10 * (i % 10) }));
  const nester = createNester({ spacing: SPACING, strategy: 'best' });
  const fits = (): boolean[] => beds.flatMap((bed) => shapes.map((shape) => nester.fits(shape, bed)));
  const adds = (): boolean[] =>
    beds.flatMap((bed, i) => {
      const plate = nester.openPlate(bed);
      return shapes.slice(2 * i, 2 * i + 100).map((shape) => plate.add(shape));
    });
  const rounds = { '`fits`, first time': fits, '`fits`, again': fits, '`add`, 100 offers a plate': adds };
  const rows = Object.entries(rounds).map(([name, calls]) => {
    const { result, cpuSeconds } = measureCall(calls);
    return [name, result.length, result.filter(Boolean).length, milliseconds(cpuSeconds)];
  });
  printTable('Calls from a scheduler', ['Call', 'Calls', 'Answered yes', 'CPU ms'], rows);
}
