import { InputError } from '../../common/errors.js';
import { checkTriangles, checkVertices, MEGABYTE, pastLimit } from '../limits.js';
import type { ModelLimits } from '../model.js';
import { excerpt, formatCount } from '../wording.js';
import { openZip, type ZipEntry } from '../zip.js';
import { damaged3mf, textOf, visitXml } from './xml.js';

/** The archive of a 3MF, with a running count of what has been read from it. */
export interface Container {
  /** The main model's path. Paths are in the form that `partPath` gives. */
  rootPath: string;
  entries: ReadonlyMap<string, ZipEntry>;
  limits: ModelLimits;
  /** Each counts one more against the limits. A record is anything that costs a JavaScript object. */
  addVertex(): void;
  addTriangle(): void;
  addRecord(): void;
}

const USUAL_ROOT = '3d/3dmodel.model';
/** Settings are read whole, so there is a cap; real ones have a few hundred kilobytes. */
const LARGEST_SETTINGS = 32 * MEGABYTE;
/** A record takes about as much memory as this many triangles. */
const TRIANGLES_PER_RECORD = 40;
/** Allowed however low the triangle limit is set. */
const LEAST_RECORDS = 10_000;

/** The form in which paths inside the archive are compared: decoded, in small letters and from the top. */
export function partPath(path: string): string {
  const decoded = path.replace(/(%[\da-f]{2})+/gi, (codes) => Buffer.from(codes.replaceAll('%', ''), 'hex').toString());
  return decoded.replace(/^\.?\/+/, '').toLowerCase();
}

/** Refuses more objects, components and settings than the triangle limit leaves memory for. */
export function checkRecords(count: number, limits: ModelLimits): void {
  const most = Math.max(LEAST_RECORDS, Math.floor(limits.triangles / TRIANGLES_PER_RECORD));
  if (count <= most) return;
  throw pastLimit(
    'triangles',
    `The 3MF has more than ${formatCount(most)} objects, components and settings`,
    'Split it',
  );
}

export async function openContainer(bytes: Uint8Array, limits: ModelLimits): Promise<Container> {
  const entries = new Map(openZip(bytes, limits).map((entry) => [partPath(entry.name), entry]));
  let vertices = 0;
  let triangles = 0;
  let records = 0;
  return {
    rootPath: await findRoot(entries),
    entries,
    limits,
    addVertex: () => checkVertices(++vertices, limits),
    addTriangle: () => checkTriangles(++triangles, limits),
    addRecord: () => checkRecords(++records, limits),
  };
}

/** The text of a file of settings; empty if there is no such entry. */
export async function settingsText(entry: ZipEntry | undefined): Promise<string> {
  if (!entry) return '';
  if (entry.size > LARGEST_SETTINGS) throw damaged3mf(`${excerpt(entry.name)} is too large to be settings`);
  let text = '';
  for await (const piece of textOf(entry)) text += piece;
  return text;
}

async function findRoot(entries: ReadonlyMap<string, ZipEntry>): Promise<string> {
  const relationships = entries.get('_rels/.rels');
  let named: string | undefined;
  if (relationships) {
    await visitXml(relationships, {
      open(_, { Type, Target }) {
        if (Type?.endsWith('/3dmodel') && Target) named ??= partPath(Target);
      },
    });
  }
  if (named !== undefined) return named;
  if (entries.has(USUAL_ROOT)) return USUAL_ROOT;
  throw new InputError('The file is a ZIP archive, not a model. If it has models in it, rename it to end in .zip.');
}
