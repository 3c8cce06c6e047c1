/** The families of slicers that write their comments alike. */
export type Family = 'slic3r' | 'cura' | 'ideamaker';

/** What a file's comments held. */
export interface Comments {
  slicer: { name: string; family: Family } | null;
  /** The last value of each `key = value` or `key: value` comment, by its key in lower case. */
  values: Map<string, string>;
  /** The profile that Cura appends, its lines joined. */
  curaProfile: string;
  /** Whether a comment that follows the end code has come since this was last cleared. */
  ended: boolean;
  /** A block of settings was opened and not closed. */
  inSettings: boolean;
}

/** Slicers write under a thousand keys and a profile of a few kB; these bound the memory for other files. */
const MOST_KEYS = 5000;
const LONGEST_VALUE = 8000;
const LONGEST_PROFILE = 200_000;

const SIGNATURES: [RegExp, Family][] = [
  [/^generated (?:by|with) ((?:\w*Slicer|Slic3r)\b.{0,60}?)(?: on \d.*)?$/i, 'slic3r'],
  [/^generated with (Cura.{0,60})/i, 'cura'],
  [/^GENERATOR\.NAME:\s*(Cura.{0,60})/, 'cura'],
  [/^sliced by (ideaMaker[^,]{0,60})/i, 'ideamaker'],
];

const END_MARKS: Record<Family, RegExp> = {
  slic3r: /^(?:filament used|EXECUTABLE_BLOCK_END)/,
  cura: /^End of Gcode/i,
  ideamaker: /^(?:Print Time:|Material#\d Used:|Data end)/,
};

/** Nothing read yet. */
export function noComments(): Comments {
  return { slicer: null, values: new Map(), curaProfile: '', ended: false, inSettings: false };
}

/** Takes in one whole-line comment, given without its semicolon. */
export function noteComment(comments: Comments, comment: string): void {
  if (comment.startsWith('SETTING_3 ')) {
    if (comments.curaProfile.length < LONGEST_PROFILE) comments.curaProfile += comment.slice('SETTING_3 '.length);
    return;
  }
  const text = comment.slice(0, LONGEST_VALUE).trim();
  // The first signature counts: OrcaSlicer adds a second, false one to please post-processors.
  for (const [pattern, family] of comments.slicer ? [] : SIGNATURES) {
    const name = pattern.exec(text)?.[1];
    if (name) comments.slicer = { name: name.replace('_SteamEngine', '').trim(), family };
  }
  if (comments.slicer && END_MARKS[comments.slicer.family].test(text)) comments.ended = true;
  if (/^(?:\w+_config = begin|CONFIG_BLOCK_START)$/.test(text)) comments.inSettings = true;
  if (/^(?:\w+_config = end|CONFIG_BLOCK_END)$/.test(text)) comments.inSettings = false;

  // Thumbnails end in "=" too, but have no space before it.
  const pair = /^([A-Za-z][^=:]{0,60}?)(?: =|:)(.*)$/.exec(text);
  if (!pair) return;
  const key = pair[1].trim().toLowerCase();
  if (comments.values.size < MOST_KEYS || comments.values.has(key)) comments.values.set(key, pair[2].trim());
}

/** Whether the comments that close a file of its slicer are all there. */
export function isComplete({ slicer, values, ended, inSettings }: Comments): boolean {
  if (!ended || inSettings) return false;
  // Older Slic3r descendants mark no end to their settings, but list them by the alphabet.
  return slicer?.family !== 'slic3r' || ['z_offset', 'z_hop', 'prusaslicer_config'].some((key) => values.has(key));
}
