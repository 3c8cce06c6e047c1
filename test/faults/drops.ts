import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';

const SIDES = { large: [60, 90, 150], small: [8, 10, 12] };

/** Drops boxes in an inbox, loose or in folders, each under a name of its own. Small ones are quick to slice. */
export function createDrops(inbox: string, dice, size: keyof typeof SIDES) {
  const dropped: { file: string; quantity: number }[] = [];

  function write(folder: string) {
    const quantity = dice.between(1, 9);
    const file = `part${dropped.length + 1}_x${quantity}.stl`;
    const side = dice.pick(SIDES[size]);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, file), writeStl(box(side, side, 1)));
    dropped.push({ file, quantity });
  }

  return {
    dropped,
    drop() {
      const folder = join(inbox, `order${dropped.length + 1}`);
      for (const place of dice.chance(0.3) ? [folder, folder] : [inbox]) write(place);
    },
  };
}
