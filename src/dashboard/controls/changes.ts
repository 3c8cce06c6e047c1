/**
 * The fields that differ from what a form began with, ready to send: an emptied one is null, and `readers` turn the
 * others from text. Sending an unchanged field would make the farm give up sliced plates for nothing.
 */
export function changedFields(
  before: Record<string, string>,
  after: Record<string, string>,
  readers: Record<string, (text: string) => unknown> = {},
): Record<string, unknown> {
  const changed = Object.entries(after).filter(([name, text]) => text.trim() !== (before[name] ?? ''));
  return Object.fromEntries(
    changed.map(([name, text]) => [name, text.trim() === '' ? null : (readers[name] ?? String)(text.trim())]),
  );
}

/** The words of "a, b,c". */
export function commaList(text: string): string[] {
  return text.split(',').flatMap((word) => word.trim() || []);
}
