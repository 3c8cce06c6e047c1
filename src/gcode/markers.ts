/** What a slicer's comment says about the moves after it. */
export type Marker =
  | { kind: 'layer' }
  /** A null label ends the object. */
  | { kind: 'object'; label: string | null }
  | { kind: 'role'; role: Role };

/** `custom` is the printer's own start and end code; `aid` is a brim, support, raft or tower. */
export type Role = 'part' | 'aid' | 'skirt' | 'custom';

/** Reads the comments of Cura, PrusaSlicer and OrcaSlicer. An object's label is the first word of its name. */
export function markerOf(comment: string): Marker | null {
  if (/^;(?:LAYER:|LAYER_CHANGE| CHANGE_LAYER)/.test(comment)) return { kind: 'layer' };
  if (comment === ';MESH:NONMESH' || comment.startsWith('; stop printing object')) {
    return { kind: 'object', label: null };
  }
  const label = /^;(?:MESH:| printing object )(\w+)/.exec(comment)?.[1];
  if (label) return { kind: 'object', label };
  const type = /^;(?:TYPE:| FEATURE: )(.*)/.exec(comment)?.[1];
  if (type === undefined) return null;
  if (/^custom/i.test(type)) return { kind: 'role', role: 'custom' };
  if (/^skirt/i.test(type)) return { kind: 'role', role: 'skirt' };
  return { kind: 'role', role: /support|brim|tower|raft/i.test(type) ? 'aid' : 'part' };
}
