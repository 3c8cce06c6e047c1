export type KeyPath = readonly PropertyKey[];

/** "printers[1].bed.width". */
export function keyName(path: KeyPath): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return steps.join('').replace(/^\./, '') || 'the top level';
}

export function isRecord(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  return path.reduce((value: unknown, step) => (isRecord(value) ? value[step] : undefined), data);
}
