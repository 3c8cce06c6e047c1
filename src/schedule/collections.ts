/** The total of `value` over the items. */
export function sumOf<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return items.reduce((total, item) => total + value(item), 0);
}

/** The first item with the lowest `value`. */
export function leastBy<Item>(items: Iterable<Item>, value: (item: Item) => number): Item | undefined {
  let least: Item | undefined;
  let lowest = Infinity;
  for (const item of items) {
    const own = value(item);
    if (least === undefined || own < lowest) [least, lowest] = [item, own];
  }
  return least;
}

/** The items under each key, in their order. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) remembered(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** The value under `key`, made on first use. */
export function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = memory.get(key);
  if (value === undefined) {
    value = make();
    memory.set(key, value);
  }
  return value;
}
