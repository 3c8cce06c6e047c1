/** Stand in for the start and end code while the engine runs, since filling those needs its results. */
export const START_MARK = ';PLATEHERD_START';
export const END_MARK = ';PLATEHERD_END';
/** Ends the file name of a part's brim. */
export const BRIM_SUFFIX = '.brim.stl';

export interface Replacements {
  /** The engine's true header, which it only logs. */
  header: string[];
  start: string[];
  end: string[];
}

/** Puts the true header and the start and end code into the engine's lines, and gives each brim to its part. */
export function editLines({ header, start, end }: Replacements, emit: (line: string) => void): (line: string) => void {
  let isInHeader = true;
  let isBrim = false;
  let type = '';
  const emitAll = (lines: string[]): void => {
    for (const line of lines) emit(line);
  };
  return (line) => {
    if (isInHeader) {
      // All before the start code is the engine's made-up header and its own heating.
      if (line.startsWith(';Generated with')) emitAll([...header, line]);
      if (line !== START_MARK) return;
      isInHeader = false;
      emitAll([';TYPE:CUSTOM', 'M82', ...start]);
    } else if (!line.startsWith(';')) emit(line);
    else if (line === END_MARK) emitAll([';TYPE:CUSTOM', ...end]);
    else if (line.startsWith(';TYPE:')) {
      type = line;
      if (!isBrim) emit(line);
    } else if (line.startsWith(';MESH:')) {
      const wasBrim = isBrim;
      isBrim = line.endsWith(BRIM_SUFFIX);
      emit(line.split('.')[0]);
      // The engine names a type only when it changes.
      if (isBrim) emit(';TYPE:BRIM');
      else if (wasBrim) emit(type);
    } else emit(line);
  };
}
