import { posix } from 'node:path';
import { isModelName } from '../mesh/read-model.js';

/** What a name says that a file is. */
export type FileKind =
  | 'model'
  | 'gcode'
  | 'archive'
  | 'sheet'
  | 'workbook'
  | 'partial'
  | 'litter'
  | 'foreignArchive'
  | 'foreignModel'
  | 'table'
  | 'other';

/** Hidden files, editors' locks and backups, and what systems and NAS boxes leave in folders. */
const LITTER =
  /^\.|^~\$|~$|^(__MACOSX|(eh)?thumbs\.db|desktop\.ini|Icon\r|@eaDir|#recycle|\$RECYCLE\.BIN|lost\+found|System Volume Information)$|:Zone\.Identifier$/i;
/** The names that browsers, copy tools and editors use until a file is whole. */
const PARTIAL = /\.(crdownload|part|partial|filepart|download|opdownload|crswap|tmp|temp|!qb|!ut|aria2)$/i;
/** Hidden while they grow: rsync's `.clip.stl.Ab12Cd`, and Syncthing's and GNOME's own. */
const HIDDEN_PARTIAL = /^\.(?!_).+\.(stl|3mf|obj|ste?p|zip|b?gcode|csv|ya?ml)\.(\w{6}|tmp)$|^\.goutputstream-/i;
/** `order`, also with a number or a customer, or as a browser or file manager names a second one. */
const ORDER = String.raw`^orders?([ _(\d-][^.]*)?`;

const KINDS: [FileKind, RegExp][] = [
  ['partial', HIDDEN_PARTIAL],
  ['litter', LITTER],
  ['partial', PARTIAL],
  ['gcode', /\.(gcode|gco|g|bgcode)$/i],
  ['archive', /\.zip$/i],
  ['sheet', new RegExp(`${ORDER}(\\.(csv|tsv|ya?ml))+(\\.txt)?$`, 'i')],
  ['workbook', new RegExp(`${ORDER}\\.(xlsx?|ods|numbers)$`, 'i')],
  ['table', new RegExp(`\\.(csv|tsv|xlsx?|ods|numbers)$|${ORDER}\\.(txt|json)$`, 'i')],
  ['foreignArchive', /\.(rar|7z|tar|tgz|gz|bz2|xz)$/i],
  ['foreignModel', /\.(amf|ply|glb|gltf|fbx|dae|blend|scad|f3[dz]|fcstd|sld(prt|asm)|ipt|skp|3dm|ige?s)$/i],
];

/** The kind of a file, by the last part of its name. */
export function kindOf(name: string): FileKind {
  const base = posix.basename(name);
  return KINDS.find(([, pattern]) => pattern.test(base))?.[0] ?? (isModelName(base) ? 'model' : 'other');
}

/** Whether a file or folder is the system's rather than the user's. */
export function isLitter(name: string): boolean {
  return kindOf(name) === 'litter';
}

/** A model or G-code. */
export function isPrintable(name: string): boolean {
  return ['model', 'gcode'].includes(kindOf(name));
}

/** An order sheet, whether or not its format can be read. */
export function isSheet(name: string): boolean {
  return ['sheet', 'workbook'].includes(kindOf(name));
}

/** Something to print, or an archive that may hold some. */
export function isWork(name: string): boolean {
  return isPrintable(name) || kindOf(name) === 'archive';
}

/** The name that a partial download will have when it is whole. */
export function finishedName(name: string): string {
  return name.replace(PARTIAL, '');
}

/** Whether a partial file will be a model, archive or sheet, as far as its name tells. */
export function isPartialWork(name: string): boolean {
  if (kindOf(name) !== 'partial') return false;
  const finished = finishedName(name);
  return (
    isWork(finished) || isSheet(finished) || /\.crdownload$/i.test(name) || HIDDEN_PARTIAL.test(posix.basename(name))
  );
}

/** The last part of a name without its extension. */
export function stemOf(name: string): string {
  return posix.parse(name).name;
}

/** Makes names equal that differ only in letter case or Unicode form. */
export function foldName(name: string): string {
  return name.normalize('NFKC').toLowerCase();
}

/** Only the letters and digits of a name, for comparing what people typed. */
export function lettersOf(name: string): string {
  return foldName(name).replace(/[^\p{L}\p{M}\p{N}]/gu, '');
}

/** Why a file that is no work cannot be taken. */
export function whyNotTaken(name: string): string {
  const extension = posix.extname(name).toLowerCase();
  const kind = kindOf(name);
  if (isSheet(name)) return 'An order sheet alone has nothing to print. Put it in a folder with its models.';
  if (kind === 'table')
    return 'It is no model. If it is an order sheet, save it as order.csv or order.yaml beside its models.';
  if (kind === 'partial') return 'Its download or copy never finished. Fetch it again.';
  if (kind === 'foreignArchive') return `A ${extension} archive cannot be opened. Unpack it, or send a ZIP.`;
  if (kind === 'foreignModel') return `A ${extension} model cannot be read. Export it as STL, 3MF, OBJ or STEP.`;
  const what = extension ? `A ${extension} file` : 'A file without an extension';
  return `${what} is not a model. Send STL, 3MF, OBJ, STEP or G-code, alone or in a ZIP.`;
}
