import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { type Document, isMap, isSeq, parseDocument, type YAMLMap, type YAMLSeq } from 'yaml';
import { z } from 'zod';
import { ConflictError } from '../common/errors.js';
import { readFarmText } from './load.js';
import { hostSchema, printerSchema } from './printer-schema.js';
import type { FarmConfig } from './schema.js';

const { model, material, colour, nozzle } = printerSchema.shape;
const length = z.number().positive();

export const newPrinterSchema = z.strictObject({
  id: printerSchema.shape.id,
  host: hostSchema,
  ...{ model, material, colour, nozzle },
  bed: z
    .strictObject({ width: length, depth: length, height: length, shape: z.enum(['rectangle', 'round']).optional() })
    .optional(),
  removeSimulated: z.boolean().optional().describe('Also take the simulated printers out of the farm file'),
});

export type NewPrinter = z.infer<typeof newPrinterSchema>;

/** Adds a printer to a farm file, keeping its comments. Nothing is written unless `parse` accepts the result. */
export function addPrinterToFile(path: string, printer: NewPrinter, parse: (text: string) => FarmConfig): void {
  const before = readFarmText(path);
  if (parse(before).printers.some(({ id }) => id.toLowerCase() === printer.id.toLowerCase())) {
    throw new ConflictError(`There is already a printer named ${printer.id}.`);
  }
  const text = withPrinter(before, printer, /\.json$/i.test(path));
  parse(text);
  const target = realpathSync(path);
  const fresh = `${target}.${process.pid}.new`;
  try {
    writeFileSync(fresh, text, { mode: 0o600, flush: true });
    // A file that holds a key is not for everybody on the machine.
    chmodSync(fresh, statSync(target).mode & (printer.host.apiKey ? 0o770 : 0o777));
    renameSync(fresh, target);
  } finally {
    rmSync(fresh, { force: true });
  }
}

function withPrinter(text: string, { removeSimulated, ...printer }: NewPrinter, asJson: boolean): string {
  const document: Document = parseDocument(text, { merge: true });
  if (!isSeq(document.get('printers'))) document.set('printers', document.createNode([]));
  const list = document.get('printers') as YAMLSeq;
  if (removeSimulated && list.items.some((item) => isMap(item) && item.has('simulated'))) {
    if (/simulated/i.test(list.commentBefore ?? '')) list.commentBefore = null;
    list.items = list.items.filter((item) => !isMap(item) || !item.has('simulated'));
  }
  // What was typed into a form is text, and must not read the daemon's environment.
  const literal = JSON.parse(JSON.stringify(printer).replaceAll('${', () => '$${'));
  const entry = document.createNode(literal) as YAMLMap;
  for (const { value } of entry.items) if (isMap(value)) value.flow = true;
  if (list.items.length === 0) list.flow = false;
  list.add(entry);
  return asJson ? `${JSON.stringify(document.toJS(), null, 2)}\n` : document.toString({ lineWidth: 0 });
}
