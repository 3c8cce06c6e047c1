/** "1 copy", "3 copies". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** "45 s", "12 min" or "3 h 05 min". */
export function duration(seconds: number): string {
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, '0')} min`;
}

/** Whether two names of a material or colour mean the same. */
export function sameWord(a: string | null, b: string | null): boolean {
  return a?.toLowerCase() === b?.toLowerCase();
}

/** "red PLA", or "PLA" if the colour is not known. */
export function filamentName({ material, colour }: { material: string; colour: string | null }): string {
  return colour ? `${colour} ${material}` : material;
}
