import { mkdir, rm } from 'node:fs/promises';
import { InputError } from '../../src/common/errors.js';
import { box } from '../../src/mesh/solids.js';
import { transformMesh, translation } from '../../src/mesh/transform.js';
import type { Engine, EngineJob } from './engine.js';
import { SliceError, SliceTimeout } from './errors.js';

const SIDE = 5;

/**
 * Engines word their failures as they please, so the cause is found by trial: if a small cube fails too,
 * the settings are at fault, and no part should be held for it.
 */
export async function blame(failure: SliceError, engine: Engine, job: EngineJob): Promise<unknown> {
  const { width, depth } = engine.hardware;
  const mesh = transformMesh(box(SIDE, SIDE, SIDE), translation((width - SIDE) / 2, (depth - SIDE) / 2, 0));
  await rm(job.folder, { recursive: true, force: true });
  await mkdir(job.folder, { mode: 0o700 });
  try {
    await engine.slice({ ...job, objects: [{ label: 'CUBE', mesh, supports: false, brim: false }] });
    return failure;
  } catch (error) {
    if (error instanceof SliceTimeout) return failure;
    if (!(error instanceof SliceError)) return error;
    return new InputError(`Not even a test cube slices with this printer's settings. ${error.message}`);
  }
}
