/** What the engine says of a finished plate. */
export interface Figures {
  /** The header that belongs in the G-code, where the engine has written made-up numbers. */
  header: string[];
  seconds: number;
  /** Of filament. */
  metres: number;
}

/** Reads the end of the engine's log; null if it did not get that far. `area` is the filament's, in mm². */
export function figuresIn(log: string, area: number): Figures | null {
  const summary = log.split('Gcode header after slicing:')[1] ?? '';
  const header: string[] = summary.match(/^;.*/gm) ?? [];
  const seconds = Number(/^Print time \(s\): (\d+)/m.exec(summary)?.[1]);
  const stated = /^;Filament used: ([\d.e+-]+)m/m.exec(summary)?.[1];
  // Repetier's header has no filament, and the log gives it only in whole cubic millimetres.
  const metres = Number(stated ?? Number(/^Filament \(mm\^3\): (\d+)/m.exec(summary)?.[1]) / area / 1000);
  if (!Number.isFinite(seconds + metres)) return null;
  if (stated === undefined) header.push(`;Filament used: ${metres.toFixed(4)}m`);
  return { header, seconds, metres };
}
