const written = new WeakMap<object, string>();

/** The views freeze what they remember, such as a job, so its text can be remembered too. */
function itemJson(item: unknown): string {
  if (typeof item !== 'object' || item === null || !Object.isFrozen(item)) return JSON.stringify(item ?? null);
  const text = written.get(item) ?? JSON.stringify(item);
  written.set(item, text);
  return text;
}

/** As `JSON.stringify`, but a long list costs only what has changed in it. */
export function toJson(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(itemJson).join()}]` : JSON.stringify(value);
}
