import { InputError } from '../../common/errors.js';
import { checkTriangles } from '../limits.js';
import type { ModelLimits } from '../model.js';
import { counted, formatCount } from '../wording.js';
import { createFacets, cutOff, type RawStl } from './facets.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
/** No real file has this many triangles, whereas four bytes of text or noise nearly always count higher. */
const IMPLAUSIBLE_COUNT = 2 ** 27;

/** This many facets of zeros in a row fill most of a disk sector, and are no stray degenerate triangles. */
const BLANK_STRETCH = 9;

/** Whether the length is exactly what the header's count makes it, which no other kind of file achieves. */
export function isExactBinaryStl(bytes: Uint8Array): boolean {
  return (
    bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + FACET_BYTES * viewOf(bytes).getUint32(80, true)
  );
}

export function parseBinaryStl(bytes: Uint8Array, limits: Pick<ModelLimits, 'triangles'>): RawStl {
  const view = viewOf(bytes);
  const { count, notes } = countFacets(bytes);
  checkTriangles(count, limits);
  const facets = createFacets(count);
  const facet = new Float64Array(12);
  let blanks = 0;
  let hasBlankStretch = false;
  for (let number = 0; number < count; number++) {
    facets.add(readFacet(view, number, facet));
    blanks = facet[3] === 0 && facet.every((value) => value === 0) ? blanks + 1 : 0;
    hasBlankStretch ||= blanks >= BLANK_STRETCH;
  }
  const raw = facets.finish();
  // An interrupted download can leave a file of the full length some of which was never written.
  const signOfCut = hasBlankStretch || blanks > 0 ? 'some of it holds only zeros' : undefined;
  return { mesh: raw.mesh, notes: [...notes, ...raw.notes], signOfCut };
}

/** How many facets to read, where the header and the length disagree. */
function countFacets(bytes: Uint8Array): { count: number; notes: string[] } {
  if (bytes.length < HEADER_BYTES) throw cutOff(`it has only ${counted(bytes.length, 'byte')}, too few for any model`);
  const view = viewOf(bytes);
  const stated = view.getUint32(80, true);
  const room = (bytes.length - HEADER_BYTES) / FACET_BYTES;
  const held = Math.floor(room);
  if (stated >= IMPLAUSIBLE_COUNT && stated > held) {
    throw new InputError('The file is not a model: it is neither binary nor ASCII STL. Export or download it again.');
  }
  const mismatch = `its header counts ${counted(stated, 'triangle')} and it holds ${formatCount(held)}`;
  if (stated > held) throw cutOff(mismatch);
  const rest = bytes.subarray(HEADER_BYTES + FACET_BYTES * stated);
  if (rest.length > HEADER_BYTES && isExactBinaryStl(rest)) {
    throw new InputError('The file is two binary STL files joined end to end. Send each on its own.');
  }
  if (stated < held && looksLikeFacet(readFacet(view, stated, new Float64Array(12)))) {
    if (room !== held) throw cutOff('its last triangle is incomplete');
    return { count: held, notes: [`Read the whole file, although ${mismatch}.`] };
  }
  return {
    count: stated,
    notes: rest.length > 0 ? [`Ignored ${counted(rest.length, 'byte')} after the last triangle.`] : [],
  };
}

/** Tells a triangle that the header forgot from padding or a comment, by its normal of length one or zero. */
function looksLikeFacet(facet: Float64Array): boolean {
  const length = Math.hypot(facet[0], facet[1], facet[2]);
  return (length === 0 || Math.abs(length - 1) < 0.01) && facet.subarray(3).some((value) => value !== 0);
}

function readFacet(view: DataView, number: number, facet: Float64Array): Float64Array {
  const start = HEADER_BYTES + FACET_BYTES * number;
  for (let i = 0; i < 12; i++) facet[i] = view.getFloat32(start + 4 * i, true);
  return facet;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
