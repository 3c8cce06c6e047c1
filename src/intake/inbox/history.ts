import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import type { OrderRequest } from '../../farm/ports/order-desk.js';
import { unlessMissing, writeWhole } from './durable.js';
import { placeOf } from './places.js';

const names = z.array(z.string());

const outcomeSchema = z.object({
  id: z.string(),
  name: z.string(),
  at: z.number(),
  isFolder: z.boolean(),
  /** Where it is kept. An accepted drop may still have refused files. */
  kept: z.enum(['accepted', 'rejected']),
  orderId: z.string().nullable(),
  refused: z.array(z.object({ file: z.string(), reason: z.string() })),
  /** The earlier drops of the same order, oldest first. */
  follows: names.default([]),
  /** All the files that the order now has. */
  files: names.default([]),
  hasSheet: z.boolean().default(false),
  /** The file cells of the rows that still wait: of the order's sheet, or of this loose sheet when it was taken. */
  awaited: names.default([]),
  /** Of a loose sheet: the file cells of all its rows. */
  rows: names.optional(),
  /** Of a loose file: the loose sheet that it used, and the file cells of the rows. */
  served: z.object({ sheetId: z.string(), rows: names }).optional(),
  /** What it last asked of each order, by the order's id. */
  requests: z.record(z.string(), z.custom<OrderRequest>()).default({}),
  /** Of a sheet that came alone: the files for which it replaced an earlier sheet. */
  replaced: names.default([]),
  /** Of a loose sheet: the operator has been told of the rows whose file did not come. */
  reminded: z.boolean().default(false),
});

/** What became of a drop. Once it is on disk the desk is not asked again. */
export type Outcome = z.infer<typeof outcomeSchema>;

/** The outcomes of the last days, by which later drops find their order. */
export interface History {
  load(): Promise<void>;
  /** Newest first. */
  all(): Outcome[];
  /** One that is there already is replaced in its place. */
  add(outcome: z.input<typeof outcomeSchema>): Promise<Outcome>;
  forgetBefore(time: number): Promise<void>;
}

/** Keeps one small file for each outcome. */
export function createHistory(keepFolder: string): History {
  const folder = placeOf(keepFolder, 'recent');
  const pathOf = (id: string): string => join(folder, `${id}.json`);
  let outcomes: Outcome[] = [];
  return {
    async load() {
      const loaded: Outcome[] = [];
      for (const name of ((await unlessMissing(readdir(folder))) ?? []).sort().reverse()) {
        const outcome = name.endsWith('.json') && parseOutcome(await readFile(join(folder, name), 'utf8'));
        if (outcome) loaded.push(outcome);
      }
      outcomes = loaded;
    },
    all: () => outcomes,
    async add(given) {
      const outcome = outcomeSchema.parse(given);
      await writeWhole(pathOf(outcome.id), JSON.stringify(outcome));
      const at = outcomes.findIndex(({ id }) => id === outcome.id);
      outcomes = at < 0 ? [outcome, ...outcomes] : outcomes.with(at, outcome);
      return outcome;
    },
    async forgetBefore(time) {
      const followed = new Set(outcomes.flatMap(({ at, follows }) => (at >= time ? follows : [])));
      const old = new Set(outcomes.filter(({ id, at }) => at < time && !followed.has(id)));
      outcomes = outcomes.filter((outcome) => !old.has(outcome));
      for (const { id } of old) await rm(pathOf(id), { force: true });
    },
  };
}

/** A damaged outcome costs only the link to later drops: the order's key still stops a repeat. */
function parseOutcome(text: string): Outcome | undefined {
  try {
    return outcomeSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
