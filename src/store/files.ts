import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream, mkdirSync, readFileSync } from 'node:fs';
import { rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { flush } from '../intake/inbox/durable.js';
import { checkFileSize } from '../mesh/limits.js';
import type { Mesh } from '../mesh/mesh.js';

export const SHELVES = ['sources', 'meshes', 'gcode', 'scratch'] as const;

export type Shelf = (typeof SHELVES)[number];

/** The large things that the database points to. A file is whole, and on the disk, before its name is given out. */
export interface FileStore {
  folder: string;
  /** `name` is a shelf, or a shelf and a file on it. */
  path(name: Shelf | string): string;
  /** A fresh path on the scratch shelf. */
  scratch(): string;
  /** Keeps a copy of a file under the hash of its content. */
  addSource(path: string, maxMegabytes: number): Promise<string>;
  /** Moves a scratch file to its place. */
  keep(scratch: string, name: string): Promise<void>;
  addMesh(key: string, mesh: Mesh): Promise<void>;
  mesh(key: string): Mesh;
}

export function openFileStore(folder: string): FileStore {
  for (const shelf of SHELVES) mkdirSync(join(folder, shelf), { recursive: true });
  const path = (name: string): string => join(folder, name);
  const scratch = (): string => join(folder, 'scratch', randomUUID());

  async function keep(from: string, name: string): Promise<void> {
    await flush(from);
    await rename(from, path(name));
    await flush(dirname(path(name)));
  }

  async function add(write: (to: string) => Promise<string>): Promise<string> {
    const to = scratch();
    try {
      const name = await write(to);
      await keep(to, name);
      return name;
    } finally {
      await rm(to, { force: true });
    }
  }

  return {
    folder,
    path,
    scratch,
    keep,
    addSource: (from, maxMegabytes) =>
      add(async (to) => {
        checkFileSize((await stat(from)).size, { fileMegabytes: maxMegabytes });
        const hash = createHash('sha256');
        const input = createReadStream(from).on('data', (chunk) => hash.update(chunk));
        await pipeline(input, createWriteStream(to));
        return `sources/${hash.digest('hex').slice(0, 32)}`;
      }),
    // A mesh file is the number of coordinates as a uint32, the coordinates as float32, then the indices as uint32.
    async addMesh(key, { positions, indices }) {
      await add(async (to) => {
        await writeFile(to, [Uint32Array.of(positions.length), positions, indices]);
        return `meshes/${key}`;
      });
    },
    mesh(key) {
      const { buffer } = new Uint8Array(readFileSync(path(`meshes/${key}`)));
      const count = new Uint32Array(buffer, 0, 1)[0];
      return { positions: new Float32Array(buffer, 4, count), indices: new Uint32Array(buffer, 4 + 4 * count) };
    },
  };
}
