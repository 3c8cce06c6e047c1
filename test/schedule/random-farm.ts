import { createRandom } from '../../src/common/random.js';
import { processKey } from '../../src/estimate/profile.js';
import type { ScheduleInput } from '../../src/schedule/types.js';
import { DAY, HOUR } from '../../src/schedule/units.js';
import { bed, block, FINE, farm, gcode, MONDAY, PETG, PLA, part, printer, shifts } from './support.js';

/** A small farm in any state, with work of every sort. */
export function randomFarm(seed: number): ScheduleInput {
  const random = createRandom(seed);
  const oneOf = <Item>(...items: Item[]) => items[Math.floor(random() * items.length)];
  const rarely = <Item, Usual>(item: Item, usual: Usual) => (random() < 0.12 ? item : usual);
  const now = MONDAY + Math.floor(random() * 7 * DAY);
  const printers = Array.from({ length: oneOf(1, 2, 3, 4, 6) }, (_, i) =>
    printer(`p${i}`, {
      bed: oneOf(bed(220, 220), bed(130, 130, 60), bed(180, 150)),
      nozzle: rarely(0.6, 0.4),
      tags: oneOf([], ['enclosed']),
      loaded: {
        material: rarely('petg', 'PLA'),
        colour: oneOf(null, 'Red', 'black'),
        grams: rarely(random() * 400, null),
      },
      corrections: oneOf({}, { [processKey(PLA)]: { seconds: 1.2, grams: 1.1 } }),
      timeRatio: oneOf(1, 1, 0.9, 1.25),
      hourlyCost: oneOf(0, 1, 2),
      ejectSeconds: rarely(900, null),
      unavailable: rarely('offline', null),
      ...oneOf({}, { bedClear: false }, { bedClear: false, freeAt: now + random() * 12 * HOUR }),
    }),
  );
  const demand = Array.from({ length: oneOf(1, 2, 3, 5) }, (_, order) => {
    const wishes = {
      orderId: `o${order}`,
      priority: rarely(oneOf(-1, 1, 5), 0),
      due: oneOf(null, null, now + (random() * 4 - 0.3) * DAY),
      arrivedAt: now - random() * rarely(20, 1) * DAY,
      process: rarely(oneOf(PETG, FINE, { ...PLA, quality: 'unknown' }), PLA),
      colour: rarely(oneOf('red', 'blue'), null),
    };
    return Array.from({ length: oneOf(1, 2, 4) }, (_, i) => {
      const shape = block(rarely(160, oneOf(15, 40, 70)), oneOf(20, 50), rarely(oneOf(90, 230), oneOf(3, 12, 40)));
      return part(
        `o${order}-${i}`,
        oneOf(1, 1, 2, 5, 12),
        rarely(gcode(random() * 14), { ...shape, brim: rarely(true, false) }),
        {
          ...wishes,
          nozzle: rarely(oneOf(0.4, 0.6), null),
          tags: rarely(['enclosed'], []),
          printers: rarely(['p0', 'p2'], null),
          alone: rarely(true, false),
        },
      );
    });
  }).flat();
  const operators = shifts({
    timezone: oneOf('UTC', 'America/New_York'),
    hours: oneOf(['Mon-Fri 08:00-18:00'], ['Mon-Sun 22:00-06:00'], ['Mon-Sat 08:00-12:00,13:00-17:00']),
    daysOff: rarely(['2027-01-06..2027-01-12'], []),
    printUnattended: oneOf(true, true, true, false),
  });
  return farm(printers, demand, {
    now,
    operators: oneOf(null, operators, operators),
    strategy: oneOf('best', 'best', 'best', 'paper'),
    layouts: oneOf('all', 'next'),
    maxHours: oneOf(6, 24, 24, 72),
    prices: { PLA: 20 },
  });
}
