// Analyses one file in a process of its own, so that the peak memory is that file's, and prints the figures as JSON.
import { readFile } from 'node:fs/promises';
import { farmSchema } from '../src/config/schema.js';
import { measurePart } from '../src/estimate/features.js';
import { readModel } from '../src/mesh/read-model.js';
import { transformMesh } from '../src/mesh/transform.js';
import { outlineOf } from '../src/nest/outline.js';
import { orientPart } from '../src/orient/orient.js';

export interface Figures {
  triangles: number;
  /** CPU seconds of reading, orienting, outlining and measuring. */
  stages: number[];
  wallSeconds: number;
  readMegabytes: number;
  peakMegabytes: number;
}

const { limits, orient } = farmSchema.parse({});
const stages: number[] = [];
const peakMegabytes = (): number => process.resourceUsage().maxRSS / 1024;

async function timed<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  stages.push((user + system) / 1e6);
  return result;
}

const path = process.argv[2];
const began = performance.now();
const [{ mesh }] = await timed(async () => readModel(await readFile(path), path, limits));
const readMegabytes = peakMegabytes();
const posed = await timed(() => {
  const { pose } = orientPart(mesh, { mode: 'always', strategy: 'best', weights: orient.weights, beds: [] });
  return transformMesh(mesh, pose.transform);
});
await timed(() => outlineOf(posed));
await timed(() => measurePart(posed));
const wallSeconds = (performance.now() - began) / 1000;
const figures: Figures = {
  triangles: mesh.indices.length / 3,
  stages,
  wallSeconds,
  readMegabytes,
  peakMegabytes: peakMegabytes(),
};
console.log(JSON.stringify(figures));
