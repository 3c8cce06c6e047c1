import { markerOf } from '../../../src/gcode/markers.js';

/**
 * Leaves the supports of some objects unprinted, for a slicer that supports all or none: no room was kept for them.
 * Their lines become travel, so that retractions and heights stay as the slicer planned them.
 */
export function withoutSupports(labels: ReadonlySet<string>, emit: (line: string) => void): (line: string) => void {
  if (labels.size === 0) return emit;
  let isUnwanted = false;
  let isSupport = false;
  let isWiping = false;
  let isAbsolute = true;
  return (line) => {
    if (line.startsWith(';')) {
      const marker = markerOf(line);
      if (marker?.kind === 'object') isUnwanted = labels.has(marker.label ?? '');
      if (marker?.kind === 'role') isSupport = /support/i.test(line);
      if (/^; ?WIPE_/.test(line)) isWiping = line.includes('START');
    } else if (/^M8[23]\b/.test(line)) isAbsolute = line.startsWith('M82');
    const feed = isUnwanted && isSupport && !isWiping && /^(G[123] [^;]*[XY][^;]*) E([\d.]+)(.*)/.exec(line);
    emit(feed ? feed[1] + feed[3] : line);
    if (feed && isAbsolute) emit(`G92 E${feed[2]}`);
  };
}
