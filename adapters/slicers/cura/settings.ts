import { InputError, isInputError, messageOf } from '../../../src/common/errors.js';
import { createCache } from '../cache.js';
import type { Overrides } from '../presets.js';
import { suggestion } from '../suggest.js';
import type { Definition, Setting } from './definitions.js';
import { type Formula, parseFormula } from './formula.js';
import { isTrue, numberOf, type Value } from './formula-values.js';

/** A definition with overrides laid over it. Values are worked out when they are first asked for. */
export interface Settings {
  get(name: string): Value;
  number(name: string): number;
  flag(name: string): boolean;
  text(name: string): string;
  /** Every setting, as the engine reads it. */
  all(): Map<string, string>;
}

/** More than all the definitions hold. */
const formulas = createCache<Formula>(5000);
const formulaOf = (source: string): Formula => formulas(source, () => parseFormula(source));

function typed(value: Value, { type }: Setting): Value {
  if (type === 'float') return numberOf(value);
  if (type === 'int') return Math.trunc(numberOf(value));
  // Plates use the first extruder, 0, whichever a definition gives the skirt or supports to; -1 means "any".
  if (type.endsWith('extruder')) return Math.min(0, numberOf(value));
  if (type === 'bool') return typeof value === 'string' ? /^true$/i.test(value) : isTrue(value);
  if (/^polygon|^\[/.test(type) && typeof value === 'string') return formulaOf(value || '[]')(() => null);
  return value;
}

/** A value as text, without the last digits that binary fractions leave. */
export function formatValue(value: Value): string {
  if (typeof value === 'number') return String(Number(value.toFixed(6)));
  return Array.isArray(value) ? JSON.stringify(value) : String(value);
}

/** Later layers win. `caps` bound the settings that they name from above. */
export function createSettings(definition: Definition, layers: Overrides[], caps?: Map<string, number>): Settings {
  const overrides = new Map(layers.flatMap((layer) => Object.entries(layer)));
  const values = new Map<string, Value>();
  const open = new Set<string>();

  function evaluate(name: string, setting: Setting): Value {
    const given = overrides.get(name);
    if (given !== undefined)
      return typeof given === 'string' && given.startsWith('=') ? formulaOf(given.slice(1))(get) : given;
    if (typeof setting.value !== 'string') return setting.value ?? setting.default_value;
    try {
      return typed(formulaOf(setting.value)(get), setting);
    } catch (error) {
      if (isInputError(error)) throw error;
      // Some definitions put plain words where a formula belongs. Cura takes those as they stand, or not at all.
      return setting.options?.includes(setting.value) ? setting.value : setting.default_value;
    }
  }

  function get(name: string): Value {
    const known = values.get(name);
    if (known !== undefined) return known;
    const setting = definition.settings.get(name);
    if (!setting) throw new Error(`there is no setting "${name}".${suggestion(name, definition.settings.keys())}`);
    if (open.has(name))
      throw new InputError(`The Cura setting ${name} depends on itself: ${[...open, name].join(', ')}.`);
    open.add(name);
    try {
      const value = typed(evaluate(name, setting), setting);
      if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`it comes to ${value}`);
      const capped = typeof value === 'number' ? Math.min(value, caps?.get(name) ?? Infinity) : value;
      values.set(name, capped);
      return capped;
    } catch (error) {
      throw isInputError(error) ? error : new InputError(`The Cura setting ${name} is wrong: ${messageOf(error)}`);
    } finally {
      open.delete(name);
    }
  }

  return {
    get,
    number: (name) => numberOf(get(name)),
    flag: (name) => isTrue(get(name)),
    text: (name) => formatValue(get(name)),
    all: () => new Map([...definition.settings.keys()].map((name) => [name, formatValue(get(name))])),
  };
}

function complaint(given: Overrides[string], value: Value, setting: Setting): string | undefined {
  const { type, options, minimum_value: minimum } = setting;
  if (options && !options.includes(String(value))) return `must be one of ${options.join(', ')}`;
  if (type === 'bool' && !/^(?:true|false|=.*)$/is.test(String(given))) return 'must be true or false';
  if (type.endsWith('extruder') && Number(given) > 0) return 'must be 0, the first extruder';
  // Bounds that depend on other settings are advice more than limits.
  if (typeof value === 'number' && value < Number(minimum)) return `must be at least ${minimum}`;
  return undefined;
}

/** Refuses an operator's setting that Cura does not have, or a value that it cannot take. */
export function checkOverrides(overrides: Overrides, definition: Definition, settings: Settings): void {
  for (const [name, given] of Object.entries(overrides)) {
    const setting = definition.settings.get(name);
    if (!setting)
      throw new InputError(`There is no Cura setting "${name}".${suggestion(name, definition.settings.keys())}`);
    const problem = complaint(given, settings.get(name), setting);
    if (problem) throw new InputError(`The Cura setting ${name} ${problem}, not ${JSON.stringify(given)}.`);
  }
}
