import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useResource } from '../state/resource.js';
import { Loaded } from './page.js';

/** A table's column. On a phone a row becomes a block, in which a `minor` column is left out. */
export interface Column<Row> {
  title: string;
  cell(row: Row): ComponentChildren;
  kind?: 'number' | 'wide' | 'minor' | 'minor number' | 'actions';
}

/** The first column names its row. */
export function Table<Row>(props: { rows: Row[]; columns: Column<Row>[]; keyOf(row: Row): string | number }): VNode {
  return (
    <table>
      <thead>
        <tr>
          {props.columns.map(({ title, kind }) => (
            <th key={title} scope="col" class={kind}>
              <span class={kind === 'actions' ? 'unseen' : undefined}>{title}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {props.rows.map((row) => (
          <tr key={props.keyOf(row)}>
            {props.columns.map(({ title, cell, kind }) => (
              <td key={title} class={kind} data-title={title}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The start of a long list, with a button for the rest. */
export function Capped<Item>(props: {
  items: Item[];
  most: number;
  children(shown: Item[]): ComponentChildren;
}): VNode {
  const [all, setAll] = useState(false);
  const cut = !all && props.items.length > props.most;
  return (
    <>
      {props.children(cut ? props.items.slice(0, props.most) : props.items)}
      {cut && (
        <button type="button" class="quiet" onClick={() => setAll(true)}>
          Show all {props.items.length}
        </button>
      )}
    </>
  );
}

interface PagedProps<Item> {
  /** Give the component this as its key too, if it can change. */
  path: string;
  size?: number;
  empty: ComponentChildren;
  children(items: Item[]): ComponentChildren;
}

/** One live page of a list that the API gives newest first. */
export function Paged<Item extends { id: number }>({ path, size = 50, empty, children }: PagedProps<Item>): VNode {
  const [turned, setTurned] = useState<number[] | null>(null);
  const starts = turned ?? [];
  const before = starts.length > 0 ? `&before=${starts.at(-1)}` : '';
  // One more than is shown tells whether there is another page.
  const page = useResource<Item[]>(`${path}${path.includes('?') ? '&' : '?'}limit=${size + 1}${before}`);
  const items = page.data ?? [];
  const turns: [text: string, starts: number[] | null][] = [
    ['Newer', starts.length > 0 ? starts.slice(0, -1) : null],
    ['Older', items.length > size ? [...starts, items[size - 1].id] : null],
  ];
  // The buttons stay while a page loads, and are never disabled outright: either would lose the keyboard's place.
  return (
    <>
      <Loaded from={page}>{() => (items.length > 0 ? children(items.slice(0, size)) : empty)}</Loaded>
      {(turned || items.length > size) && (
        <div class="buttons end pager">
          {turns.map(([text, next]) => (
            <button key={text} type="button" aria-disabled={!next} onClick={() => next && setTurned(next)}>
              {text}
            </button>
          ))}
        </div>
      )}
    </>
  );
}
