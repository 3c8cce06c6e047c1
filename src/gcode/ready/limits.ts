import type { Machine } from '../../farm/ports/slicer.js';
import type { ReadyGcode } from './types.js';

/** Allows for rounding in the file, in millimetres. */
const SLACK = 0.5;
/** Nozzle sizes closer than this are the same size. */
const SAME_NOZZLE = 0.011;

/** Why a printer must not run a file, whoever asks for it; null if it may. */
export function limitBroken(ready: ReadyGcode, machine: Machine): string | null {
  if (ready.nozzle !== null && Math.abs(ready.nozzle - machine.nozzle) > SAME_NOZZLE) {
    return `the file is for a ${ready.nozzle} mm nozzle, not ${machine.nozzle} mm`;
  }
  if (ready.nozzleTemperature > machine.maxNozzleTemperature) {
    return `the file heats the nozzle to ${ready.nozzleTemperature} °C, over the limit of ${machine.maxNozzleTemperature} °C`;
  }
  if (ready.bedTemperature > machine.maxBedTemperature) {
    return `the file heats the bed to ${ready.bedTemperature} °C, over the limit of ${machine.maxBedTemperature} °C`;
  }
  return offBed(ready, machine);
}

function offBed({ bounds: { min, max }, reach }: ReadyGcode, { bed, originAtCentre }: Machine): string | null {
  const mm = (value: number): number => Math.round(value * 10) / 10;
  if (max[2] > bed.height + SLACK) return `the print is ${mm(max[2])} mm high, over the limit of ${bed.height} mm`;
  const centred = originAtCentre ?? bed.shape === 'round';
  const outside = [bed.width, bed.depth].some((size, axis) => {
    const from = centred ? -size / 2 : 0;
    return min[axis] < from - SLACK || max[axis] > from + size + SLACK;
  });
  if (outside) {
    const covered = `X ${mm(min[0])} to ${mm(max[0])} and Y ${mm(min[1])} to ${mm(max[1])}`;
    return `the print covers ${covered}, off the bed of ${bed.width} × ${bed.depth} mm`;
  }
  if (bed.shape !== 'round') return null;
  const radius = bed.width / 2;
  const corner = Math.hypot(...[0, 1].map((axis) => Math.max(radius - min[axis], max[axis] - radius)));
  const farthest = centred ? reach : corner;
  if (farthest <= radius + SLACK) return null;
  return `the print reaches ${mm(farthest)} mm from the middle, off the round bed of ${bed.width} mm`;
}
