import { createRandom } from '../../src/common/random.js';

/** Seeded draws. */
export function createDice(seed: number) {
  const random = createRandom(seed);
  const between = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
  return {
    between,
    chance: (probability: number) => random() < probability,
    pick: <Item>(items: readonly Item[]) => items[between(0, items.length - 1)],
  };
}
