/** The two dialects that differ in how a file waits for a bed to cool. */
export type Firmware = 'marlin' | 'klipper';

export interface EndingOptions {
  firmware: Firmware;
  hasHeatedBed: boolean;
  eject?: { gcode: string; coolTo: number; minutes: number };
}

/**
 * Marlin gives up a wait for cooling after a minute in which the bed lost under 1.5 °C, which happens well above
 * room temperature. Each repeat waits at least another minute, or only seconds once the bed is cool.
 */
const MARLIN_WAITS = 20;

/** Whether a line switches the motors off, after which the printer no longer knows where it is. */
export function releasesMotors(line: string): boolean {
  return /^\s*M(?:84|18)(?!\d)(?![^;]*S\d)/i.test(line);
}

/** The command that switches off a bed, a chamber or a second nozzle, if this line brings one into play. */
export function otherHeaterOff(line: string): string | null {
  if (line.startsWith('G')) return null;
  if (/^\s*M1[49]0(?!\d)/i.test(line)) return 'M140 S0';
  if (/^\s*M1[49]1(?!\d)/i.test(line)) return 'M141 S0';
  const heater = /^\s*SET_HEATER_TEMPERATURE\b[^;]*\bHEATER=["']?([\w-]+)/i.exec(line)?.[1];
  if (heater) return `SET_HEATER_TEMPERATURE HEATER=${heater} TARGET=0`;
  const tool = /^\s*(?:M10[49](?!\d)[^;]*)?T([1-9])(?!\d)/i.exec(line)?.[1];
  return tool ? `M104 T${tool} S0` : null;
}

function cooling({ firmware, hasHeatedBed }: EndingOptions, coolTo: number, minutes: number): string[] {
  if (!hasHeatedBed) return [`G4 P${Math.round(minutes * 60_000)}`];
  if (firmware === 'klipper') return [`TEMPERATURE_WAIT SENSOR=heater_bed MAXIMUM=${coolTo}`];
  return [...Array.from({ length: MARLIN_WAITS }, () => `M190 R${coolTo}`), 'M140 S0'];
}

/** What follows the printer's end code: heaters off and, on a self-ejecting printer, cooling and its eject code. */
export function endingLines(options: EndingOptions, othersOff: Iterable<string> = []): string[] {
  const heatersOff = new Set([...othersOff, ...(options.hasHeatedBed ? ['M140 S0'] : []), 'M104 S0']);
  if (!options.eject) return [...heatersOff];
  const { gcode, coolTo, minutes } = options.eject;
  const ejecting = gcode.split(/\r?\n/);
  return [
    ';Cool, then eject',
    ...heatersOff,
    'M400',
    ...cooling(options, coolTo, minutes),
    // The end code may have left moves relative.
    'G90',
    ...ejecting,
    'M400',
    ...new Set([...ejecting.flatMap((line) => otherHeaterOff(line) ?? []), ...heatersOff]),
    'M84',
  ];
}
