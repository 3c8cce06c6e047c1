import { readdirSync } from 'node:fs';
import { join } from 'node:path';

export type Kit = { name: string; folder: string; files: string[] };

/** The sub-folders of `folder` that hold STL files, each with the paths of those files. */
export function listKits(folder: string): Kit[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => {
      const kit = join(folder, name);
      const names = readdirSync(kit, { recursive: true, encoding: 'utf8' }).filter((file) => /\.stl$/i.test(file));
      return { name, folder: kit, files: names.sort().map((file) => join(kit, file)) };
    })
    .filter((kit) => kit.files.length > 0);
}

/** The kits of `named`, a list with commas. Without it the usual ones, or every kit of a folder that lacks those. */
export function chooseKits(folder: string, named: string | undefined, usual: string[]): Kit[] {
  const kits = listKits(folder);
  const find = (name: string): Kit | undefined => kits.find((kit) => kit.name === name);
  if (kits.length === 0) throw new Error(`${folder} has no sub-folder of STL files.`);
  if (named === undefined && !usual.every(find)) return kits;
  return (named?.split(',') ?? usual).map((name) => {
    const kit = find(name);
    if (!kit) throw new Error(`${folder} has no kit named ${name}.`);
    return kit;
  });
}
