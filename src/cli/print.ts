/** A name from a file must not steer the terminal. */
export function plain(text: unknown): string {
  return String(text ?? '').replace(/(?!\n)\p{Cc}/gu, ' ');
}

/** Prints rows under a header, in aligned columns. */
export function printTable(header: string[], rows: unknown[][]): void {
  const lines = [header, ...rows.map((row) => row.map((cell) => plain(cell).replaceAll('\n', ' ')))];
  const widths = header.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  for (const line of lines)
    console.log(
      line
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
}

/** An instant on this machine's clock, such as "2027-01-04 08:00". */
export function localTime(instant: string | null): string {
  return instant ? new Date(instant).toLocaleString('sv').slice(0, 16) : '';
}
