import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { counted } from '../../common/text.js';
import { type Copy, fillsOf, type Layout, labelOf, pathOf, ringsOf, shortNames, viewOf } from './drawing.js';
import { nearestCopy } from './nearest-copy.js';

/** The height of a label on the screen, however large the bed is drawn. */
const LABEL_PIXELS = 12;
/** So that a mark does not depend on colour alone. */
const SIGNS: Record<string, string> = { good: ' ✓', bad: ' ✕' };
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
  const [pixels, setPixels] = useState({ width: 0, height: 0 });
  const [close, setClose] = useState(!bare);
  const [large, setLarge] = useState(false);
  useLayoutEffect(() => {
    if (bare || !element.current) return undefined;
    const watcher = new ResizeObserver(([{ contentRect }]) => setPixels(contentRect));
    watcher.observe(element.current);
    return () => watcher.disconnect();
  }, [bare]);
  // The copies of a part-filled plate lie in the middle.
  useLayoutEffect(() => {
    const frame = large && element.current?.parentElement;
    if (frame)
      frame.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, (frame.scrollHeight - frame.clientHeight) / 2);
  }, [large]);

  // A job is fetched again at every change in the farm, but its geometry stays.
  const geometry = JSON.stringify(plate.map(({ outlineId, placement }) => [outlineId, placement]));
  const outlines = useMemo(() => plate.map((copy) => ringsOf(layout, copy)), [geometry]);
  const [left, top, width, height] = useMemo(() => viewOf(bed, outlines.flat(), close), [outlines, close]);
  const scale = Math.min(pixels.width / width, pixels.height / height);
  const size = scale > 0 ? Number((LABEL_PIXELS / scale).toPrecision(2)) : 0;
  const shapes = useMemo(() => {
    const names = size > 0 ? shortNames(plate) : [];
    return outlines.map((rings, i) => ({
      path: pathOf(rings, bed.depth),
      label:
        size > 0 &&
        rings.length > 0 &&
        labelOf({ ...plate[i], name: names[i] }, rings, { size, depth: bed.depth, names }),
    }));
  }, [outlines, size]);
  if (shapes.every(({ path }) => path === ''))
    return <p class="muted">Ready G-code has no picture.{onTap && ' Tap its name under Copies.'}</p>;

  const fills = fillsOf(plate);
  const lookOf = ({ position, result }: Copy): string => marks?.get(position) ?? (LOST.includes(result) ? 'bad' : '');
  function tap(event: MouseEvent): void {
    const position = nearestCopy(event);
    if (position !== null) onTap?.(plate[position]);
  }
  const picture = (
    // biome-ignore lint/a11y/useKeyWithClickEvents: each copy has a real button in the list beside the picture
    <svg
      ref={element}
      class={onTap ? 'plate tappable' : 'plate'}
      viewBox={`${left - 1} ${top - 1} ${width + 2} ${height + 2}`}
      role="img"
      style={{ '--shape': bed.width / bed.depth }}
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
              font-size={size}
              stroke-width={size / 2.5}
              transform={`translate(${label.x} ${label.y}) rotate(${label.degrees})`}
            >
              {label.lines.map((line, row) => (
                <tspan key={line} x="0" y={(row - label.lines.length / 2 + 0.85) * size}>
                  {line}
                  {row === 0 && SIGNS[lookOf(plate[i])]}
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
      <div class={large ? 'plate-frame large' : 'plate-frame'} tabIndex={large ? 0 : undefined}>
        {picture}
      </div>
      <figcaption>
        <button type="button" class="quiet" onClick={() => setLarge(!large)}>
          {large ? 'Shrink' : 'Enlarge'}
        </button>
        <small>Front</small>
        {(!close || width < bed.width) && (
          <button type="button" class="quiet" onClick={() => setClose(!close)}>
            {close ? 'Whole bed' : 'Closer'}
          </button>
        )}
      </figcaption>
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
