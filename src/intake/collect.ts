import { realpath, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { FarmConfig } from '../config/schema.js';
import type { OrderRequest, Refusal } from '../farm/ports/order-desk.js';
import { composeOrder } from './compose-order.js';
import { gather } from './gather.js';

export interface CollectOptions {
  key: string;
  /** Archives are unpacked below it. The caller removes it once the request has been handed in. */
  scratchFolder: string;
  limits: FarmConfig['limits'];
  /** The materials that the farm has presets for. */
  materials: string[];
  /** What a part that asks for nothing is printed in. Absent: PLA. */
  usualMaterial?: string;
  /** The quality presets. If given, a sheet that asks for another holds its part. */
  qualities?: string[];
  /** Colours that name a folder, besides the common ones. */
  colours?: string[];
  /** Where a due date's day ends. */
  timezone: string;
}

/**
 * Reads a file or folder as one order, without changing it. Whatever is wrong with it comes back as a refusal, a
 * hold or a note; the call rejects only for a fault of the machine, such as a full disk. A request without files
 * always comes with a refusal.
 */
export async function collectOrder(
  path: string,
  options: CollectOptions,
): Promise<{ request: OrderRequest; refused: Refusal[] }> {
  const rootName = basename(resolve(path)).normalize('NFC') || 'order';
  // The caller chose this path, so it may itself be a link. One that is missing is refused further on.
  const real = await realpath(path).catch(() => resolve(path));
  const isFolder = (await stat(real).catch(() => undefined))?.isDirectory() ?? false;
  const gathered = await gather({ name: rootName, path: real }, options);
  const { request, refused } = await composeOrder(gathered, { ...options, rootName, isFolder });
  return { request, refused };
}
