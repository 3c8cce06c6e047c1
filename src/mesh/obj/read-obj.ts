import { InputError } from '../../common/errors.js';
import type { Drawing } from '../drawing.js';
import { mend } from '../mend/mend.js';
import type { ModelLimits } from '../model.js';
import { isLineEnd, plainText } from '../scanner.js';
import { notAModel } from '../sniff.js';
import { IDENTITY } from '../transform.js';
import { withoutUnusedVertices } from '../triangle.js';
import { parseObj } from './parse.js';

/** Reads a Wavefront OBJ as one part. */
export function readObj(bytes: Uint8Array, limits: ModelLimits): Drawing {
  const text = plainText(bytes);
  const raw = parseObj(text, limits);
  if (raw.mesh.positions.length === 0) throw notAModel();
  if (raw.hasFreeForm) {
    throw new InputError('The OBJ holds free-form (NURBS) surfaces. Export it as polygons, or as STEP.');
  }
  const used = withoutUnusedVertices(raw.mesh);
  const { mesh, notes, wasOpen } = mend(used);
  // An OBJ has no end mark, so a cut shows only as an open surface together with one of these.
  const signs = [
    ...(isLineEnd(text[text.length - 1]) ? [] : ['its last line is unfinished']),
    ...(used === raw.mesh ? [] : ['some vertices belong to no face']),
  ];
  const evidence = `its surface is open, and ${signs.join(' and ')}`;
  if (wasOpen && signs.length > 1)
    throw new InputError(`The OBJ is cut off: ${evidence}. Export or download it again.`);
  const doubt = `The OBJ may be cut off: ${evidence}. Look at it, and export or download it again if some is missing.`;
  if (raw.objects > 1) notes.push(`Kept the file's ${raw.objects} objects together as one part.`);
  if (raw.hasColours) notes.push('Ignored its display colours; it prints in one filament.');
  return {
    items: [{ mesh, transform: IDENTITY, copies: 1, notes, objections: wasOpen && signs.length > 0 ? [doubt] : [] }],
  };
}
