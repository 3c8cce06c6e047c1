import { foldName, lettersOf } from './file-kinds.js';

/** The names that this farm knows. */
export interface Filaments {
  materials: string[];
  colours?: string[];
  /** What a part that asks for nothing is printed in. Absent: PLA. */
  usualMaterial?: string;
}

/** Known even where the farm has no preset, so that a folder called Nylon is not printed in PLA. */
const COMMON_MATERIALS = 'PLA PETG PCTG ABS ASA TPU TPE HIPS PVA PA PA6 PA12 Nylon PEEK'
  .split(' ')
  .flatMap((material) => [material, `${material}-CF`, `${material}-GF`]);
/** Among other words these are more likely English, or pressure advance, than a material. */
const ALSO_WORDS = /^([Hh]ips|[Pp]eek|PA|[Pp]a)$/;
const COMMON_COLOURS =
  'black white grey gray red orange yellow green blue purple violet pink brown beige silver gold cyan magenta teal transparent natural'.split(
    ' ',
  );
const FILLERS = new Set(['in', 'print', 'part', 'parts', 'filament', 'colour', 'color']);
const SHADES = /^(light|dark)/;

function spelledAs(text: string, names: string[]): string | undefined {
  const letters = lettersOf(text).replace('gray', 'grey');
  return (
    names.find((name) => foldName(name) === foldName(text)) ??
    names.find((name) => letters !== '' && lettersOf(name).replace('gray', 'grey') === letters)
  );
}

/** The farm's own spelling of a material, if it has it. */
export function farmMaterial(text: string, { materials }: Filaments): string | undefined {
  return spelledAs(text, materials);
}

/** The farm's own spelling of a colour, or else the colour in lower case. */
export function farmColour(text: string, { colours = [] }: Filaments): string {
  return spelledAs(text, colours) ?? text.toLowerCase();
}

function isColour(text: string, { colours = [] }: Filaments): boolean {
  return spelledAs(text, colours) !== undefined || COMMON_COLOURS.includes(lettersOf(text).replace(SHADES, ''));
}

/** The material and colour that a folder is named after: `PETG`, `red`, `Black ASA parts`, but not `Black Widow`. */
export function filamentInName(folder: string, farm: Filaments): { material?: string; colour?: string } {
  const words = folder.split(/[\s_,()[\]-]+/).filter((word) => word !== '' && !FILLERS.has(foldName(word)));
  for (let cut = 0; cut < words.length; cut++) {
    const [head, tail] = [words.slice(0, cut).join(' '), words.slice(cut).join(' ')];
    for (const [materialText, colourText] of [
      [tail, head],
      [head, tail],
    ]) {
      const material = spelledAs(materialText, [...farm.materials, ...COMMON_MATERIALS]);
      if ((materialText !== '' && !material) || (colourText !== '' && !isColour(colourText, farm))) continue;
      return { ...(material && { material }), ...(colourText && { colour: farmColour(colourText, farm) }) };
    }
  }
  return {};
}

/** The materials among other words, each of which may be a wish (`PETG brackets`) or not (`TPU spool holder`). */
export function materialsMentioned(name: string, { materials }: Filaments): string[] {
  const words = name.split(/[\s_,()[\]-]+/).map((word) => word.replace(/(?<=^tpu)\d\d[ad]$/i, ''));
  const found = words.flatMap(
    (word) =>
      spelledAs(word, materials) ?? (ALSO_WORDS.test(word) ? undefined : spelledAs(word, COMMON_MATERIALS)) ?? [],
  );
  return [...new Set(found)];
}
