import { sameWord } from '../common/text.js';
import { groupBy, leastBy, remembered } from './collections.js';
import { suits } from './fit.js';
import type { FilamentChange, PrinterState } from './types.js';
import { HOUR } from './units.js';
import type { Blocked } from './unplaced.js';

/** The search for a smaller set stops after this many sets, with the best so far. */
const MAX_SETS = 2000;
/** Somebody may be on the way with the spool, so a proposal moves only to a printer this much less busy. */
const WORTH_MOVING = { time: 2 * HOUR, share: 0.5 };

/** One filament, and the printers on which it frees the same work. */
interface Option {
  material: string;
  colour: string | null;
  frees: Set<Blocked>;
  printers: PrinterState[];
}

/**
 * The fewest changes of filament that would free the blocked work. Each goes to a different printer while there is
 * one, and to the one with the least time of work ahead, unless an `earlier` proposal is nearly as good.
 */
export function proposeChanges(
  blocked: readonly Blocked[],
  workAhead: (printer: PrinterState) => number,
  earlier: readonly FilamentChange[],
): FilamentChange[] {
  const freeable = blocked.filter(({ couldLoad }) => couldLoad.length > 0);
  const byMaterial = groupBy(freeable, ({ lot }) => lot.demand.process.material.toUpperCase());
  const chosen = [...byMaterial.values()].flatMap((work) => smallestCover(work, optionsFor(work)));
  const uses = new Map<PrinterState, number>();
  const freed = new Set<Blocked>();
  const wasProposed = (option: Option, { id }: PrinterState): boolean =>
    earlier.some(
      ({ printerId, material, colour }) =>
        printerId === id && sameWord(material, option.material) && sameWord(colour, option.colour),
    );
  const isNew = (option: Option): number => Number(!option.printers.some((printer) => wasProposed(option, printer)));
  return chosen
    .sort((a, b) => a.printers.length - b.printers.length || isNew(a) - isNew(b))
    .flatMap((option) => {
      const { material, colour, frees, printers } = option;
      const burden = (printer: PrinterState): number =>
        wasProposed(option, printer)
          ? workAhead(printer) * (1 - WORTH_MOVING.share) - WORTH_MOVING.time
          : workAhead(printer);
      const byBurden = printers.toSorted((a, b) => burden(a) - burden(b));
      const printer = leastBy(byBurden, (candidate) => uses.get(candidate) ?? 0);
      const work = [...frees].filter((entry) => !freed.has(entry));
      if (!printer || work.length === 0) return [];
      uses.set(printer, (uses.get(printer) ?? 0) + 1);
      for (const entry of work) freed.add(entry);
      return { printerId: printer.id, material, colour, partIds: work.map(({ lot }) => lot.demand.partId) };
    });
}

function optionsFor(work: readonly Blocked[]): Option[] {
  const { material } = work[0].lot.demand.process;
  const colours = groupBy(work, ({ lot }) => lot.demand.colour?.toUpperCase());
  const byPrinter = new Map<PrinterState, Blocked[]>();
  for (const entry of work) for (const printer of entry.couldLoad) remembered(byPrinter, printer, () => []).push(entry);
  const options = new Map<string, Option>();
  for (const [first] of colours.values()) {
    const { colour } = first.lot.demand;
    for (const [printer, entries] of byPrinter) {
      const frees = entries.filter(({ lot }) => suits({ material, colour }, lot.demand));
      if (!frees.some(({ lot }) => colour === null || lot.demand.colour !== null)) continue;
      const key = frees.map(({ lot }) => lot.index).join();
      remembered(options, key, () => ({ material, colour, frees: new Set(frees), printers: [] })).printers.push(
        printer,
      );
    }
  }
  return [...options.values()].sort((a, b) => b.frees.size - a.frees.size);
}

/** Branch and bound on the work with the fewest options. Its first descent is the greedy answer. */
function smallestCover(work: readonly Blocked[], options: Option[]): Option[] {
  const optionsOf = new Map(work.map((entry) => [entry, options.filter(({ frees }) => frees.has(entry))]));
  let best = options;
  let sets = 0;
  const extend = (chosen: Option[], open: readonly Blocked[]): void => {
    const hardest = leastBy(open, (entry) => optionsOf.get(entry)?.length ?? 0);
    if (!hardest) best = chosen;
    else
      for (const option of optionsOf.get(hardest) ?? []) {
        if (chosen.length + 1 >= best.length || (++sets > MAX_SETS && best !== options)) return;
        extend(
          [...chosen, option],
          open.filter((entry) => !option.frees.has(entry)),
        );
      }
  };
  extend([], work);
  return best;
}
