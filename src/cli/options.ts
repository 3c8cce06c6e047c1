import { InvalidArgumentError, Option } from 'commander';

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
