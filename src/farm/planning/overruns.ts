import type { Usage } from '../../estimate/profile.js';
import { floorRelieved, floorsAfter, longestSlice } from '../../schedule/overruns.js';
import type { Store } from '../../store/store.js';
import { type Context, found } from '../context.js';
import type { Station } from '../dispatch/station.js';
import { copiesOf, isRunning, jobsOnBed } from '../jobs/queries.js';
import type { JobRecord } from '../records.js';
import { digest, timeRatioOf } from './lessons.js';
import { revisionOf, termsOf } from './pool.js';

/** For each printer. Older ones are of parts that have long been printed. */
const FLOORS_KEPT = 500;

/** `stamp` changes with the part and with the printer's settings, and the floor then no longer holds. */
type Floor = Usage & { partId: string; stamp: string };

const storedFloors = (store: Store, printerId: string): Floor[] => store.setting<Floor[]>(`overran/${printerId}`) ?? [];

/** What is left on a printer's spool once its running plate has ended; null if nobody said. */
export function gramsLeft(store: Store, printerId: string): number | null {
  const { spoolGrams } = found(store.printers, printerId, 'printer');
  return spoolGrams === null
    ? null
    : Math.max(0, spoolGrams - (jobsOnBed(store, printerId).find(isRunning)?.grams ?? 0));
}

/** The most that a printer's next plate may take. */
export function limitsOf({ store, config, calendar }: Context, { printer }: Station): Usage {
  const attended = config.operators?.printUnattended === false ? calendar : null;
  return {
    seconds: longestSlice(config.plates.maxHours, timeRatioOf(store, printer), attended),
    grams: gramsLeft(store, printer.id) ?? Infinity,
  };
}

/** The printer's floors for the parts whose `revisions` are given. */
export function floorsOf(
  store: Store,
  { id, fingerprint }: { id: string; fingerprint: string },
  revisions: ReadonlyMap<string, string>,
): Record<string, Usage> {
  const valid = storedFloors(store, id).filter(
    ({ partId, stamp }) => stamp === digest([revisions.get(partId), fingerprint]),
  );
  return Object.fromEntries(valid.map(({ partId, seconds, grams }) => [partId, { seconds, grams }]));
}

/** Holds a slice that broke a limit against the parts on it, or the next plan would make the same plate again. */
export function rememberOverrun(context: Context, station: Station, job: JobRecord, sliced: Usage): void {
  const { store } = context;
  const { fingerprint, process } = job.plate;
  const onPlate = copiesOf(store, job.id).map(({ partId }) => String(partId));
  const revisions = new Map<string, string>();
  const copies = [...new Set(onPlate)].flatMap((partId) => {
    const part = found(store.parts, Number(partId), 'part');
    const order = found(store.orders, part.orderId, 'order');
    const terms = termsOf(context, part, order);
    revisions.set(partId, revisionOf(part, order));
    return 'hold' in terms ? [] : onPlate.filter((id) => id === partId).map(() => ({ partId, work: terms.work }));
  });
  const profile = context.slicer.profile(station.printer, process);
  const known = floorsOf(store, { id: job.printerId, fingerprint }, revisions);
  const raised = Object.entries(floorsAfter({ copies, profile, sliced, limits: limitsOf(context, station) }, known));
  const floors: Floor[] = [
    ...storedFloors(store, job.printerId).filter(({ partId }) => !revisions.has(partId)),
    ...raised.map(([partId, floor]) => ({ ...floor, partId, stamp: digest([revisions.get(partId), fingerprint]) })),
  ];
  store.setSetting(`overran/${job.printerId}`, floors.slice(-FLOORS_KEPT));
}

/** Takes back what is held against the parts of a plate that was sliced within the limits. */
export function relieveParts(store: Store, job: JobRecord, estimated: Usage, sliced: Usage): void {
  const floors = storedFloors(store, job.printerId);
  if (floors.length === 0) return;
  const onPlate = new Set(copiesOf(store, job.id).map(({ partId }) => String(partId)));
  const relieved = floors.map((floor) =>
    onPlate.has(floor.partId) ? { ...floor, ...floorRelieved(floor, estimated, sliced) } : floor,
  );
  store.setSetting(`overran/${job.printerId}`, relieved);
}
