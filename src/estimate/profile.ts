/** What the parts of one plate must have in common. */
export interface Process {
  material: string;
  /** A quality preset's name. */
  quality: string;
  /** Percent; absent means the preset's. */
  infill?: number;
}

/** Equal for processes that can share a plate. */
export function processKey({ material, quality, infill }: Process): string {
  return [material.toUpperCase(), quality, infill ?? ''].join('/');
}

/** What is printed besides the part itself. */
export interface Aids {
  supports: boolean;
  brim: boolean;
}

export type Feature = 'outerWall' | 'innerWall' | 'skin' | 'infill' | 'support' | 'firstLayer' | 'travel';

/** How one printer prints one process, in no slicer's own terms. Millimetres and seconds; plain data. */
export interface PrintProfile {
  layerHeight: number;
  firstLayerHeight: number;
  lineWidth: number;
  walls: number;
  topLayers: number;
  bottomLayers: number;
  /** 0 to 1. */
  infillDensity: number;
  /** 0 to 1. */
  supportDensity: number;
  /** Lines round the edge of supports; absent means none. */
  supportWalls?: number;
  /** The denser layers where supports meet the part: their height, and density from 0 to 1. Absent means none. */
  supportInterface?: { height: number; density: number };
  /** Infill lines are joined along the walls, not by travel moves. Absent means that they are not. */
  joinedInfill?: boolean;
  /** Where travel inside a part goes without a retraction. Absent means `all`. */
  combing?: 'all' | 'notOnSkin' | 'off';
  /** Filament fed over the volume of the lines; absent means 1. */
  flow?: number;
  brimWidth: number;
  speed: Record<Feature, number>;
  acceleration: Record<Feature, number>;
  /** The change of speed that needs no acceleration, in mm/s. */
  jerk: number;
  minLayerSeconds: number;
  /** A short layer is slowed down no further than this. */
  minSpeed: number;
  /** One retraction and its undoing. */
  retractionSeconds: number;
  filamentDiameter: number;
  /** In g/cm³. */
  filamentDensity: number;
  /** How far each aid reaches past a part's outline. */
  reach: Record<keyof Aids, number>;
}

/** Print time and filament. */
export interface Usage {
  seconds: number;
  grams: number;
}

/** The room that a part's aids take outside its outline. */
export function clearanceFor(aids: Aids, { reach }: PrintProfile): number {
  return Math.max(aids.supports ? reach.supports : 0, aids.brim ? reach.brim : 0);
}
