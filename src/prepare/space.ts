import type { FarmConfig, PrinterConfig } from '../config/schema.js';
import type { Aids } from '../estimate/profile.js';
import type { PartWishes } from '../farm/ports/order-desk.js';
import type { Slicer } from '../farm/ports/slicer.js';
import type { Bed } from '../nest/types.js';
import type { Room } from '../orient/types.js';
import { hasNozzle } from '../schedule/fit.js';
import { profilesFor } from './fleet.js';
import { processFor } from './wishes.js';

/** Where a part may come to lie, and so what its pose must suit. */
export interface Space {
  beds: Bed[];
  room: Room;
}

function distinctBeds(printers: readonly PrinterConfig[], slicer: Slicer): Bed[] {
  const beds = printers.map((printer) => slicer.machine(printer).bed);
  return [...new Map(beds.map((bed) => [JSON.stringify(bed), bed])).values()];
}

/** The space on those of the printers that have the part's nozzle and process; on all of them if none has. */
export function spaceFor(
  printers: readonly PrinterConfig[],
  wishes: PartWishes,
  { config, slicer }: { config: FarmConfig; slicer: Slicer },
): Space {
  const process = processFor(wishes, config);
  const able = printers
    .filter((printer) => hasNozzle(slicer.machine(printer), wishes.nozzle ?? null))
    .flatMap((printer) =>
      Object.values(profilesFor(printer, slicer, [process])).map(({ reach }) => ({ printer, reach })),
    );
  const reachIf = (aid: keyof Aids, choice: 'auto' | 'always'): number =>
    (wishes[aid] ?? config.print[aid]) === choice ? Math.max(0, ...able.map(({ reach }) => reach[aid])) : 0;
  const clearance = {
    always: Math.max(reachIf('supports', 'always'), reachIf('brim', 'always')),
    supports: reachIf('supports', 'auto'),
    brim: reachIf('brim', 'auto'),
  };
  return {
    beds: distinctBeds(able.length > 0 ? able.map(({ printer }) => printer) : printers, slicer),
    room: { spacing: config.plates.spacing, clearance },
  };
}
