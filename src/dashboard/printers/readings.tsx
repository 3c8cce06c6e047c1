import type { VNode } from 'preact';
import { duration } from '../../common/text.js';
import { Badge, Progress } from '../controls/marks.js';
import { percent } from '../format.js';
import type { PrinterView } from '../types.js';
import { isPrinting, statusOf } from './status.js';

/** Marks a printer that prints nothing real. */
export function Simulated({ printer }: { printer?: PrinterView }): VNode | null {
  return printer?.simulated ? <span class="badge outlined">Simulated</span> : null;
}

/** A link to a printer. */
export function PrinterName({ printer }: { printer: PrinterView }): VNode {
  return (
    <span class="line close">
      <a class="name" href={`#/printers/${printer.id}`}>
        {printer.id}
      </a>
      <Simulated printer={printer} />
    </span>
  );
}

/** Its state as a badge. */
export function Status({ printer }: { printer: PrinterView }): VNode {
  const [text, tone] = statusOf(printer);
  return <Badge tone={tone}>{text}</Badge>;
}

/** How far its print is; nothing if it is not printing. */
export function PrintProgress({ printer }: { printer: PrinterView }): VNode | null {
  const { id, progress, secondsLeft } = printer;
  if (!isPrinting(printer)) return null;
  return (
    <div class="print-progress">
      <Progress share={progress ?? 0} label={`The print on ${id}`} />
      <small>{progress === null ? 'Under way' : percent(progress)}</small>
      <small>{secondsLeft !== null && `${duration(secondsLeft)} left`}</small>
    </div>
  );
}

/** "205 → 210 °C" while it heats; null if the host gives no reading. */
export function heat(reading: PrinterView['temperatures']['bed']): string | null {
  if (!reading) return null;
  const [actual, target] = [Math.round(reading.actual), Math.round(reading.target)];
  // A heater at its target wanders by a degree or two.
  return target > 0 && Math.abs(target - actual) > 2 ? `${actual} → ${target} °C` : `${actual} °C`;
}
