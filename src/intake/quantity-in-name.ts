/** What a name says about the number of copies. */
export interface NamedQuantity {
  /** The name without the quantity and without a file manager's mark of a copy. */
  rest: string;
  quantity?: number;
  /** Set if it may or may not be a quantity. */
  question?: string;
}

/** The sign, and the Cyrillic letter that stands for it beside a number. */
const TIMES = /×|(?<!\p{L})х(?=\d)|(?<=\d)х(?!\p{L})/gu;
const GAP = '[ _-]';
const PIECES = '(?:pcs?|pieces|copies|off|times|stk|stück|шт)';
const COUNT = String.raw`(?:x ?\d+|(?<!\d.)x_\d+|\d+ ?x|(?:qty|quantity)[ _:=-]{0,2}\d+|\d+${GAP}?${PIECES})`;
/** What browsers and file managers append when the name is taken. */
const COPY_MARK = /(?: ?\(\d+\)| (?:- )?copy(?: \d+)?)+$/i;
/** A version or a remark may follow a quantity: `clip_x4_v2`. */
const REMARKS = String.raw`(?:${GAP}+(?:(?:v|r|rev)[ _]?\d[\d.]*[a-z]?|final|fixed|repaired))*`;

const SCALE = '(?:[Ss]caled?|[Ss]ize|[Zz]oom|[Bb]igger|[Ll]arger)(?![a-z])';
/** A length with its unit, after which an x stands between two sizes. */
const LENGTH = /\d ?(?:mm|cm|in|inch)$/i;

const BRACKETED = new RegExp(String.raw`${GAP}?[([](?:print )?${COUNT}[)\]]`, 'i');
const TRAILING = new RegExp(`(?<=.)${GAP}${COUNT}(?=${REMARKS}$)`, 'i');
const LEADING = new RegExp(String.raw`^(?:\d+ ?x|\d+${GAP}?${PIECES}|qty${GAP}?\d+)${GAP}+(?=.)`, 'i');
/** Could be a count (`clip_x4_left`) or a name (`x2_carriage`). A capital X there is a printer's model. */
const ELSEWHERE = new RegExp(
  [
    String.raw`(?<=^|\D[ _.-]|[^\p{ASCII}\p{sc=Latin}])x\d+(?=[ _(-]|\.\D)`,
    String.raw`(?<=\D\.|[^\p{ASCII}\p{sc=Latin}])x\d+$`,
    String.raw`(?<=\D${GAP}|[Pp]rint)(?<![Ss]caled?.|[Zz]oom.)\d+x(?=$|${GAP}+(?!${SCALE}|[\d _-]))`,
    String.raw`^\d+x(?!${SCALE})(?=\p{L}\p{Ll}{2})`,
    String.raw`(?<=${GAP})(?:[Qq]ty${GAP}?\d+|\d+${GAP}?(?:pcs|copies))(?=${GAP})`,
  ].join('|'),
  'u',
);

/** How PrusaSlicer and OrcaSlicer go on after the model's name: nozzle or layer height, or material and time. */
const SLICER_SUFFIX = /_(?:0\.\d+(?:mm|n)|[A-Z]{2,}[A-Z\d+-]*_(?:\d+[dhms]){1,4})(?![a-z\d])/;

/** Reads `clip_x4`, `4x_clip`, `clip (x4)` and the like from a name without its extension. */
export function quantityInName(stem: string): NamedQuantity {
  const name = stem.normalize('NFKC').replace(TIMES, 'x').trim().replace(COPY_MARK, '');
  const counts: number[] = [];
  let rest = name;
  for (const pattern of [BRACKETED, TRAILING, LEADING]) {
    const match = pattern.exec(rest);
    if (!match) continue;
    const [before, after] = [rest.slice(0, match.index), rest.slice(match.index + match[0].length)];
    const reading = pattern === BRACKETED ? 'count' : readingOf(before, match[0], after);
    if (reading === 'unclear') return { rest: name, question: ask(match[0]) };
    if (reading === 'size') continue;
    counts.push(Number(match[0].replace(/\D/g, '')));
    rest = before + after;
  }
  if (counts.length === 0) {
    const elsewhere = ELSEWHERE.exec(name)?.[0];
    return elsewhere && elsewhere.replace(/\D/g, '') !== '1' ? { rest, question: ask(elsewhere) } : { rest };
  }
  if (counts.includes(0)) return { rest, question: 'Its name asks for no copies. How many are wanted?' };
  if (new Set(counts).size > 1) {
    return { rest, question: `Its name gives the quantities ${counts.join(' and ')}. How many copies are wanted?` };
  }
  return { rest, quantity: counts[0] };
}

/**
 * The same for G-code. A slicer names its file after the model and adds the layer height or time, as in
 * `4x_clip_0.2mm_PLA_1h5m`. That count is the model's, and the plate is printed once.
 */
export function platesInName(stem: string): NamedQuantity {
  const added = SLICER_SUFFIX.exec(stem);
  if (!added) return quantityInName(stem);
  return { ...quantityInName(`plate${stem.slice(added.index)}`), rest: stem };
}

/** Tells a count from a size (`20 x 40`, `M3 x10`) or a scale by its neighbours. */
function readingOf(before: string, count: string, after: string): 'count' | 'size' | 'unclear' {
  if (!/x/i.test(count)) return 'count';
  if (before === '') {
    if (/^(scaled?|size|zoom|bigger|larger)(?![a-z])/i.test(after)) return 'size';
    return /^\d/.test(after) && / x/i.test(count) ? 'size' : 'count';
  }
  if (/(?<![a-z])(scaled?|zoom)$/i.test(before)) return 'size';
  if (LENGTH.test(before) && /^.x[ _]/i.test(count)) return 'unclear';
  if (!/^ x/i.test(count) || !/(?<![a-z\d])m?\d+(mm)?$/i.test(before)) return 'count';
  return /x \d/i.test(count) || /(?<![a-z])m\d+$/i.test(before) ? 'size' : 'unclear';
}

function ask(text: string): string {
  return `"${text.replace(/^[ _-]/, '')}" in its name may or may not be a quantity. How many copies are wanted?`;
}
