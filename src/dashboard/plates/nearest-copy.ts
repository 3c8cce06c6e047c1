/** About half a fingertip. */
const REACH_PIXELS = 20;
const STEP_PIXELS = 4;
const DIRECTIONS = 12;

/** The position of the drawn copy under a tap, or else of the nearest in reach: a tap on a nut lands in its hole. */
export function nearestCopy({ clientX, clientY }: MouseEvent): number | null {
  for (let radius = 0; radius <= REACH_PIXELS; radius += STEP_PIXELS) {
    for (let direction = 0; direction < (radius === 0 ? 1 : DIRECTIONS); direction++) {
      const angle = (2 * Math.PI * direction) / DIRECTIONS;
      const element = document.elementFromPoint(clientX + radius * Math.cos(angle), clientY + radius * Math.sin(angle));
      const position = element?.getAttribute('data-position');
      if (position) return Number(position);
    }
  }
  return null;
}
