import { posix } from 'node:path';
import type { FarmConfig } from '../config/schema.js';
import type { FileRequest, OrderRequest, OrderWishes, Refusal } from '../farm/ports/order-desk.js';
import { applySheets, namedInFull, readSheets } from './apply-sheets.js';
import { endsUnwritten, readEnds } from './file-ends.js';
import { foldName, isPrintable, kindOf, stemOf, whyNotTaken } from './file-kinds.js';
import { type Line, linesFor } from './file-wishes.js';
import { type Gathered, numbered } from './gather.js';
import type { SheetContext } from './sheet/types.js';
import { dropTwins } from './twins.js';

export interface ComposeOptions extends SheetContext {
  key: string;
  limits: FarmConfig['limits'];
  /** The name of the dropped file or folder. */
  rootName: string;
  isFolder: boolean;
  /** The files that the order has already, when it is restated. */
  taken?: string[];
}

export interface Composed {
  request: OrderRequest;
  refused: Refusal[];
  /** The file cells of the rows whose file is missing. */
  awaited: string[];
}

const UNWRITTEN = 'It ends in empty space, as a copy that never finished does. Copy it again, or say that it is whole.';
const NONE_WANTED = 'The sheet now asks for no copies. Cancel it, or say how many are wanted.';

function tooMany(quantity: number, limit: number): string {
  const problem = `Its ${quantity} copies take the order past the limit of ${limit}`;
  return `${problem}. Ask for fewer, or raise limits.copies in the farm file.`;
}

/** Turns the files of a drop into an order. */
export async function composeOrder(gathered: Gathered, options: ComposeOptions): Promise<Composed> {
  const { rootName, limits } = options;
  const within = (name: string): string => (name === rootName ? name : name.slice(rootName.length + 1));
  const taken = new Set(options.taken);
  const printable = gathered.found.filter((file) => isPrintable(file.name));
  const arrived = printable.map((file) => file.name);
  const isFormerRow = (name: string): boolean =>
    !arrived.includes(name) && taken.has(name.startsWith(`${rootName}/`) ? within(name) : name);
  const sheets = await readSheets(gathered.found, options);
  const named = namedInFull(sheets, arrived);
  const twins = await dropTwins(
    printable,
    {
      isNamed: (file) => named.has(file.name),
      isTaken: (file) => taken.has(within(file.name)),
    },
    limits,
  );
  const { claims, notes, awaited } = applySheets(
    sheets,
    twins.kept.map((file) => file.name),
    [...arrived, ...gathered.refused.map(({ file }) => file)],
  );
  const refused = gathered.refused.map(({ file, reason }) => ({ file: within(file), reason }));
  const entries: (Line & Pick<FileRequest, 'file' | 'path'>)[] = [];
  let copies = 0;
  for (const { name, path } of twins.kept) {
    const doubts = [twins.holds.get(name), endsUnwritten(name, await readEnds(path)) ? UNWRITTEN : undefined];
    const lines = linesFor(name, claims.get(name) ?? { shared: [], rows: [] }, options);
    // An earlier sheet may have had more rows for the file.
    while (isFormerRow(numbered(name, lines.length + 1))) {
      lines.push({ wishes: { ...lines[0].wishes, quantity: 0 }, questions: [], notes: [] });
    }
    for (const [at, line] of lines.entries()) {
      const file = at === 0 ? within(name) : numbered(within(name), at + 1);
      const { quantity = 1 } = line.wishes;
      line.questions.push(...doubts.filter((doubt) => doubt !== undefined));
      if (quantity === 0) notes.push(`The sheet asks for no copies of ${file}.`);
      if (quantity > 0 && copies + quantity <= limits.copies) copies += quantity;
      else if (taken.has(file)) {
        // Left out of a restated order, it would go on printing on its old terms.
        line.wishes.quantity = 1;
        line.questions.push(quantity === 0 ? NONE_WANTED : tooMany(quantity, limits.copies));
      } else {
        if (quantity > 0) refused.push({ file, reason: tooMany(quantity, limits.copies) });
        continue;
      }
      entries.push({ ...line, file, path });
    }
  }
  const order = orderWishes(entries);
  const stems = new Set(arrived.map((name) => foldName(stemOf(name))));
  const foreign = gathered.foreign.filter((name) => kindOf(name) === 'table' || !stems.has(foldName(stemOf(name))));
  notes.push(...twins.notes, ...foreign.map((name) => `${within(name)} is passed over. ${whyNotTaken(name)}`));
  if (entries.length === 0 && refused.length === 0) {
    const nothing = options.isFolder || posix.extname(rootName).toLowerCase() === '.zip' || arrived.length > 0;
    const cause = arrived.length > 0 ? 'There is nothing to print.' : 'It holds no STL, 3MF, OBJ, STEP or G-code file.';
    refused.push({ file: rootName, reason: nothing ? [cause, ...notes].join(' ') : whyNotTaken(rootName) });
  }
  const request: OrderRequest = {
    key: options.key,
    name: options.isFolder ? rootName : stemOf(rootName),
    ...order,
    files: entries.map(({ file, path, wishes: { customer, printers, tags, ...wishes }, questions }) => ({
      file,
      path,
      ...wishes,
      ...(questions.length > 0 && { hold: questions.join(' ') }),
    })),
    notes: [...new Set([...notes, ...entries.flatMap((entry) => entry.notes)])],
  };
  return { request, refused, awaited };
}

/** What the lines ask of the order as a whole. Lines that differ on printers or tags get a question. */
function orderWishes(lines: Line[]): OrderWishes {
  const order: OrderWishes = {};
  const customers = new Set(lines.flatMap(({ wishes }) => wishes.customer ?? []));
  if (customers.size > 0) order.customer = [...customers].join(', ');
  for (const field of ['priority', 'due'] as const) {
    const [value, ...others] = new Set(lines.map(({ wishes }) => wishes[field]));
    if (value !== undefined && others.length === 0) order[field] = value;
  }
  for (const field of ['printers', 'tags'] as const) {
    const asking = lines.filter(({ wishes }) => wishes[field] !== undefined);
    if (new Set(asking.map(({ wishes }) => wishes[field]?.toSorted().join())).size === 1) {
      order[field] = asking[0].wishes[field];
    } else {
      const question = `The rows name different ${field}, but an order has one set. Send them as separate orders.`;
      for (const line of asking) line.questions.push(question);
    }
  }
  return order;
}
