import { InputError } from '../common/errors.js';
import { plainText } from './scanner.js';
import { isExactBinaryStl } from './stl/binary.js';
import { isZip } from './zip.js';

export type Format = 'binary-stl' | 'ascii-stl' | '3mf' | 'obj' | 'step';

/** Enough to get past a long name or comment. */
const HEAD_BYTES = 4096;
const SEND_MODEL = 'Send the model as STL, 3MF, OBJ or STEP';
const DOWNLOAD = "Download it again with the site's own download button";

/** What people send by mistake: how it begins, what it is and what to do. */
const MISTAKES: [pattern: RegExp, what: string, remedy: string][] = [
  [/^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|script|!--)/i, 'a web page (HTML)', DOWNLOAD],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the real file with "git lfs pull" or the download button'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP)/s, 'a picture', SEND_MODEL],
  [/^%PDF-/, 'a PDF document', SEND_MODEL],
  [/^(Rar!|7z\xbc\xaf|.\x8b[\b])/s, 'a compressed archive', 'Unpack it and send the models in it'],
  [/^(ply\r?\n|glTF|BLENDER|Kaydara FBX)/, 'a mesh in a format that is not supported', SEND_MODEL],
];

export function notAModel(): InputError {
  return new InputError('The file is not a model: it is not STL, 3MF, OBJ or STEP. Export or download it again.');
}

/** The format of a model file, by its content before its name. Throws an InputError for what is plainly no model. */
export function sniffFormat(bytes: Uint8Array, name: string): Format {
  if (bytes.length === 0) throw new InputError('The file is empty. Copy, download or export it again.');
  if (isExactBinaryStl(bytes)) return 'binary-stl';
  if (isZip(bytes)) return '3mf';
  const head = Buffer.from(plainText(bytes.subarray(0, HEAD_BYTES))).toString('latin1');
  const mistake = MISTAKES.find(([pattern]) => pattern.test(head));
  if (mistake) throw new InputError(`The file is ${mistake[1]}, not a model. ${mistake[2]}.`);
  // The count in a binary STL's header always has a zero byte.
  const isText = !head.slice(0, 84).includes('\0');
  if (/\bloop\s+vertex\s/i.test(head.slice(isText ? 0 : 84))) return 'ascii-stl';
  if (isText && /^\s*(solid|facet)/i.test(head)) return 'ascii-stl';
  if (isText && head.includes('ISO-10303-21')) return 'step';
  if (isText && (/\.obj$/i.test(name) || /^v\s+[-+.\d]/m.test(head))) return 'obj';
  if (/\.(3mf|obj|ste?p)$/i.test(name) || (isText && /^[\s -~]*$/.test(head))) {
    throw notAModel();
  }
  return 'binary-stl';
}
