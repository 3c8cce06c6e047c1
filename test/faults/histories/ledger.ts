import { jobOf } from '../judge.js';

export const PART_FAILURES = 2;

/**
 * An account of every copy, kept by the rules as the manual gives them. It knows what was asked of the farm, what the
 * printers ran and what is in the waiting G-code, and none of the farm's counts.
 */
export function createLedger() {
  const orders = [];
  /** By label without its position, which is the file's name. */
  const parts = new Map();
  const plates = new Map();
  const partOf = (label: string) => parts.get(label.replace(/_\d+$/, ''));
  const copiesOf = (part, fate) =>
    [...plates.values()].flatMap(({ copies }) => copies).filter((copy) => copy.part === part && copy.fate === fate);

  return {
    orders,
    parts,
    plates,
    partOf,
    /** The copies of a part that can no longer be taken back by lowering its quantity. */
    bound: (part) => ['good', 'dropped', 'on bed', 'undecided'].flatMap((fate) => copiesOf(part, fate)).length,

    /** Enters the starts that are new in a printer's record, and gives their plates. */
    enter(printerId, { starts }) {
      const fresh = starts.filter(({ by, file }) => by === 'api' && !plates.has(jobOf(file)));
      return fresh.map(({ file, objects }) => {
        const copies = objects.map((label) => ({ part: partOf(label), fate: 'on bed' }));
        const plate = { id: jobOf(file), file, printerId, copies, cleared: false };
        plates.set(plate.id, plate);
        return plate;
      });
    },

    /** Gives each open copy of a plate the fate that the verdict names, or else the usual one. */
    settle(plate, { keep = [], reject = [] }, usual) {
      const fates = new Map();
      for (const [position, copy] of plate.copies.entries()) {
        if (copy.fate !== 'on bed' && copy.fate !== 'undecided') continue;
        copy.fate = keep.includes(position) ? 'good' : reject.includes(position) ? 'rejected' : usual;
        if (copy.fate === 'undecided' && copy.part.order.state === 'cancelled') copy.fate = 'returned';
        fates.set(copy.part, [...(fates.get(copy.part) ?? []), copy.fate]);
      }
      for (const [part, all] of fates) {
        if (all.includes('good')) part.failures = 0;
        else if (all.includes('rejected') && ++part.failures >= PART_FAILURES) part.held = true;
      }
    },

    cancel(order) {
      order.state = 'cancelled';
      for (const part of order.parts) for (const copy of copiesOf(part, 'undecided')) copy.fate = 'returned';
    },

    /** `sliced` are the labels on the waiting plates. */
    countsOf(part, sliced: string[]) {
      const count = (fate) => copiesOf(part, fate).length;
      const inProgress = count('on bed') + sliced.filter((label) => partOf(label) === part).length;
      const counts = {
        done: count('good'),
        inProgress,
        waiting: 0,
        held: count('undecided'),
        cancelled: count('dropped'),
      };
      const rest = part.quantity - counts.done - inProgress - counts.held - counts.cancelled;
      if (rest < 0) throw new Error(`${-rest} more of ${part.file} are under way than were ordered`);
      const { state } = part.order;
      counts[state === 'cancelled' ? 'cancelled' : state !== 'active' || part.held ? 'held' : 'waiting'] += rest;
      return { quantity: part.quantity, ...counts };
    },
  };
}
