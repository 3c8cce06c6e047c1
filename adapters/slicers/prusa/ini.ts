import { InputError } from '../../../src/common/errors.js';
import { readProfile } from '../installed/files.js';
import type { Values } from '../installed/values.js';

/** The one-string G-code settings; those of filaments are lists, and stay as they are written. */
const isCode = (name: string): boolean => name === 'start_gcode' || name === 'end_gcode';
const ESCAPES: Record<string, string> = { n: '\n', r: '' };

/** Reads what File > Export > Export Config writes, or a preset's own file. */
export function readIni(path: string): Map<string, string> {
  const text = readProfile(path);
  if (/^\[.+\]\s*$/m.test(text)) {
    throw new InputError(
      `${path} is a bundle of many presets. In PrusaSlicer, choose File > Export > Export Config instead.`,
    );
  }
  const values = new Map<string, string>();
  for (const [, name, value] of text.matchAll(/^[ \t]*(\w+)[ \t]*=[ \t]*(.*?)[ \t]*$/gm)) {
    values.set(name, isCode(name) ? value.replace(/\\(.)/g, (_, next) => ESCAPES[next] ?? next) : value);
  }
  if (values.size === 0) throw new InputError(`${path} is not a PrusaSlicer profile: it has no "name = value" lines.`);
  return values;
}

/** The text of a profile that PrusaSlicer can load. */
export function iniText(values: Values): string {
  const lines = [...values].map(([name, value]) => {
    const text = isCode(name) ? value.replaceAll('\\', '\\\\') : value;
    return `${name} = ${text.replace(/\r?\n/g, '\\n')}\n`;
  });
  return lines.join('');
}
