import { z } from 'zod';
import type { Context } from '../context.js';
import { EVENT_KINDS, type EventRecord } from '../records.js';
import { withoutAddresses } from './addresses.js';
import { instant, iso, type Page, paged } from './shared.js';

export const eventView = z.object({
  id: z.number().int(),
  at: instant,
  kind: z.enum(EVENT_KINDS),
  actor: z.string().nullable().describe('Null for the farm itself'),
  text: z.string(),
  printerId: z.string().nullable(),
  orderId: z.number().int().nullable(),
  jobId: z.number().int().nullable(),
});

export type EventView = z.infer<typeof eventView>;

export function viewEvent({ unread: _unread, ...event }: EventRecord): EventView {
  return { ...event, at: iso(event.at), text: event.printerId ? withoutAddresses(event.text) : event.text };
}

export function listEvents(context: Context, page: Page): EventView[] {
  return context.store.events.select(...paged(page, [])).map(viewEvent);
}
