import { posix } from 'node:path';
import { foldName, isWork, lettersOf, stemOf } from '../file-kinds.js';
import { quantityInName } from '../quantity-in-name.js';

/** What a row's file cell refers to. */
export interface Match {
  names: string[];
  /** `exact` has the extension, `stem` lacks it, and `group` is a folder or archive with all that is in it. */
  by: 'exact' | 'stem' | 'group';
}

/** A row's file cell as a path: forward slashes, no leading `./`, no closing slash. */
export function rowPath(cell: string): string {
  return foldName(cell)
    .split(/[\\/]/)
    .map((part) => part.trim())
    .filter((part) => part !== '' && part !== '.')
    .join('/');
}

function withoutExtension(path: string): string {
  return isWork(path) ? path.slice(0, -posix.extname(path).length) : path;
}

/** Forgives spaces for underscores, a quantity in the name and a browser's `(1)`. */
function loosely(path: string): string {
  const extension = isWork(path) ? posix.extname(path) : '';
  const stem = extension ? stemOf(path) : posix.basename(path);
  // Between digits a mark is part of the name: spacer_1.5 is not spacer_15.
  const pieces = quantityInName(stem).rest.split(/(?<=\d)[^\p{L}\p{N}]+(?=\d)/u);
  return (pieces.map(lettersOf).join('.') || stem) + extension;
}

/** Whether two names both give a count, and not the same one, as `clip_x2` and `clip_x4` do. */
function differInCount(one: string, other: string): boolean {
  const [left, right] = [one, other].map((path) => quantityInName(withoutExtension(posix.basename(path))).quantity);
  return left !== undefined && right !== undefined && left !== right;
}

/** Finds the files that a row names among `names`, which are relative to the sheet's folder. */
export function createMatcher(names: string[]): (cell: string) => Match | undefined {
  const index = new Map<string, Set<string>>();
  for (const name of names) {
    const file = (kind: string, key: string): void => {
      index.set(`${kind}:${key}`, (index.get(`${kind}:${key}`) ?? new Set<string>()).add(name));
    };
    const parts = rowPath(name).split('/');
    const path = parts.join('/');
    file('whole', path);
    file('wholeStem', withoutExtension(path));
    file('loose', loosely(path));
    file('looseStem', withoutExtension(loosely(path)));
    for (let at = 0; at < parts.length; at++) {
      file('ending', parts.slice(at).join('/'));
      file('endingStem', withoutExtension(parts.slice(at).join('/')));
      if (at > 0) file('group', parts.slice(0, at).join('/'));
      if (at > 0) file('group', withoutExtension(parts.slice(0, at).join('/')));
    }
  }
  return (cell) => {
    const path = rowPath(cell);
    // A path from the sender's own machine says nothing about the folders here.
    const isBare = !path.includes('/') || /^([a-z]:|[\\/~]|\.\.)/i.test(cell);
    const last = isBare ? posix.basename(path) : path;
    const attempts: [string, Match['by']][] = [
      [`whole:${path}`, 'exact'],
      [`wholeStem:${path}`, 'stem'],
      [`ending:${last}`, 'exact'],
      [`endingStem:${last}`, 'stem'],
      [`group:${path}`, 'group'],
    ];
    if (isBare) attempts.push([`loose:${loosely(path)}`, 'exact'], [`looseStem:${loosely(path)}`, 'stem']);
    for (const [key, by] of attempts) {
      const found = [...(index.get(key) ?? [])].filter(
        (name) => !key.startsWith('loose') || !differInCount(name, path),
      );
      if (found.length > 0) return { names: found, by };
    }
    return undefined;
  };
}
