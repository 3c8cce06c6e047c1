import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** The sub-folders of `folder` that hold STL files, each with the paths of those files. */
export function listKits(folder: string): { name: string; folder: string; files: string[] }[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => {
      const kit = join(folder, name);
      const names = readdirSync(kit, { recursive: true, encoding: 'utf8' }).filter((file) => /\.stl$/i.test(file));
      return { name, folder: kit, files: names.sort().map((file) => join(kit, file)) };
    })
    .filter((kit) => kit.files.length > 0);
}
