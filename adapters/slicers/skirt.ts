export interface Skirt {
  /** Between the parts and the first loop. */
  gap: number;
  lineWidth: number;
  /** The fewest loops. */
  loops: number;
  /** Loops are added until they are this long together. */
  length: number;
}

/** How far a skirt can reach past what it surrounds: furthest round the smallest plate, which needs most loops. */
export function skirtReach({ gap, lineWidth, loops, length }: Skirt): number {
  let count = 0;
  for (let drawn = 0; count < loops || drawn < length; count++)
    drawn += 2 * Math.PI * (gap + (count + 0.5) * lineWidth);
  return Number((gap + count * lineWidth).toFixed(2));
}
