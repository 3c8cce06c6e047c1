import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context } from 'hono';
import type { Caller } from '../access/roles.js';
import { stationOf } from '../farm/context.js';
import type { Farm } from '../farm/farm.js';
import { withChanges } from '../farm/orders/change-order.js';
import type { OrderWishes, PartWishes } from '../farm/ports/order-desk.js';
import type { OrderView } from '../farm/views/orders.js';
import { collectOrder } from '../intake/collect.js';
import { intakeSettings } from '../prepare/wishes.js';
import { HttpError } from './errors.js';
import { receiveUpload } from './upload.js';

export interface UploadTerms {
  name?: string;
  order: OrderWishes;
  /** For files that do not say otherwise by their name, folder or sheet. The quantity multiplies theirs. */
  parts: PartWishes;
  held?: boolean;
  /** Each file is printed once, whatever count its name seems to hold. */
  once?: boolean;
}

/** Makes an order of an uploaded form, as the inbox would of the same files. `termsOf` reads the form's fields. */
export async function orderFromUpload(
  farm: Farm,
  http: Context,
  caller: Caller,
  termsOf: (fields: Record<string, string>) => UploadTerms,
): Promise<OrderView> {
  const { files, config, presets } = farm.context;
  const request = http.req.raw;
  const scratch = files.scratch();
  const idempotencyKey = request.headers.get('idempotency-key');
  const key = idempotencyKey ? `api/${idempotencyKey}` : `upload/${randomUUID()}`;
  try {
    const folder = join(scratch, 'Upload');
    const upload = await receiveUpload(request, folder, config.limits);
    const terms = termsOf(upload.fields);
    for (const id of terms.order.printers ?? []) stationOf(farm.context, id);
    const printers = tiedPrinters(terms.order.printers, caller);
    const tops = [...new Set(upload.files.map((file) => file.split('/')[0]))];
    const settings = { key, scratchFolder: join(scratch, 'unpacked'), ...intakeSettings(config, presets) };
    const { request: order, refused } = await collectOrder(
      tops.length === 1 ? join(folder, tops[0]) : folder,
      settings,
    );
    const name = terms.name ?? (tops.length === 1 ? order.name : `${tops[0]} and ${tops.length - 1} more`);
    const wished = order.files.map((file) => ({
      ...withChanges(terms.parts, file),
      ...{ file: file.file, path: file.path, quantity: (file.quantity ?? 1) * (terms.parts.quantity ?? 1) },
      ...(terms.once ? { quantity: 1, hold: undefined } : {}),
    }));
    const whole = {
      ...withChanges<OrderWishes>(order, { ...terms.order, printers }),
      key,
      name,
      notes: order.notes,
      files: wished,
    };
    const receipt = await farm.desk.submit(whole, { actor: caller.name, held: terms.held, refused });
    if (receipt.repeated) http.header('Idempotent-Replayed', 'true');
    if (receipt.orderId !== null) return farm.view.order(Number(receipt.orderId));
    throw new HttpError(422, receipt.refused.map(({ file, reason }) => `${file}: ${reason}`).join('\n'));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** The printers that a caller's order may go to: those asked for, or else all that its token names. */
export function tiedPrinters(asked: string[] | null | undefined, caller: Caller): string[] | undefined {
  for (const id of asked ?? []) {
    if (caller.printers?.includes(id) === false) throw new HttpError(403, `This token cannot send work to ${id}.`);
  }
  return asked ?? caller.printers ?? undefined;
}
