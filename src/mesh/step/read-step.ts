import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { codeOf, InputError } from '../../common/errors.js';
import { siblingScript } from '../../common/paths.js';
import type { Drawing } from '../drawing.js';
import { checkTriangles, pastLimit } from '../limits.js';
import { mend } from '../mend/mend.js';
import { mergeMeshes } from '../mesh.js';
import type { ModelLimits } from '../model.js';
import { plainText } from '../scanner.js';
import { IDENTITY } from '../transform.js';
import { counted } from '../wording.js';
import type { StepAnswer, StepRequest } from './occt-worker.js';

const DEFAULT_SECONDS = 300;
const REMEDY = 'Export it again, or export the part as 3MF or STL';

declare const WebAssembly: { compile(bytes: Uint8Array): Promise<object> };

/** Kept between files: compiling costs more than meshing a small part. */
let compiled: object | undefined;

/** Turns a STEP file into one part through OpenCascade, which is loaded only now. */
export async function readStep(bytes: Uint8Array, limits: ModelLimits): Promise<Drawing> {
  const text = plainText(bytes);
  if (Buffer.from(text.buffer, text.byteOffset, text.length).lastIndexOf('END-ISO-10303-21') < 0) {
    throw new InputError('The STEP file is cut off: its closing line is missing. Copy, download or export it again.');
  }
  compiled ??= await WebAssembly.compile(
    await readFile(createRequire(import.meta.url).resolve('occt-import-js/dist/occt-import-js.wasm')),
  );
  // A copy, because a view would take its whole buffer to the worker.
  const request = { bytes: new Uint8Array(text), mostTriangles: limits.triangles, compiled };
  const answer = await askOpenCascade(request, limits.stepSeconds ?? DEFAULT_SECONDS);
  checkTriangles(answer.triangles, limits);
  if (answer.triangles === 0) {
    throw new InputError(`The STEP file ${answer.hasErrors ? 'is damaged' : 'holds no solid'}. ${REMEDY}.`);
  }
  const { mesh, notes, wasOpen } = mend(mergeMeshes(answer.bodies));
  const objections: string[] = [];
  if (answer.hasErrors || (answer.lostFaces > 0 && wasOpen)) {
    const what = answer.hasErrors ? 'Some of the STEP file' : `${counted(answer.lostFaces, 'face')} of the STEP file`;
    objections.push(`${what} could not be read, so the model may be incomplete. ${REMEDY}.`);
  }
  if (answer.components > 1) {
    objections.push(
      `It is an assembly of ${answer.components} components, which would be printed as one piece, as assembled. ` +
        'Release it to print it so, or export each component as a file of its own.',
    );
  } else if (answer.bodies.length > 1)
    notes.push(`Kept the file's ${answer.bodies.length} bodies together as one part.`);
  return { items: [{ mesh, transform: IDENTITY, copies: 1, notes, objections }], statedScale: 1 };
}

async function askOpenCascade(request: StepRequest, seconds: number): Promise<StepAnswer> {
  const { path, execArgv } = siblingScript(import.meta.url, 'occt-worker');
  const worker = new Worker(path, { workerData: request, execArgv });
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<StepAnswer>((resolve, reject) => {
      const tooSlow = pastLimit(
        'stepSeconds',
        `The STEP file was not meshed within ${seconds} s`,
        'Export it as 3MF or STL',
      );
      const failed = new InputError(`The STEP file is damaged, or too intricate to mesh. ${REMEDY}.`);
      timer = setTimeout(() => reject(tooSlow), 1000 * seconds);
      worker.once('message', resolve);
      // A broken installation is not the file's fault.
      worker.on('error', (error) => reject(codeOf(error)?.endsWith('MODULE_NOT_FOUND') ? error : failed));
      worker.once('exit', () => reject(failed));
    });
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}
