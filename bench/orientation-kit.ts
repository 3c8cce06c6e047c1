import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Mesh } from '../src/mesh/mesh.js';
import { readStl } from '../src/mesh/read-stl.js';
import type { Transform } from '../src/mesh/transform.js';
import type { Kit } from './support/kits.js';

/** The kits whose designers exported every part as it should print. */
export const LAID_KITS = ['prusa-mk3s', 'voron-0', 'klicky-probe'];

export interface Verdict {
  same: number;
  asGood: number;
  /** The names of the parts whose pose is worse than the designer's. */
  worse: string[];
}

/** A kit as published and as the referee tumbled it. */
export interface TumbledKit {
  name: string;
  published: Mesh[];
  tumbled: Mesh[];
  /** Has the referee score one transform for each tumbled part. */
  judge(transforms: Transform[]): Verdict;
}

const meshAt = (path: string): Mesh => readStl(readFileSync(path)).mesh;

/** Tumbles the kits with the referee that lies beside their folder. */
export function tumbleKits(folder: string, kits: Kit[], seed: number): TumbledKit[] {
  const referee = (...words: string[]): string =>
    execFileSync(process.execPath, [join(folder, '..', 'referee', 'orientation.mjs'), ...words], { encoding: 'utf8' });
  const scratch = mkdtempSync(join(tmpdir(), 'plateherd-orientation-'));
  process.once('exit', () => rmSync(scratch, { recursive: true }));
  return kits.map((kit) => {
    const out = mkdtempSync(join(scratch, 'kit-'));
    referee('tumble', kit.folder, out, String(seed));
    const files = kit.files.map((_, index) => join(out, `part-${index}.stl`));
    const judge = (transforms: Transform[]): Verdict => {
      const parts = transforms.map((transform, index) => ({ file: basename(files[index]), transform }));
      writeFileSync(join(out, 'plan.json'), JSON.stringify({ printers: [{ plates: [{ parts }] }] }));
      const lines = referee('score', kit.folder, out).trim().split('\n');
      const { same, asGood } = JSON.parse(lines.pop() ?? '') as Verdict;
      return { same, asGood, worse: lines.map((line) => line.split(':')[0]) };
    };
    return { name: kit.name, published: kit.files.map(meshAt), tumbled: files.map(meshAt), judge };
  });
}

/** The result of some work, and the CPU milliseconds that it took on all threads, compiling and collecting included. */
export function timed<Result>(work: () => Result): [result: Result, milliseconds: number] {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1000];
}
