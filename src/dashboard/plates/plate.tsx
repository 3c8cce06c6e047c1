import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { counted } from '../../common/text.js';
import { type Copy, fillsOf, type Layout, labelOf, pathOf, ringsOf } from './drawing.js';

/** The height of a label on the screen, however large the bed is drawn. */
const LABEL_PIXELS = 12;
const LOST: Copy['result'][] = ['rejected', 'excluded', 'dropped', 'returned'];

interface PlateProps {
  layout: Layout;
  /** With no words, for a small picture. */
  bare?: boolean;
  /** What the operator has said of single copies, by position. */
  marks?: Map<number, 'good' | 'bad'>;
  /** The list of copies beside the picture does the same from the keyboard. */
  onTap?(copy: Copy): void;
}

/** A plate from above, as the operator sees it from the front. */
export function Plate({ layout, bare = false, marks, onTap }: PlateProps): VNode {
  const { bed, plate } = layout;
  const element = useRef<SVGSVGElement>(null);
  const [size, setSize] = useState(0);
  useLayoutEffect(() => {
    if (bare || !element.current) return undefined;
    const watcher = new ResizeObserver(([{ contentRect }]) => {
      const scale = Math.min(contentRect.width / bed.width, contentRect.height / bed.depth);
      if (scale > 0) setSize(Number((LABEL_PIXELS / scale).toPrecision(2)));
    });
    watcher.observe(element.current);
    return () => watcher.disconnect();
  }, [bare, bed.width, bed.depth]);

  // A job is fetched again at every change in the farm, but its geometry stays.
  const geometry = JSON.stringify(plate.map(({ outlineId, placement }) => [outlineId, placement]));
  const shapes = useMemo(
    () =>
      plate.map((copy) => {
        const rings = ringsOf(layout, copy);
        const label = size > 0 && rings.length > 0 ? labelOf(copy, rings, { size, depth: bed.depth }) : null;
        return { path: pathOf(rings, bed.depth), label };
      }),
    [geometry, size],
  );
  if (shapes.every(({ path }) => path === '')) return <p class="muted">This is ready G-code, so it has no picture.</p>;

  const fills = fillsOf(plate);
  const lookOf = ({ position, result }: Copy): string => marks?.get(position) ?? (LOST.includes(result) ? 'bad' : '');
  function tap({ target }: Event): void {
    const position = (target as Element).closest('[data-position]')?.getAttribute('data-position');
    if (position) onTap?.(plate[Number(position)]);
  }
  const picture = (
    // biome-ignore lint/a11y/useKeyWithClickEvents: each copy has a real button in the list beside the picture
    <svg
      ref={element}
      class={onTap ? 'plate tappable' : 'plate'}
      viewBox={`-1 -1 ${bed.width + 2} ${bed.depth + 2}`}
      role="img"
      aria-label={`A plate with ${counted(plate.length, 'copy', 'copies')}`}
      onClick={onTap && tap}
    >
      <BedShape bed={bed} />
      {plate.map((copy, i) => (
        <path key={copy.position} class={`copy ${fills[i]} ${lookOf(copy)}`} d={shapes[i].path} data-position={i}>
          <title>{`${i + 1}: ${copy.file}, for ${copy.orderName}`}</title>
        </path>
      ))}
      {shapes.map(
        ({ label }, i) =>
          label && (
            <text
              key={plate[i].position}
              class={`${fills[i]} ${lookOf(plate[i])}`}
              data-position={i}
              font-size={size}
              stroke-width={size / 4}
              transform={`translate(${label.x} ${label.y}) rotate(${label.degrees})`}
            >
              {label.lines.map((line, row) => (
                <tspan key={line} x="0" y={(row - label.lines.length / 2 + 0.85) * size}>
                  {line}
                </tspan>
              ))}
            </text>
          ),
      )}
    </svg>
  );
  if (bare) return picture;
  return (
    <figure>
      {picture}
      <figcaption>Front</figcaption>
    </figure>
  );
}

function BedShape({ bed: { shape, width, depth, keepOut } }: Pick<Layout, 'bed'>): VNode {
  return (
    <>
      <rect class="bed" width={width} height={depth} rx={shape === 'round' ? width / 2 : width / 50} />
      {keepOut.map((zone) => (
        <rect
          key={`${zone.x} ${zone.y}`}
          class="keep-out"
          x={zone.x}
          y={depth - zone.y - zone.depth}
          width={zone.width}
          height={zone.depth}
        />
      ))}
    </>
  );
}
