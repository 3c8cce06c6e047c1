import { type EndingOptions, endingLines, otherHeaterOff, releasesMotors } from './ending.js';
import { createLabeller, defineObjects, type LabelOptions } from './labels.js';
import { commandOf } from './lines.js';
import { markerOf } from './markers.js';

export interface FinishOptions {
  labels: LabelOptions;
  ending: EndingOptions;
  /** Comments to put after the slicer's own opening ones, such as a thumbnail. */
  header: readonly string[];
}

export interface Finisher {
  write(line: string): void;
  end(): void;
}

/** Turns a slicer's lines into the file that a printer gets: header, object labels and a safe ending. */
export function createFinisher({ labels, ending, header }: FinishOptions, emit: (line: string) => void): Finisher {
  const label = createLabeller(labels, emit);
  const othersOff = new Set<string>();
  let stage: 'header' | 'start' | 'print' = 'header';

  return {
    write(line) {
      const marker = stage === 'print' ? null : markerOf(line);
      if (stage === 'header' && (marker || commandOf(line))) {
        for (const added of [...header, ...defineObjects(labels)]) emit(added);
        stage = 'start';
      }
      if (marker?.kind === 'layer') stage = 'print';
      const off = otherHeaterOff(line);
      if (off) othersOff.add(off);
      // The eject code needs the motors to have held their place.
      label(stage === 'print' && ending.eject && releasesMotors(line) ? `;${line}` : line);
    },
    end() {
      label(';TYPE:CUSTOM');
      for (const line of endingLines(ending, othersOff)) emit(line);
      // Cura's closing line, by which a file that comes back through the inbox is known to be whole.
      emit(';End of Gcode');
    },
  };
}
