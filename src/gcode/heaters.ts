import { letter, type Words } from './words.js';

/** In °C. */
export interface Heater {
  /** The last temperature asked for; 0 is off. */
  target: number;
  highest: number;
  /** The file has waited for the present target. */
  awaited: boolean;
}

export interface Heaters {
  nozzle: Heater;
  bed: Heater;
}

/** Follows the commands that set temperatures. */
export interface HeaterTracker {
  state: Heaters;
  /** An M command. */
  numbered(code: number, words: Words): void;
  /** RepRapFirmware's `G10 P0 S200`, or the same with `M568`. */
  toolSetting(words: Words): void;
  /** A Klipper command or macro. */
  named(command: string): void;
}

const [P, R, S, T] = [...'PRST'].map(letter);
/** The names that start macros commonly give their temperatures: `PRINT_START BED=60 EXTRUDER_TEMP=210`. */
const NOZZLE_PARAMETER = /\s(?:T_)?(?:EXTRUDER|HOTEND|NOZZLE|TOOL)(?:_?TEMP(?:ERATURE)?)?=["']?(\d{3,}(?:\.\d*)?)/;
const BED_PARAMETER = /\s(?:T_)?BED(?:_?TEMP(?:ERATURE)?)?=["']?(\d+(?:\.\d*)?)/;

function set(heater: Heater, target: number, waits: boolean): void {
  if (Number.isNaN(target)) return;
  heater.awaited = waits || (heater.awaited && heater.target === target);
  heater.target = target;
  heater.highest = Math.max(heater.highest, target);
}

export function createHeaters(): HeaterTracker {
  const nozzle: Heater = { target: 0, highest: 0, awaited: false };
  const bed: Heater = { ...nozzle };

  function numbered(code: number, words: Words): void {
    const target = Number.isNaN(words[S]) ? words[R] : words[S];
    if (code === 140 || code === 190) set(bed, target, code === 190);
    else if (code === 568) toolSetting(words);
    else if (code !== 104 && code !== 109) return;
    // Parking a second tool says nothing about the one that prints.
    else if (words[T] > 0 && !(target > nozzle.target)) return;
    else set(nozzle, target, code === 109);
  }

  function toolSetting(words: Words): void {
    // Marlin's `G10 S1` is a long retraction.
    if (!Number.isNaN(words[P]) || words[S] > 1) set(nozzle, words[S], false);
  }

  function named(text: string): void {
    const command = text.toUpperCase();
    if (command.startsWith('TURN_OFF_HEATERS')) {
      set(nozzle, 0, false);
      set(bed, 0, false);
    } else if (command.startsWith('SET_HEATER_TEMPERATURE')) {
      const target = Number(/TARGET=["']?([\d.]+)/.exec(command)?.[1] ?? 0);
      const heater = /HEATER=["']?(\w+)/.exec(command)?.[1] ?? '';
      if (heater === 'EXTRUDER') set(nozzle, target, false);
      else if (heater === 'HEATER_BED') set(bed, target, false);
      else if (/^EXTRUDER\d+$/.test(heater)) nozzle.highest = Math.max(nozzle.highest, target);
    } else {
      set(nozzle, Number(NOZZLE_PARAMETER.exec(command)?.[1]), false);
      set(bed, Number(BED_PARAMETER.exec(command)?.[1]), false);
    }
  }

  return { state: { nozzle, bed }, numbered, named, toolSetting };
}
