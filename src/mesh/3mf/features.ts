/** What a 3MF can ask for that is not done, and that changes the printed thing. Each holds the item. */
export const OBJECTIONS = {
  negative:
    'It has a negative volume, which would not be cut out. Export the object from the slicer as STL with the cut ' +
    'applied, or send its G-code.',
  colours: 'It has several colours or materials, and would be printed in one. To keep them, send its G-code.',
  filaments:
    "The project gives its objects different filaments, and all would be printed in the order's one. To keep them, " +
    'send a file for each filament.',
  pause:
    'The project has a colour change, pause or G-code of its own at some layer, which would be left out. To keep ' +
    'it, send its G-code.',
  vase: 'The project is set to spiral vase, and would be printed as a closed solid. Send its G-code.',
  sunk:
    'It is sunk into the bed, where the slicer cuts it off, and would be printed whole. Cut it in the slicer and ' +
    'save the project again.',
  hollowing:
    'It has hollowing or drain holes for resin printing, which would be left out. Export it as STL with them applied.',
  lattice: 'It has a beam lattice, which would be left out. Export it as a plain triangle mesh.',
  computed:
    'Some of its shape is given as a boolean, displacement or volumetric function, which would be left out. Export ' +
    'it as a plain triangle mesh.',
  preview: 'Its mesh is only a rough preview of ready-made slices. Export it as a plain triangle mesh.',
  unknownVolume: 'It has a volume of an unknown kind, which may not be meant as a solid. Export the object as STL.',
  unknownExtension: 'The file requires a 3MF extension that is not supported. Export it as a plain 3MF or STL.',
} as const;

/** What is passed over without changing the printed shape. Each is a note. */
export const REMARKS = {
  modifier: 'Left out a modifier volume; its settings are not applied.',
  supportHint: 'Left out a support blocker or enforcer; supports follow the order and the farm file.',
  support: "Left out the file's own support structure; supports follow the order and the farm file.",
  notSolid: 'Left out an object that the file marks as no part of the model.',
  painting: 'Ignored painted supports, seams or fuzzy skin.',
  project: "The project's print settings are not used; the printer's own profile is.",
  displayColours: "Ignored the objects' display colours.",
} as const;

export type Feature = keyof typeof OBJECTIONS | keyof typeof REMARKS;

/** The sentences of `table` that apply, in its order. */
export function sentencesOf(table: Partial<Record<Feature, string>>, features: ReadonlySet<string>): string[] {
  return Object.entries(table).flatMap(([feature, sentence]) => (features.has(feature) ? [sentence] : []));
}

/** Why a volume is not printed as a solid. */
export type Role = 'negative' | 'modifier' | 'supportHint' | 'support' | 'notSolid' | 'unknownVolume';
