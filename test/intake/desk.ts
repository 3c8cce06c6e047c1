import { readFileSync } from 'node:fs';
import type { OrderDesk, OrderRequest, Receipt } from '../../src/farm/ports/order-desk.js';

export interface TestDesk extends OrderDesk {
  orders: OrderRequest[];
  /** The bytes that each file had when it was first handed in. */
  contents: Map<string, Buffer>;
}

/** A desk in memory that keeps the port's promises, and refuses files that begin with "junk". */
export function createDesk(): TestDesk {
  const orders: OrderRequest[] = [];
  const contents = new Map<string, Buffer>();
  const receipts = new Map<string, Receipt>();

  function sort(request: OrderRequest) {
    for (const { file, path } of request.files) contents.set(file, readFileSync(path));
    const junk = request.files.filter(({ file }) => contents.get(file)!.toString('latin1', 0, 4) === 'junk');
    const files = request.files.filter((file) => !junk.includes(file));
    return { files, refused: junk.map(({ file }) => ({ file, reason: 'It is not an STL.' })) };
  }

  return {
    orders,
    contents,
    async submit(request) {
      if (!receipts.has(request.key)) {
        const { files, refused } = sort(request);
        const orderId = files.length > 0 ? String(orders.push({ ...request, files }) - 1) : null;
        receipts.set(request.key, { orderId, refused });
      }
      return receipts.get(request.key)!;
    },
    async amend(orderId, request) {
      const { files, refused } = sort(request);
      const order = orders[Number(orderId)];
      const all = new Map([...order.files, ...files].map((file) => [file.file, file]));
      orders[Number(orderId)] = { ...request, key: order.key, files: [...all.values()] };
      return { orderId, refused };
    },
  };
}
