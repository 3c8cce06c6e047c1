import type { Context } from 'hono';
import { z } from 'zod';
import type { Page } from '../farm/views/shared.js';

/** A number in a path, a query or a form. `z.coerce` would take a blank for 0, and be documented as optional. */
export function written(number: z.ZodNumber): z.ZodType<number> {
  return z.preprocess((text) => (typeof text === 'string' && text.trim() !== '' ? Number(text) : text), number);
}

export const wholeNumber = written(z.int().min(0));
export const byNumber = z.object({ id: wholeNumber });
export const byName = z.object({ id: z.string() });
export const word = z.string().trim().min(1).max(100);
export const time = z.iso.datetime({ offset: true });
export const aidChoice = z.enum(['auto', 'always', 'never']);
export const unit = z.enum(['mm', 'cm', 'inch', 'm']);
export const positions = z.array(z.number().int().min(0)).optional();

export const decision = z
  .enum(['accept', 'reprint', 'drop'])
  .describe('Count the copies as done, print them again, or give them up');

export const pageQuery = z.object({
  limit: written(z.int().min(1).max(1000)).default(500),
  before: wholeNumber.optional().describe('The last id of the previous page; the Link header has it ready'),
});

/** Gives a page's items, with a link to the next page if this one is full. */
export function withNextLink<Item extends { id: number }>(http: Context, { limit }: Page, items: Item[]): Item[] {
  if (items.length < limit) return items;
  const query = new URLSearchParams({ ...http.req.query(), before: String(items[items.length - 1].id) });
  http.header('Link', `<?${query}>; rel="next"`);
  return items;
}

/** A download. `name` is made by us, never by a user. */
export function attachment(
  http: Context,
  name: string,
  type: string,
  body: string | Uint8Array | ReadableStream,
): Response {
  const headers = { 'Content-Type': type, 'Content-Disposition': `attachment; filename="${name}"` };
  return http.body(body as string, 200, headers);
}
