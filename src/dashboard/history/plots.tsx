import type { VNode } from 'preact';
import { money, percent, weight } from '../format.js';
import type { StatisticsView } from '../types.js';

/** The figures of one day, printer or order. */
export type Row = StatisticsView['rows'][number];

/** A figure that is plotted. */
export interface Measure {
  key: 'utilisation' | 'failureRate' | 'grams' | 'cost';
  title: string;
  show(value: number): string;
}

/** In the order in which they are shown. */
export const MEASURES: Measure[] = [
  { key: 'utilisation', title: 'Utilisation', show: percent },
  { key: 'failureRate', title: 'Failure rate', show: percent },
  { key: 'grams', title: 'Filament', show: weight },
  { key: 'cost', title: 'Cost', show: money },
];

/** A share's scale goes at least this far, so that next to nothing does not look like a lot. */
const LEAST_SHARE = 0.1;

/** The value at the end of a measure's scale. */
export function topOf(rows: Row[], { key, show }: Measure): number {
  return Math.max(show === percent ? LEAST_SHARE : 0, ...rows.map((row) => row[key])) || 1;
}

function dayName(date: string): string {
  return new Date(date).toLocaleDateString('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });
}

/** A column for each day. */
export function DayPlot({ rows, measure }: { rows: Row[]; measure: Measure }): VNode {
  const { key, title, show } = measure;
  const top = topOf(rows, measure);
  const peak = rows.reduce((best, row) => (row[key] > best[key] ? row : best));
  return (
    <figure class={`plot ${key}`}>
      <figcaption class="line spread">
        <strong>{title}</strong>
        <small>0 to {show(top)}</small>
      </figcaption>
      <svg
        viewBox={`0 0 ${rows.length} 100`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`${title} by day. The highest is ${show(peak[key])}, on ${dayName(peak.name)}.`}
      >
        {rows.map((row, day) => (
          <g key={row.name}>
            <title>{`${dayName(row.name)}: ${show(row[key])}`}</title>
            <rect class="day" x={day} width="1" height="100" />
            <rect x={day + 0.12} width="0.76" y={100 - (row[key] / top) * 100} height={(row[key] / top) * 100} />
          </g>
        ))}
      </svg>
      <div class="line spread">
        <small>{dayName(rows[0].name)}</small>
        <small>{dayName(rows[rows.length - 1].name)}</small>
      </div>
    </figure>
  );
}
