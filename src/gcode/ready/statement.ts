import type { Comments } from './comments.js';
import type { StatedBed, Statement } from './types.js';

/** What CuraEngine writes for the time when no front end fills in the real one. */
const CURA_PLACEHOLDER = '6666';
/** Taken when a file gives filament by length alone: PLA of the common size, in mm and g/cm³. */
const USUAL_DIAMETER = 1.75;
const USUAL_DENSITY = 1.24;
const SECONDS_PER: Record<string, number> = { d: 86400, h: 3600, m: 60, s: 1 };

/** The printer and filament that a file says it is for. `tool` is the extruder that it prints with first. */
export function statementOf(comments: Comments, tool: number): Statement {
  const { values } = comments;
  const ofTool = (...keys: string[]): string | null => itemOf(firstOf(comments, ...keys), tool);
  const colours = [ofTool('extruder_colour'), ofTool('filament_colour')];
  const nozzle =
    ofTool('nozzle_diameter', 'nozzle diameter', `extruder_train.${tool}.nozzle.diameter`) ??
    curaSetting(comments, 'machine_nozzle_size') ??
    numbersIn(values.get('dimension'))[3];
  const model = firstOf(comments, 'printer_model', 'target_machine.name', 'printer type');
  return {
    material: ofTool('filament_type', 'filament type', `filament type #${tool + 1}`)?.toUpperCase() ?? null,
    colour: colours.find((colour) => /^#[\da-f]{6}$/i.test(colour ?? ''))?.toUpperCase() ?? null,
    nozzle: positive(nozzle),
    printerModel: model ?? curaSetting(comments, 'definition'),
    printerProfile: firstOf(comments, 'printer_settings_id'),
    flavour: firstOf(comments, 'gcode_flavor', 'flavor')?.toLowerCase() ?? null,
    bed: slic3rBed(comments) ?? ideaMakerBed(comments),
  };
}

/** The slicer's own print time. */
export function statedSeconds(comments: Comments): number | null {
  const { values } = comments;
  const candidates = [
    values.get('estimated printing time (normal mode)'),
    values.get('estimated printing time'),
    values.get('model printing time')?.split('total estimated time:')[1],
    values.get('time') === CURA_PLACEHOLDER ? undefined : values.get('time'),
    values.get('print.time') === CURA_PLACEHOLDER ? undefined : values.get('print.time'),
    values.get('print time'),
    values.get('time_elapsed'),
  ];
  return candidates.map((text) => secondsIn(text?.trim() ?? '')).find((seconds) => seconds !== null) ?? null;
}

/** The slicer's own filament figure; failing that, the weight of the `extruded` millimetres that were counted. */
export function statedGrams(comments: Comments, tool: number, extruded: number): number {
  const total = (pattern: RegExp): number | null => {
    const texts = [...comments.values].filter(([key]) => pattern.test(key)).map(([, text]) => text);
    // Slic3r itself adds the volume in brackets.
    return positive(numbersIn(texts.join(' ').replace(/\([^()]*\)/g, '')).reduce((sum, value) => sum + value, 0));
  };
  const grams = total(/^total filament used \[g\]$/) ?? total(/^filament (?:used \[g\]|weight)$/);
  if (grams) return grams;

  const setting = (key: string): number | null => positive(itemOf(firstOf(comments, key), tool));
  const diameter = setting('filament_diameter') ?? setting(`filament diameter #${tool + 1}`) ?? USUAL_DIAMETER;
  // ideaMaker gives kg/m³.
  const density = setting('filament_density') ?? (setting(`filament density #${tool + 1}`) ?? 0) / 1000;
  const metres = comments.slicer?.family === 'cura' ? total(/^filament used$/) : null;
  const length = metres ? metres * 1000 : (total(/^(?:filament used \[mm\]|material#\d used)$/) ?? extruded);
  const volume = total(/\.volume_used$/) ?? (length * Math.PI * diameter ** 2) / 4;
  return (volume * (density || USUAL_DENSITY)) / 1000;
}

/** The temperatures in a file's settings, which a start macro may be given under any name. */
export function statedTemperatures(comments: Comments, tool: number): { nozzle: number; bed: number } {
  const highest = (...keys: string[]): number =>
    Math.max(...keys.map((key) => positive(itemOf(firstOf(comments, key), tool)) ?? 0));
  return {
    nozzle: highest(
      'temperature',
      'first_layer_temperature',
      'nozzle_temperature',
      `extruder_train.${tool}.initial_temperature`,
    ),
    bed: highest('bed_temperature', 'first_layer_bed_temperature', 'build_plate.initial_temperature'),
  };
}

/** Reads `3600`, `1d 2h 3m 4s` and `1:02:03`. */
function secondsIn(text: string): number | null {
  if (/^\d+:\d\d:\d\d$/.test(text)) return positive(text.split(':').reduce((sum, part) => sum * 60 + Number(part), 0));
  if (!/^(?:\d+[dhms] ?){1,4}$/.test(text)) return positive(text);
  const parts = [...text.matchAll(/(\d+)([dhms])/g)];
  return positive(parts.reduce((sum, [, count, unit]) => sum + Number(count) * SECONDS_PER[unit], 0));
}

function slic3rBed(comments: Comments): StatedBed | null {
  const numbers = numbersIn(firstOf(comments, 'printable_area', 'bed_shape'));
  const xs = numbers.filter((_, i) => i % 2 === 0);
  const ys = numbers.filter((_, i) => i % 2 === 1);
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  const [width, depth] = [positive(Math.max(...xs) - x), positive(Math.max(...ys) - y)];
  const height = positive(firstOf(comments, 'printable_height', 'max_print_height'));
  return width && depth ? { x, y, width, depth, height } : null;
}

function ideaMakerBed({ values }: Comments): StatedBed | null {
  const [width, depth, height] = numbersIn(values.get('dimension')).map(positive);
  if (!width || !depth) return null;
  const centred = values.get('origin center') === '1';
  return { x: centred ? -width / 2 : 0, y: centred ? -depth / 2 : 0, width, depth, height: height ?? null };
}

/** Cura's profile is INI text inside JSON, escaped once more for G-code. */
function curaSetting({ curaProfile }: Comments, key: string): string | null {
  return new RegExp(String.raw`\\n${key} = ([^\\]{1,100})\\`).exec(curaProfile)?.[1] ?? null;
}

function firstOf({ values }: Comments, ...keys: string[]): string | null {
  return keys.map((key) => values.get(key)?.replaceAll('"', '').trim()).find(Boolean) ?? null;
}

/** One extruder's item from a list that has one for each. */
function itemOf(list: string | null, tool: number): string | null {
  const items = list?.split(/[;,]/) ?? [];
  return (items[tool] ?? items[0])?.trim() || null;
}

function numbersIn(text: string | null | undefined): number[] {
  return text?.match(/-?\d+(?:\.\d+)?(?:e-\d+)?/g)?.map((number) => Number(number) + 0) ?? [];
}

function positive(value: string | number | null | undefined): number | null {
  const number = Number(value);
  return number > 0 && Number.isFinite(number) ? number : null;
}
