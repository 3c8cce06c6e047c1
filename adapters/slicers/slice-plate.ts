import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, mkdtemp, open, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../../src/common/errors.js';
import type { Usage } from '../../src/estimate/profile.js';
import type { Machine, SliceRequest } from '../../src/farm/ports/slicer.js';
import { createGcodeCheck, type Fault } from '../../src/gcode/check.js';
import type { Firmware } from '../../src/gcode/ending.js';
import { createFinisher } from '../../src/gcode/finish.js';
import { lineBatches } from '../../src/gcode/lines.js';
import { thumbnailLines } from '../../src/gcode/thumbnail.js';
import { blame } from './blame.js';
import type { Engine, RawGcode } from './engine.js';
import { SliceError, SliceTimeout } from './errors.js';

/** Faults named in one message; a plate of a hundred like copies would repeat itself. */
const FAULTS_SHOWN = 4;

function firmwareOf({ printer }: SliceRequest, engine: Engine, machine: Machine): Firmware {
  const isKlipper =
    printer.host?.type === 'moonraker' || machine.objectLabels === 'klipper' || engine.hardware.isKlipper;
  return printer.slicer.firmware ?? (isKlipper ? 'klipper' : 'marlin');
}

/** Streams the engine's output to `path`, finished, and checks exactly the lines that are written. */
async function finish(
  raw: RawGcode,
  path: string,
  request: SliceRequest,
  engine: Engine,
  machine: Machine,
): Promise<Fault[]> {
  const { printer, objects } = request;
  const { origin, obstacles, hasHeatedBed } = engine.hardware;
  const check = createGcodeCheck({
    ...machine,
    // Crossing the purge line harms nothing; hitting a clip does.
    bed: { ...machine.bed, keepOut: [...obstacles, ...printer.bed.keepOut] },
    origin,
    objects,
    lift: raw.lift,
    layerHeight: raw.layerHeight,
    lineWidth: engine.profile(request.process).lineWidth,
  });
  let pending = '';
  const finisher = createFinisher(
    {
      labels: { style: machine.objectLabels, objects, origin },
      ending: { firmware: firmwareOf(request, engine, machine), hasHeatedBed, eject: printer.eject },
      header: [...raw.header, ...thumbnailLines(objects.map(({ mesh }) => mesh))],
    },
    (line) => {
      check.read(line);
      pending += `${line}\n`;
    },
  );
  const write = raw.edit(finisher.write);
  const file = await open(path, 'w');
  try {
    for await (const lines of lineBatches(createReadStream(raw.path, { highWaterMark: 1 << 18 }))) {
      request.signal?.throwIfAborted();
      for (const line of lines) write(line);
      await file.appendFile(pending);
      pending = '';
    }
    finisher.end();
    await file.appendFile(pending);
    // After a power cut, a file under the final name must be whole.
    await file.sync();
  } finally {
    await file.close();
  }
  return check.faults();
}

function refusal(faults: readonly Fault[]): Error {
  const ofSettings = faults.filter(({ cause }) => cause === 'settings');
  const messages = (ofSettings.length > 0 ? ofSettings : faults).map(({ message }) => message);
  const more = messages.length > FAULTS_SHOWN ? ` There are ${messages.length - FAULTS_SHOWN} more faults.` : '';
  const text = messages.slice(0, FAULTS_SHOWN).join(' ') + more;
  return ofSettings.length > 0 ? new InputError(text) : new SliceError(text);
}

function checkObjects({ objects }: SliceRequest): void {
  const labels = new Set(objects.map(({ label }) => label));
  // Labels become file names and firmware commands. NONMESH is the embedded engine's word for no object.
  const isSound = [...labels].every((label) => /^[A-Z0-9_]{1,200}$/.test(label) && label !== 'NONMESH');
  if (!isSound || labels.size !== objects.length || labels.size === 0) {
    throw new TypeError('A plate needs objects with unique labels made of A-Z, 0-9 and "_".');
  }
  const broken = objects.find(({ mesh }) => mesh.indices.length === 0 || !mesh.positions.every(Number.isFinite));
  if (broken) throw new SliceError(`${broken.label} has no shape to slice.`);
}

/** Slices, finishes and checks a plate. Only a file that passes gets the requested name. */
export async function slicePlate(request: SliceRequest, engine: Engine, machine: Machine): Promise<Usage> {
  const { process, objects, outputPath, signal } = request;
  checkObjects(request);
  await mkdir(dirname(outputPath), { recursive: true });
  const deadline = performance.now() + request.timeoutSeconds * 1000;

  async function attempt(allowSkirt: boolean): Promise<Usage> {
    const folder = await mkdtemp(join(tmpdir(), 'plateherd-slice-'));
    const draft = `${outputPath}.${randomUUID().slice(0, 8)}.part`;
    try {
      const timeoutSeconds = Math.max(0, deadline - performance.now()) / 1000;
      const job = { process, objects, allowSkirt, folder, timeoutSeconds, signal };
      const raw = await engine.slice(job).catch(async (error) => {
        throw error instanceof SliceError && !(error instanceof SliceTimeout) ? await blame(error, engine, job) : error;
      });
      const faults = await finish(raw, draft, request, engine, machine);
      // A skirt goes round the whole plate, so it can cross a clip that every part avoids.
      if (allowSkirt && faults.length > 0 && faults.every(({ cause }) => cause === 'skirt'))
        return await attempt(false);
      if (faults.length > 0) throw refusal(faults);
      await rename(draft, outputPath);
      return raw.usage;
    } finally {
      await Promise.all([rm(folder, { recursive: true, force: true, maxRetries: 3 }), rm(draft, { force: true })]);
    }
  }

  return attempt(true);
}
