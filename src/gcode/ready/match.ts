import type { Machine } from '../../farm/ports/slicer.js';
import { limitBroken } from './limits.js';
import type { ReadyGcode } from './types.js';

/** A printer that ready G-code might go to. */
export interface Candidate {
  id: string;
  /** Its definition's id. */
  model?: string;
  machine: Machine;
}

/** Where a file may go. `hold` gives the cause and remedy, and is set exactly when there is no printer. */
export interface Match {
  printers: string[];
  hold: string | null;
}

/**
 * How much a stated bed may differ from the same printer's definition, in millimetres. Slicers often leave out the
 * edges: an Ender-3's bed is 220, 225 or 235 mm by who is asked.
 */
const BED_TOLERANCE = { larger: 5, smaller: 15 };
/** Stock names that stand for any machine at all. */
const GENERIC = /\b(?:generic|custom|unknown|default|fdmprinter)\b|^my ?(?:klipper|marlin|rrf|printer|settings)/i;
/** PrusaSlicer's model names leave out the maker and the series, as `MK3S` does for "Prusa i3 MK3S". */
const MOST_WORDS_LEFT_OUT = 2;
/** A hold lists no more printers than this. */
const MOST_LISTED = 3;
const NAME_THEM = 'name the printers that it was made for';

/**
 * Finds the printers that a ready file may go to: those `named` by the operator or, if none are, those that it
 * plainly was sliced for. Either way it must be within the printer's bed, nozzle and temperature limits.
 */
export function matchPrinters(ready: ReadyGcode, printers: readonly Candidate[], named: string[] | null): Match {
  const madeFor = [ready.printerModel, ready.printerProfile].filter(
    (name): name is string => name !== null && !isStockName(name),
  );
  const alike = printers.filter((printer) => madeFor.some((name) => goesBy(printer, name, ready.bed !== null)));
  if (named?.length) return amongNamed(ready, printers, alike, named);
  if (madeFor.length === 0)
    return held(`The file does not say which printer model it is for. To print it, ${NAME_THEM}.`);
  if (alike.length === 0) {
    return held(
      `It was sliced for "${madeFor[0]}", and no printer here is that model. Slice it again, or ${NAME_THEM}.`,
    );
  }
  const mixedNozzles = new Set(alike.map(({ machine }) => machine.nozzle)).size > 1;
  return decide(
    alike.map(({ id, machine }) => [id, limitBroken(ready, machine) ?? doubtAbout(ready, machine, mixedNozzles)]),
    `It was sliced for "${madeFor[0]}", but no printer of that model is a safe match`,
    `Slice it again, or ${NAME_THEM}.`,
  );
}

function isStockName(name: string): boolean {
  return GENERIC.test(name.replaceAll('_', ' '));
}

/** One list or token may name printers of several models. If the file's own is among them, the others are not meant. */
function amongNamed(ready: ReadyGcode, printers: readonly Candidate[], alike: Candidate[], named: string[]): Match {
  const hasOwnModel = alike.some(({ id, machine }) => named.includes(id) && limitBroken(ready, machine) === null);
  const faults = [...new Set(named)].map((id): Verdict => {
    const printer = printers.find((candidate) => candidate.id === id);
    if (!printer) return [id, 'the farm has no such printer'];
    const isOtherModel = hasOwnModel && !alike.includes(printer) && !isStockName(printer.machine.name);
    return [id, isOtherModel ? 'it is another model' : limitBroken(ready, printer.machine)];
  });
  return decide(faults, 'It cannot go to the printers named', 'Name another printer, or slice it again.');
}

type Verdict = [id: string, fault: string | null];

function decide(verdicts: Verdict[], cause: string, remedy: string): Match {
  const printers = verdicts.filter(([, fault]) => fault === null).map(([id]) => id);
  if (printers.length > 0) return { printers, hold: null };
  const listed = verdicts.slice(0, MOST_LISTED).map(([id, fault]) => `${id}: ${fault}`);
  if (verdicts.length > MOST_LISTED) listed.push(`and ${verdicts.length - MOST_LISTED} more`);
  return held(`${cause} (${listed.join('; ')}). ${remedy}`);
}

function held(hold: string): Match {
  return { printers: [], hold };
}

/** A shortened name is accepted only if it is a model code, unlike "Pro" or "2", and the beds can be compared too. */
function goesBy({ model, machine }: Candidate, name: string, statesBed: boolean): boolean {
  const wanted = wordsOf(name).join('');
  const mayBeShortened = statesBed && /\d/.test(wanted) && /\D/.test(wanted);
  // "Prusa i3 Mk3/Mk3s" names two models.
  const spellings = [machine.name.replace(/\/\w+$/, ''), machine.name.replace(/\w+\/(\w+)$/, '$1')];
  return [model ?? '', machine.name, ...spellings].map(wordsOf).some((words) => {
    const starts = words.slice(0, mayBeShortened ? MOST_WORDS_LEFT_OUT + 1 : 1);
    return starts.some((_, start) => words.slice(start).join('') === wanted);
  });
}

function wordsOf(name: string): string[] {
  const text = name.toLowerCase().replaceAll('+', ' plus ');
  return text.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Why a printer of the right model may still not be the one that the file was made for. */
function doubtAbout(ready: ReadyGcode, { bed, objectLabels }: Machine, mixedNozzles: boolean): string | null {
  const stated = ready.bed;
  const differs = (excess: number): boolean => excess > BED_TOLERANCE.larger || -excess > BED_TOLERANCE.smaller;
  if (stated && [stated.width - bed.width, stated.depth - bed.depth].some(differs)) {
    return `the file is for a bed of ${stated.width} × ${stated.depth} mm, not ${bed.width} × ${bed.depth} mm`;
  }
  const forKlipper = ready.flavour === 'klipper' || ready.callsMacros;
  if (forKlipper && objectLabels !== 'klipper') return 'the file is for Klipper, which it is not known to run';
  if (!forKlipper && objectLabels === 'klipper') return 'it runs Klipper, and the file shows no sign of being for that';
  if (ready.tools > 1) return `the file prints with ${ready.tools} filaments`;
  if (ready.nozzle === null && mixedNozzles)
    return 'the file names no nozzle size, and these printers differ in theirs';
  return null;
}
