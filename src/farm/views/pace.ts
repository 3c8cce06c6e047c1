import { isPrinting, type Sight } from '../dispatch/observe.js';

/** Over less of a print than this, the pace is mostly that of heating and the first layer. */
const LEAST_PROGRESS = 0.02;

/** Where a print was when it was first looked at, since it began or last resumed. */
interface Mark {
  stretch: string;
  progress: number;
  at: number;
}

/** What is left of a print that the farm did not slice, by its pace so far; null until that is known. */
export type PaceKeeper = (sight: Sight) => number | null;

/** A print that was seen from its start is judged as a whole, and any other by what has been seen of it. */
export function createPaceKeeper(): PaceKeeper {
  const marks = new WeakMap<Sight, Mark>();
  return (sight) => {
    const { print, status } = sight;
    const { progress } = status;
    if (!isPrinting(status) || !print || print.file !== status.file || progress === null) return null;
    const left = (gained: number, ms: number): number | null =>
      gained >= LEAST_PROGRESS ? ((ms / 1000) * (1 - progress)) / gained : null;
    if (print.unbroken && print.printedMs !== null) return left(progress, print.printedMs);
    const stretch = `${sight.printsSeen} ${sight.stateSince}`;
    const mark = marks.get(sight);
    if (mark?.stretch === stretch) return left(progress - mark.progress, print.movedAt - mark.at);
    marks.set(sight, { stretch, progress, at: print.movedAt });
    return null;
  };
}
