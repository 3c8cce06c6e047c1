import { writeFileSync } from 'node:fs';
import { copyFile, rename, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { compose, IDENTITY } from '../mesh/transform.js';
import { drawPlate } from '../nest/svg.js';
import { plateStl } from '../prepare/plate.js';
import { timetable } from '../schedule/timeline.js';
import type { ScheduleInput } from '../schedule/types.js';
import type { PlateWork } from './plates.js';
import type { CopyEntry, PlanFile, PlanOptions, PlateEntry } from './types.js';

/** Writes each plate's files and then plan.json. */
export async function writePlan(
  plates: PlateWork[],
  input: ScheduleInput,
  rest: Pick<PlanFile, 'unplaced' | 'notes'>,
  options: PlanOptions,
): Promise<PlanFile> {
  const printers: PlanFile['printers'] = [];
  for (const state of input.printers) {
    const own = plates.filter((plate) => plate.state === state);
    const spans = timetable(
      input,
      state,
      own.map(({ sliced, planned }) => (sliced ?? planned).seconds),
    );
    const entries: PlateEntry[] = [];
    for (const [place, plate] of own.entries()) {
      entries.push(await writePlate(plate, (spans[place].from - input.now) / 1000, options));
    }
    printers.push({ id: state.id, plates: entries });
  }
  const ends = printers.flatMap((printer) => printer.plates).map(({ startSeconds, seconds }) => startSeconds + seconds);
  const makespanSeconds = ends.reduce((latest, end) => Math.max(latest, end), 0);
  const plan: PlanFile = { version: 1, start: new Date(input.now).toISOString(), makespanSeconds, printers, ...rest };
  // Rows of numbers stay on one line, or a transform would take fourteen.
  const text = JSON.stringify(plan, null, 2).replace(/\[\n[-+\d\s.,e]+\]/g, (row) => row.replace(/\s/g, ''));
  await writeFile(join(options.out, 'plan.json'), `${text}\n`);
  return plan;
}

async function writePlate(plate: PlateWork, startSeconds: number, { out }: PlanOptions): Promise<PlateEntry> {
  const { id, planned, parts, placed, sliced } = plate;
  const ready = placed.length === 0;
  const names = {
    model: ready ? null : `${id}.stl`,
    picture: ready ? null : `${id}.svg`,
    gcode: ready || sliced ? `${id}.gcode` : null,
  };
  // In one go: the promised write would wait for the event loop after every half megabyte.
  if (names.model) writeFileSync(join(out, names.model), plateStl(placed, plate.meshOf));
  if (names.picture) await writeFile(join(out, names.picture), pictureOf(plate));
  if (names.gcode) await (sliced ? rename : copyFile)(sliced?.path ?? parts[0].path, join(out, names.gcode));
  const { seconds, grams } = sliced ?? planned;
  return {
    id,
    ...names,
    material: planned.process.material,
    startSeconds,
    seconds,
    grams: Math.round(grams * 10) / 10,
    coverage: Math.round(planned.coverage * 1000) / 1000,
    parts: parts.map((_, position) => copyEntry(plate, position)),
  };
}

function copyEntry({ planned, parts, placed }: PlateWork, position: number): CopyEntry {
  const { path: file, model } = parts[position];
  const { seconds } = planned.copies[position];
  if (!model) return { file, transform: IDENTITY, size: [0, 0, 0], seconds };
  const { transform, supports, brim } = placed[position];
  const { name: item, size, orientation } = model.facts;
  const whole = compose(model.facts.transform, transform);
  return { file, item, transform: whole, size, seconds, supports, brim, pose: orientation.pose.reason };
}

function pictureOf({ id, state, planned, parts }: PlateWork): string {
  const copies = planned.copies.flatMap(({ placement }, position) => {
    const { path, model, demand } = parts[position];
    const label = model?.facts.name ?? basename(path).replace(/\.[^.]*$/, '');
    return placement && demand.work.kind === 'model' ? { outline: demand.work.geometry.outline, placement, label } : [];
  });
  return drawPlate({ bed: state.bed, copies, title: id });
}
