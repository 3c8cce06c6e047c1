import { InputError } from '../../common/errors.js';
import { checkTriangles } from '../limits.js';
import type { ModelLimits } from '../model.js';
import { Scanner } from '../scanner.js';
import { createFacets, cutOff, type RawStl } from './facets.js';

/** Reads the facets of every solid. Line ends, letter case and words that mean nothing do not matter. */
export function parseAsciiStl(text: Uint8Array, limits: Pick<ModelLimits, 'triangles'>): RawStl {
  const scanner = new Scanner(text);
  const facets = createFacets(0);
  const facet = new Float64Array(12);
  let triangles = 0;
  let solids = 0;
  let trianglesBeforeSolid = 0;
  let isEnded = false;
  let writesEnds = false;
  while (scanner.nextWord()) {
    if (scanner.is('facet')) {
      checkTriangles(++triangles, limits);
      readFacet(scanner, facet);
      facets.add(facet);
      isEnded = false;
    } else if (scanner.is('solid')) {
      solids++;
      trianglesBeforeSolid = triangles;
      isEnded = false;
      skipName(scanner);
    } else if (scanner.is('endsolid') || (scanner.is('end') && scanner.nextOnLine() && scanner.is('solid'))) {
      isEnded = true;
      writesEnds = true;
      skipName(scanner);
    } else if (scanner.is('vertex')) throw damaged(scanner, 'a vertex lies outside any facet');
    else if (scanner.end === text.length && !isEnded && 'facet'.startsWith(scanner.text().toLowerCase())) {
      throw cutOff('it ends in the middle of a facet');
    } else if (scanner.end === text.length && 'solid'.startsWith(scanner.text().toLowerCase())) {
      throw cutOff('it ends before the first facet of a solid');
    }
  }
  if (!isEnded && triangles === trianglesBeforeSolid) throw cutOff('it ends before the first facet of a solid');
  if (!isEnded && writesEnds) throw cutOff('its last solid has no closing "endsolid", as the others have');
  const raw = facets.finish();
  if (solids > 1) raw.notes.push(`Kept the file's ${solids} solids together as one part.`);
  if (isEnded) return raw;
  raw.notes.push('The closing "endsolid" is missing. The surface is closed; check that no whole body is missing.');
  return { ...raw, signOfCut: 'it has no closing "endsolid"' };
}

/** A name runs to the end of the line, unless the whole file is on one. */
function skipName(scanner: Scanner): void {
  while (scanner.nextOnLine()) {
    if (!scanner.is('facet')) continue;
    const { start } = scanner;
    if (!scanner.nextOnLine() || !scanner.is('normal')) continue;
    scanner.end = start;
    return;
  }
}

function readFacet(scanner: Scanner, facet: Float64Array): void {
  facet.fill(0, 0, 3);
  let corners = 0;
  let normalAt = 3;
  for (advance(scanner); !scanner.is('endfacet'); advance(scanner)) {
    if (scanner.is('vertex')) {
      if (++corners > 3) throw damaged(scanner, 'a facet has more than three corners');
      normalAt = 3;
      for (let axis = 0; axis < 3; axis++) facet[3 * corners + axis] = readCoordinate(scanner);
    } else if (scanner.is('normal')) normalAt = 0;
    else if (scanner.is('outer')) normalAt = 3;
    else if (normalAt < 3) facet[normalAt++] = scanner.number();
    else if (scanner.is('facet') || scanner.is('endsolid')) {
      // This is the second word of "end facet", or else "endfacet" was left out and the word is read again.
      const { start } = scanner;
      const isNext = scanner.is('endsolid') || (scanner.nextWord() && (scanner.is('normal') || scanner.is('outer')));
      scanner.end = isNext ? start : start + 'facet'.length;
      break;
    }
  }
  if (corners < 3) throw damaged(scanner, 'a facet has fewer than three corners');
}

function readCoordinate(scanner: Scanner): number {
  advance(scanner);
  const value = scanner.number();
  if (Number.isFinite(value)) return value;
  if (scanner.end === scanner.bytes.length) throw cutOff('it ends in the middle of a facet');
  throw damaged(scanner, `the coordinate "${scanner.text()}" is not a number`);
}

function advance(scanner: Scanner): void {
  if (!scanner.nextWord()) throw cutOff('it ends in the middle of a facet');
}

function damaged(scanner: Scanner, problem: string): InputError {
  return new InputError(`The STL is damaged at line ${scanner.line()}: ${problem}. Export or download it again.`);
}
