/** Remembers what `make` gave for the most recently added keys, so that edited settings do not pile up. */
export function createCache<Value>(capacity: number): (key: string, make: () => Value) => Value {
  const values = new Map<string, Value>();
  return (key, make) => {
    const known = values.get(key);
    if (known !== undefined) return known;
    const value = make();
    if (values.size >= capacity) values.delete(values.keys().next().value as string);
    values.set(key, value);
    return value;
  };
}

/** JSON that is the same whatever order an object's keys were written in. */
export function keyOf(value: unknown): string {
  return JSON.stringify(value, (_, entry) =>
    entry && typeof entry === 'object' && !Array.isArray(entry)
      ? Object.fromEntries(Object.entries(entry).sort(([a], [b]) => (a < b ? -1 : 1)))
      : entry,
  );
}
