import { needsBrim, needsSupports } from './score.js';
import type { Measures } from './stance.js';

function figure(value: number): string {
  return String(value < 10 ? +value.toFixed(1) : Math.round(value));
}

function overhangClause(measures: Measures): string {
  const { looseArea, bridgedArea, islands } = measures;
  if (!needsSupports(measures)) {
    return bridgedArea >= 1
      ? 'needs no supports, as it has only bridges, small holes or short ledges'
      : 'has no overhangs';
  }
  if (looseArea > 0) return `needs supports under ${figure(looseArea)} mm² of overhang`;
  if (islands === 0) return 'needs supports to keep it from rolling';
  return `needs supports where ${islands === 1 ? 'one place starts' : `${islands} places start`} in mid-air`;
}

/** One sentence for the operator: `opening` says why the pose is listed, and the rest how it will print. */
export function explain(opening: string, measures: Measures): string {
  const { bottomArea, height } = measures;
  const base = bottomArea >= 1 ? `rests on ${figure(bottomArea)} mm²` : 'barely touches the bed';
  const brim = needsBrim(measures) ? '; a brim keeps it from coming loose' : '';
  return `${opening}: it ${base}, is ${figure(height)} mm tall and ${overhangClause(measures)}${brim}.`;
}
