import { InputError, isInputError } from '../../src/common/errors.js';

/**
 * Remembers what `make` gave for the most recently added keys, so that edited settings do not pile up.
 * A refusal of the settings is remembered too: it is asked for as often, and costs as much.
 */
export function createCache<Value>(capacity: number): (key: string, make: () => Value) => Value {
  const results = new Map<string, { value: Value } | Error>();

  function attempt(make: () => Value): { value: Value } | Error {
    try {
      return { value: make() };
    } catch (error) {
      if (isInputError(error)) return error;
      throw error;
    }
  }

  return (key, make) => {
    let result = results.get(key);
    if (!result) {
      result = attempt(make);
      if (results.size >= capacity) results.delete(results.keys().next().value as string);
      results.set(key, result);
    }
    // A new error each time, since callers may add to its message.
    if (result instanceof Error) throw new InputError(result.message);
    return result.value;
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
