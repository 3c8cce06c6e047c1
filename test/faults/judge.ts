import type { EndRecord, StartRecord } from '../../adapters/printers/simulated/index.js';
import { objectLabel } from '../../src/prepare/plate.js';

export interface Evidence {
  machines: {
    id: string;
    record: { starts: StartRecord[]; ends: EndRecord[] };
    late: Set<object>;
    traceless: Set<object>;
  }[];
  dropped: { file: string; quantity: number }[];
  /** The names of the files under `accepted`. */
  shelved: string[];
  /** What the operator did with the parts. */
  kept: Map<number, number[]>;
  writtenOff: Set<number>;
  /** What the daemon says at the end, which is on trial. `counted` are the jobs with a copy that it counts as good. */
  claims: {
    parts: { file: string; quantity: number; done: number }[];
    jobs: { id: number; state: string; asks: boolean }[];
    counted: Set<number>;
  };
}

export interface Ruling {
  violations: string[];
  /** Harm that no daemon could have known of or prevented. It is reported, never hidden. */
  unknowable: string[];
  plates: number;
  copies: number;
}

/** The job in a file's name on a host; NaN for somebody else's file. */
export const jobOf = (file: string): number => Number(/^plateherd-(\d+)-/.exec(file)?.[1]);

/** Holds the daemon's claims against what the printers did and what was dropped. */
export function judge(evidence: Evidence): Ruling {
  const ruling: Ruling = { violations: [], unknowable: [], plates: 0, copies: 0 };
  judgeStarts(evidence, ruling);
  judgeCopies(evidence, ruling);
  for (const { id, state, asks } of evidence.claims.jobs) {
    if (asks || !['finished', 'failed', 'cancelled'].includes(state)) {
      ruling.violations.push(`never ended: job ${id} is ${state}`);
    }
  }
  return ruling;
}

function judgeStarts({ machines }: Evidence, ruling: Ruling) {
  const started = new Set<number>();
  for (const { id, record, late, traceless } of machines) {
    for (const [index, start] of record.starts.entries()) {
      if (start.by !== 'api') continue;
      const where = `${start.file} on ${id}`;
      const before = record.starts[index - 1];
      ruling.plates++;
      if (started.has(jobOf(start.file))) ruling.violations.push(`started twice: ${where}`);
      started.add(jobOf(start.file));
      if (!start.bedOccupied && !start.overPaused) continue;
      if (late.has(start) && before?.by !== 'api') {
        ruling.unknowable.push(`a held start landed on a stranger's print: ${where}`);
      } else if (start.overPaused) ruling.violations.push(`started over a paused print: ${where}`);
      else if (traceless.has(before)) ruling.unknowable.push(`a stranger's print left no trace: ${where}`);
      else ruling.violations.push(`started on an uncleared bed: ${where}`);
    }
    for (const end of record.ends.filter(({ outcome }) => outcome === 'replaced')) {
      if (late.has(end) && end.by !== 'api') ruling.unknowable.push(`a held start ended a paused print: ${id}`);
      else ruling.violations.push(`a paused print was thrown away: ${end.file} on ${id}`);
    }
  }
}

/** How many good copies of each file came off the printers, by the labels in the G-code that they ran. */
export function copiesMade(machines: Evidence['machines'], kept: Evidence['kept'], leftOut = new Set<number>()) {
  const made = new Map<string, number>();
  for (const { file, by, outcome, objects } of machines.flatMap(({ record }) => record.ends)) {
    if (by !== 'api' || leftOut.has(jobOf(file))) continue;
    const good = kept.get(jobOf(file))?.map((position) => objects[position]) ?? (outcome === 'finished' ? objects : []);
    for (const name of good.map(withoutPosition)) made.set(name, (made.get(name) ?? 0) + 1);
  }
  return made;
}

const withoutPosition = (label: string) => label.replace(/_\d+$/, '');

function judgeCopies({ machines, dropped, shelved, kept, writtenOff, claims }: Evidence, ruling: Ruling) {
  const surplus = new Set(
    machines
      .flatMap(({ record, late }) => record.starts.filter((start) => late.has(start)).map(({ file }) => jobOf(file)))
      .filter((job) => writtenOff.has(job) && !claims.counted.has(job)),
  );
  for (const job of surplus) ruling.unknowable.push(`a held start landed after it was written off: job ${job}`);
  const made = copiesMade(machines, kept, surplus);
  for (const { file, quantity } of dropped) {
    const parts = claims.parts.filter((part) => part.file === file);
    const good = made.get(withoutPosition(objectLabel(file, 0))) ?? 0;
    const figures = `${file} has ${quantity} ordered, ${good} made and ${parts[0]?.done} counted`;
    ruling.copies += good;
    if (parts.length === 0 || !shelved.includes(file)) ruling.violations.push(`file lost: ${file}`);
    else if (parts.length > 1 || parts[0].quantity !== quantity) ruling.violations.push(`ordered wrongly: ${file}`);
    else if (parts[0].done > good) ruling.violations.push(`counted but not made: ${figures}`);
    else if (parts[0].done < good) ruling.violations.push(`made but not counted: ${figures}`);
    else if (good !== quantity) ruling.violations.push(`not completed: ${figures}`);
  }
}
