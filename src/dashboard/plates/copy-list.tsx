import type { ComponentChildren, VNode } from 'preact';
import { counted } from '../../common/text.js';
import { Badge } from '../controls/marks.js';
import type { Tone } from '../types.js';
import { type Copy, fillsOf } from './drawing.js';

const RESULTS: Record<Copy['result'], [text: string, tone: Tone] | null> = {
  pending: null,
  held: ['Undecided', 'warning'],
  good: ['Good', 'good'],
  rejected: ['Rejected', 'bad'],
  excluded: ['Cancelled', 'bad'],
  returned: ['To print again', 'plain'],
  dropped: ['Given up', 'plain'],
};

interface CopyListProps {
  plate: Copy[];
  /** Draws a copy's row round its `name`; by default, or where it gives null, a link to its part with its result. */
  row?(copy: Copy, name: VNode): ComponentChildren;
}

/** A plate's copies by order, numbered and coloured as in its picture. */
export function CopyList({ plate, row }: CopyListProps): VNode {
  const fills = fillsOf(plate);
  const orders = new Map(plate.map(({ orderId, orderName }) => [orderId, orderName]));
  const item = (copy: Copy): VNode => {
    const result = RESULTS[copy.result];
    const name = (
      <>
        <span class={`number ${fills[copy.position]}`}>{copy.position + 1}</span> <span class="file">{copy.file}</span>
      </>
    );
    return (
      <li key={copy.position}>
        {row?.(copy, name) ?? (
          <a class="copy-row" href={`#/parts/${copy.partId}`}>
            {name}
            {result && <Badge tone={result[1]}>{result[0]}</Badge>}
          </a>
        )}
      </li>
    );
  };
  return (
    <>
      {[...orders].map(([id, name]) => {
        const copies = plate.filter(({ orderId }) => orderId === id);
        return (
          <div key={id} class="stack tight">
            <h3>
              <a href={`#/orders/${id}`}>{name}</a> <small>{counted(copies.length, 'copy', 'copies')}</small>
            </h3>
            <ul class="copies">{copies.map(item)}</ul>
          </div>
        );
      })}
    </>
  );
}
