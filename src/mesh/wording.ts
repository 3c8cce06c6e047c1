/** A count with thousands separators. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 face", "2,000 faces". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** Long enough for any real name. */
const LONGEST_EXCERPT = 80;

/** Text from a file, made fit to show: on one line and short. */
export function excerpt(text: string): string {
  const line = text
    .slice(0, LONGEST_EXCERPT)
    .replace(/\p{Cc}+/gu, ' ')
    .trim();
  return text.length > LONGEST_EXCERPT ? `${line}…` : line;
}
