import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '../common/errors.js';

/** A flag that also reads `PLATEHERD_<NAME>` from the environment. */
export function flag(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`PLATEHERD_${option.name().replaceAll('-', '_').toUpperCase()}`);
}

/** A parser for a flag's number. */
export function number({ min = 0, max = Infinity, whole = false } = {}): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isFinite(value) && value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    const range = max === Infinity ? `${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`It must be a ${whole ? 'whole ' : ''}number, ${range}.`);
  };
}

export const dataFlag = (): Option => flag('--data <dir>', 'the folder that holds everything').default('data');

export const configFlag = (): Option =>
  flag('--config <file>', 'the farm file (default: farm.yaml in the data folder)');

/** A flag's ISO 8601 time, in `zone` if it names none. With `endOfDay`, a date alone means that day's last moment. */
export async function instantOf(name: string, text: string, zone: string, endOfDay = false): Promise<number> {
  const { DateTime } = await import('luxon');
  const time = DateTime.fromISO(text, { zone });
  if (!time.isValid) throw new InputError(`${name} ${text} is no ISO 8601 time, such as 2027-01-04T08:00:00Z.`);
  return (endOfDay && !text.includes('T') ? time.endOf('day') : time).toMillis();
}
