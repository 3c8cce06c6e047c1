import type { ModelItem } from './model.js';

/** An item as its format's reader gives it, before the unit is judged. */
export interface DrawnItem extends Omit<ModelItem, 'hold'> {
  /** Sentences on what the file asks for and we would not do. Any of them holds the item. */
  objections: string[];
}

/** What a model file holds. */
export interface Drawing {
  items: DrawnItem[];
  /** Millimetres in the unit that the file names, if its format names one. The meshes are already scaled by it. */
  statedScale?: number;
}
