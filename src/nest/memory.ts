/** Fills caches from one allowance. */
export interface Memory {
  /** The cached value, made if need be. `bytes` is a rough size. */
  recall<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value, bytes: (value: Value) => number): Value;
  /** The rough size of all that is cached. */
  bytes(): number;
}

/** What a map entry and a few small objects take. */
const ENTRY_BYTES = 400;

/** When the allowance is used up, every cache is emptied: all of it can be made again, with the same result. */
export function createMemory({ maxBytes }: { maxBytes: number }): Memory {
  const caches = new Set<{ clear(): void }>();
  let total = 0;
  return {
    recall(cache, key, make, bytes) {
      const known = cache.get(key);
      if (known !== undefined) return known;
      const value = make();
      if (total > maxBytes) {
        for (const full of caches) full.clear();
        caches.clear();
        total = 0;
      }
      total += ENTRY_BYTES + bytes(value);
      caches.add(cache);
      cache.set(key, value);
      return value;
    },
    bytes: () => total,
  };
}
