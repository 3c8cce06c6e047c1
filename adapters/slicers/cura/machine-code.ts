import { InputError, messageOf } from '../../../src/common/errors.js';
import { commandOf } from '../../../src/gcode/lines.js';
import { createGcodeReader } from '../../../src/gcode/reader.js';
import { parseFormula } from './formula.js';
import type { Value } from './formula-values.js';
import { formatValue, type Settings } from './settings.js';
import type { Stack } from './stack.js';

/** What start and end code may mention besides settings. */
export interface PlateFacts {
  material: string;
  seconds: number;
  metres: number;
  grams: number;
}

/** Older names that Cura still fills, and the two of Slic3r's that some definitions carry. */
const ALIASES = new Map([
  ['print_temperature', 'material_print_temperature'],
  ['print_bed_temperature', 'material_bed_temperature'],
  ['travel_speed', 'speed_travel'],
  ['first_layer_temperature', 'material_print_temperature_layer_0'],
  ['first_layer_bed_temperature', 'material_bed_temperature_layer_0'],
]);

/** `{formula}`, `{setting, extruder}` or one of Slic3r's. */
const PLACEHOLDER = /\{([^{}]+?)(?:,\s*(?:-?\d+|\w+_nr)\s*)?\}|\[(first_layer_(?:bed_)?temperature)\]/g;

function factsByName({ material, seconds, metres, grams }: PlateFacts): Map<string, Value> {
  const now = new Date();
  const clock = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) =>
    `${Math.floor(part)}`.padStart(2, '0'),
  );
  return new Map<string, Value>([
    ['day', now.toDateString().slice(0, 3)],
    ['date', now.toLocaleDateString('en-GB').replaceAll('/', '-')],
    ['time', now.toTimeString().slice(0, 8)],
    ['initial_extruder_nr', 0],
    ['jobname', 'Plateherd'],
    ['material_type', material],
    ['material_name', material],
    ['print_time', clock.join(':')],
    ['filament_amount', Number(metres.toFixed(2))],
    ['filament_weight', Number(grams.toFixed(1))],
    ['filament_cost', 0],
  ]);
}

function fill(name: string, settings: Settings, facts: PlateFacts): string[] {
  const known = factsByName(facts);
  const lookup = (given: string): Value => {
    const key = ALIASES.get(given) ?? given;
    if (key.startsWith('material_bed_temperature') && !settings.flag('machine_heated_bed')) return 0;
    return known.get(key) ?? settings.get(key);
  };
  return settings
    .text(name)
    .split(/\r\n?|\n/)
    .map((line) =>
      line.replace(PLACEHOLDER, (whole, formula, bare, at) => {
        try {
          return formatValue(parseFormula(formula ?? bare)(lookup));
        } catch (error) {
          if (line.slice(0, at).includes(';')) return whole;
          const which = name.includes('start') ? 'start' : 'end';
          throw new InputError(`The ${which} code's ${whole} cannot be filled: ${messageOf(error)}`);
        }
      }),
    );
}

/** The printer's start code and its extruder's, filled, with whatever heating it does not do itself before and after it. */
export function startCode({ settings, stock }: Stack, facts: PlateFacts): string[] {
  const lines = [
    ...fill('machine_start_gcode', settings, facts),
    ...fill('machine_extruder_start_code', settings, facts).filter(Boolean),
  ];
  const nozzle = settings.number('material_print_temperature_layer_0') || settings.number('material_print_temperature');
  const bed = settings.flag('machine_heated_bed') ? settings.number('material_bed_temperature_layer_0') : 0;
  const { read, summary } = createGcodeReader();
  for (const line of lines) read(line);
  // A macro's parameter may have any name, so one that is given a temperature is trusted to use it.
  const template = settings.text('machine_start_gcode').split('\n').map(commandOf).join('\n');
  const heatsNozzle = summary.nozzle.highest > 0 || /=\{[^}]*print_temperature/.test(template);
  const heatsBed = bed === 0 || summary.bed.highest > 0 || /=\{[^}]*bed_temperature/.test(template);
  const hasTools = stock.number('machine_extruder_count') > 1;
  const lastTool = lines.map(commandOf).findLast((command) => /^T\d+/.test(command));
  const before = [
    hasTools && 'T0',
    !heatsBed && `M140 S${bed}`,
    !heatsNozzle && `M104 S${nozzle}`,
    !heatsBed && `M190 S${bed}`,
    !heatsNozzle && `M109 S${nozzle}`,
  ].filter((line) => line !== false);

  const whole = createGcodeReader();
  for (const line of [...before, ...lines]) whole.read(line);
  const isReady = (heater: 'nozzle' | 'bed', target: number): boolean =>
    whole.summary[heater].target === target && whole.summary[heater].awaited;
  const after = [
    lastTool !== undefined && !/^T0\b/.test(lastTool) && 'T0',
    bed > 0 && !isReady('bed', bed) && `M190 S${bed}`,
    !isReady('nozzle', nozzle) && `M109 S${nozzle}`,
  ];
  // The engine takes absolute moves for granted, whatever the start code or a macro has left.
  return [...before, ...lines, ...after.filter((line) => line !== false), 'G90', 'M82'];
}

/** The printer's end code, filled. */
export function endCode(settings: Settings, facts: PlateFacts): string[] {
  return fill('machine_end_gcode', settings, facts);
}
