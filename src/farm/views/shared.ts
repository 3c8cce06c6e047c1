import { z } from 'zod';

/** Views give instants as ISO 8601 text in UTC. */
export const instant = z.iso.datetime();

export function iso(time: number): string;
export function iso(time: number | null | undefined): string | null;
export function iso(time: number | null | undefined): string | null {
  return time === null || time === undefined || !Number.isFinite(time) ? null : new Date(time).toISOString();
}

/** Lists come newest first; `before` is the last id of the previous page. */
export interface Page {
  limit: number;
  before?: number;
}

/** The end of a paged query: `filters` are conditions with their values, and one with no value is left out. */
export function paged(
  { limit, before }: Page,
  filters: [condition: string, value: string | number | undefined][],
): [string, ...(string | number)[]] {
  const given = [['id < ?', before], ...filters].filter(
    (filter): filter is [string, string | number] => filter[1] !== undefined,
  );
  const where = given.length > 0 ? `WHERE ${given.map(([condition]) => condition).join(' AND ')}` : '';
  return [`${where} ORDER BY id DESC LIMIT ?`, ...given.map(([, value]) => value), limit];
}
