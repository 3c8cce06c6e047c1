import { estimatePlate } from '../estimate/estimate.js';
import type { PrintProfile, Usage } from '../estimate/profile.js';
import type { Calendar } from './calendar.js';
import { SPOOL_RESERVE } from './timeline.js';
import type { Demand } from './types.js';
import { HOUR, SECOND } from './units.js';

/** A floor lies this far above what was sliced, so that the same plate is clearly past the limit. */
const MARGIN = 1.01;
/** A plate as long as the whole shift could start only in its first instant. */
const USABLE_SHIFT = 0.995;
/** Keeps a copy that is not to blame just inside the limit. */
const JUST_INSIDE = 0.9999;

/** The longest slice, in seconds, that may be printed. `attended` is given if nothing may print while nobody is in. */
export function longestSlice(maxHours: number, timeRatio: number, attended: Calendar | null): number {
  return Math.min(maxHours * HOUR, ((attended?.longestShift ?? Infinity) * USABLE_SHIFT) / timeRatio) / SECOND;
}

/** A plate of models that came out of the slicer past a limit. */
export interface Overrun {
  /** One for each copy. */
  copies: Pick<Demand, 'partId' | 'work'>[];
  profile: PrintProfile;
  sliced: Usage;
  limits: Usage;
}

/** A part's floor once a plate with it was sliced within the limits: a plate-mate was to blame for the rest. */
export function floorRelieved(floor: Usage, estimated: Usage, sliced: Usage): Usage {
  const lowered = (key: keyof Usage): number => Math.min(floor[key], (MARGIN * sliced[key]) / estimated[key]);
  return { seconds: lowered('seconds'), grams: lowered('grams') };
}

/**
 * The printer's `floors` for the plate's parts, raised so that it is not planned again. Any of several copies may be
 * the cause, so each stays printable by itself until a slice of it alone says otherwise.
 */
export function floorsAfter(overrun: Overrun, known: Record<string, Usage> = {}): Record<string, Usage> {
  const { copies, profile, sliced, limits } = overrun;
  const entries = copies.flatMap(({ partId, work }) =>
    work.kind === 'model' ? { partId, features: work.geometry.features, aids: work, copies: 1 } : [],
  );
  const whole = estimatePlate(entries, profile);
  const parts = [...new Map(entries.map((entry) => [entry.partId, entry])).values()];
  const floors = Object.fromEntries(
    parts.map(({ partId }) => [partId, { ...(known[partId] ?? { seconds: 0, grams: 0 }) }]),
  );
  for (const key of ['seconds', 'grams'] as const) {
    if (sliced[key] <= limits[key]) continue;
    const ratio = (MARGIN * sliced[key]) / whole[key];
    const most = JUST_INSIDE * limits[key] * (key === 'grams' ? 1 - SPOOL_RESERVE : 1);
    const lenient = parts.map((part) => Math.min(ratio, most / estimatePlate([part], profile)[key]));
    const helps = entries.length > 1 && parts.some(({ partId }, i) => lenient[i] > floors[partId][key]);
    parts.forEach(({ partId }, i) => {
      floors[partId][key] = Math.max(floors[partId][key], helps ? lenient[i] : ratio);
    });
  }
  return floors;
}
