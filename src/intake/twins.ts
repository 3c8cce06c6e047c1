import { posix } from 'node:path';
import type { ModelLimits } from '../mesh/model.js';
import { isModelName } from '../mesh/read-model.js';
import { foldName, kindOf, lettersOf, stemOf } from './file-kinds.js';
import type { Found } from './gather.js';
import { namesInProject } from './project-names.js';
import { quantityInName } from './quantity-in-name.js';

/** Best first: a plain mesh is what the designer printed, a project brings settings, and STEP must be meshed. */
const FORMATS = ['stl', '3mf', 'obj', 'step', 'gcode'];
/** Folders that sort the same parts by format. */
const FORMAT_FOLDER =
  /^(stls?|3mfs?|objs?|steps?|stp|b?gcodes?|cad|sources?|models?|meshes|print|projects?|sliced)?(files?)?$/;
/** What designers call the file that shows all the parts together. */
const WHOLE_KIT = /(?<![a-z])(all|assembly|assembled|assy|complete|full|project|build ?plate|plate ?\d+)(?![a-z])/;

/** What Printables and Thingiverse append to a design's title to name its archive. */
const DOWNLOAD_SUFFIX = /(modelfiles|\d{4,})$/;

export interface Twins {
  /** The files to print. */
  kept: Found[];
  /** Questions by name, for kept files that may repeat others. */
  holds: Map<string, string>;
  notes: string[];
}

/** Files that must stay: those that a sheet names, and those that the order already has. */
export interface Pinned {
  isNamed(file: Found): boolean;
  isTaken(file: Found): boolean;
}

function formatOf(file: Found): string {
  if (kindOf(file.name) === 'gcode') return 'gcode';
  return posix.extname(file.name).slice(1).toLowerCase().replace('stp', 'step');
}

function rankOf(file: Found): number {
  return FORMATS.indexOf(formatOf(file));
}

function isFormatFolder(folder: string): boolean {
  return FORMAT_FOLDER.test(lettersOf(folder));
}

/** The same for one part in every format. */
function partKey(file: Found): string {
  const folders = file.name.split('/').slice(0, -1);
  const stem = foldName(quantityInName(stemOf(file.name)).rest).replace(/[\s_-]+/g, '_');
  return [...folders.filter((folder) => !isFormatFolder(folder)), stem].join('/');
}

function groupBy(files: Found[], keyOf: (file: Found) => string): Found[][] {
  const groups = new Map<string, Found[]>();
  for (const file of files) {
    const key = keyOf(file);
    if (!groups.get(key)?.push(file)) groups.set(key, [file]);
  }
  return [...groups.values()];
}

function chooseFormat(group: Found[], { isNamed, isTaken }: Pinned): Found[] {
  const pinned = [group.filter(isTaken), group.filter(isNamed)];
  const [taken, named] = pinned.map((files) => files.map(formatOf));
  const formats = taken.every((format) => named.includes(format)) ? named : taken;
  if (formats.length > 0) return group.filter((file) => formats.includes(formatOf(file)));
  const best = Math.min(...group.map(rankOf));
  return group.filter((file) => rankOf(file) === best);
}

/** Whether a file is named like the whole kit, or is a project whose objects are named like these parts. */
async function mayRepeat(file: Found, parts: Set<string>, limits: ModelLimits): Promise<boolean> {
  const stem = stemOf(file.name);
  if (WHOLE_KIT.test(foldName(stem).replace(/[_-]/g, ' '))) return true;
  if (file.archive && lettersOf(stemOf(file.archive)).replace(DOWNLOAD_SUFFIX, '') === lettersOf(stem)) return true;
  if (formatOf(file) !== '3mf') return false;
  const names = await namesInProject(file.path, limits);
  return names.some((name) => parts.has(lettersOf(isModelName(name) ? stemOf(name.replaceAll('\\', '/')) : name)));
}

/** Keeps one format of each part, and leaves out G-code that was sliced from the models beside it. */
export async function dropTwins(files: Found[], pinned: Pinned, limits: ModelLimits): Promise<Twins> {
  const chosen = new Set(groupBy(files, partKey).flatMap((group) => chooseFormat(group, pinned)));
  const holds = new Map<string, string>();
  for (const neighbours of groupBy(files, (file) => file.archive ?? '')) {
    const models = neighbours.filter((file) => chosen.has(file) && formatOf(file) !== 'gcode');
    if (models.length === 0) continue;
    const best = models.reduce((one, other) => (rankOf(other) < rankOf(one) ? other : one));
    const bestRank = rankOf(best);
    const plainest = new Set(
      models.filter((model) => rankOf(model) === bestRank).map(({ name }) => lettersOf(stemOf(name))),
    );
    const modelKeys = models.map((model) => `${partKey(model)}_`);
    for (const file of neighbours) {
      if (!chosen.has(file) || rankOf(file) === bestRank || pinned.isNamed(file)) continue;
      const sortedApart =
        posix.dirname(file.name) !== posix.dirname(best.name) && file.name.split('/').slice(1, -1).some(isFormatFolder);
      if (formatOf(file) === 'gcode') {
        const key = partKey(file);
        const repeats = file.archive !== undefined || sortedApart || modelKeys.some((model) => key.startsWith(model));
        if (repeats && !pinned.isTaken(file)) chosen.delete(file);
      } else if (sortedApart || (await mayRepeat(file, plainest, limits))) {
        const format = formatOf(best).toUpperCase();
        holds.set(file.name, `It may hold the same parts as the ${format} files beside it. Is it wanted as well?`);
      }
    }
  }
  const notes = files
    .filter((file) => !chosen.has(file))
    .map(
      (file) =>
        `${posix.basename(file.name)} is passed over as another form of a part in this order. To print it too, drop it by itself.`,
    );
  return { kept: files.filter((file) => chosen.has(file)), holds, notes };
}
