import type { Container } from './container.js';
import { type Attributes, localName } from './xml.js';

/** The colours and materials of one model file, as labels that are equal when they would print alike. */
export interface Palette {
  /** Takes in any element outside an object. */
  open(name: string, attributes: Attributes, parent: string | undefined): void;
  labelOf(group: string | undefined, index: string | undefined): string | undefined;
}

/** The label of a texture or mixture, which is several colours by itself. */
export const MANY_COLOURS = 'many';

const PLAIN_GROUPS = ['basematerials', 'colorgroup'];
const MIXED_GROUPS = ['texture2dgroup', 'multiproperties', 'compositematerials'];
/** A group longer than this is a coloured scan; it counts as several colours and is not kept. */
const LONGEST_GROUP = 1000;

export function createPalette(container: Container): Palette {
  const groups = new Map<string | undefined, string[] | typeof MANY_COLOURS>();
  let id: string | undefined;
  return {
    open(name, attributes, parent) {
      const kind = localName(name);
      if (PLAIN_GROUPS.includes(kind) || MIXED_GROUPS.includes(kind)) {
        container.addRecord();
        id = attributes.id;
        groups.set(id, PLAIN_GROUPS.includes(kind) ? [] : MANY_COLOURS);
      }
      const labels = groups.get(id);
      if (!Array.isArray(labels) || !PLAIN_GROUPS.includes(localName(parent ?? ''))) return;
      container.addRecord();
      // "#RRGGBB", without the opacity.
      const label = (attributes.color ?? attributes.displaycolor ?? attributes.name ?? '').slice(0, 7).toUpperCase();
      if (labels.push(label) > LONGEST_GROUP) groups.set(id, MANY_COLOURS);
    },
    labelOf(group, index) {
      const labels = groups.get(group);
      return Array.isArray(labels) ? labels[Number(index ?? 0)] : labels;
    },
  };
}
