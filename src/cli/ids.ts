import { InputError } from '../common/errors.js';

const LISTED_BY = { order: 'status', part: 'order show', job: 'status', copy: 'job show' };

/** The number by which an argument names one of these. */
export function idOf(kind: keyof typeof LISTED_BY, text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InputError(`Name the ${kind} by its number in \`plateherd ${LISTED_BY[kind]}\`, not by "${text}".`);
}
