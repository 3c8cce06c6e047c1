import type { FarmConfig } from '../config/schema.js';
import type { Transform } from '../mesh/transform.js';
import type { Bed } from '../nest/types.js';

/** `auto` keeps a sound pose, `always` takes the best-scoring one, `never` keeps the file's. */
export type OrientMode = 'auto' | 'always' | 'never';

/** One way to stand a part on the bed. Plain data: it is stored as JSON. */
export interface Pose {
  /** Rigid, from the mesh's coordinates to ones where the part rests on z = 0, its box centred on x = y = 0. */
  transform: Transform;
  /** Whether the same side is down as in the file. */
  asGiven: boolean;
  /** Higher is better; comparable between the poses of one part. */
  score: number;
  /** A plain sentence for the operator. */
  reason: string;
  height: number;
  /** In mm². */
  bottomArea: number;
  /** The overhang that needs support, in mm². */
  supportArea: number;
  needsSupports: boolean;
  needsBrim: boolean;
}

export interface Orientation {
  pose: Pose;
  /** Best first. The file's own pose is among them whenever it was not chosen. */
  runnersUp: Pose[];
  /** Set if no allowed pose fits any bed: its size against the largest bed, as a phrase for the operator. */
  misfit: string | null;
}

/** The room that a part will be given on a plate, in mm. */
export interface Room {
  /** The least gap between parts; half of it is kept from a keep-out zone too. */
  spacing: number;
  /** Clearance round the outline: in any pose, in one that needs supports, and in one that needs a brim. */
  clearance: Record<'always' | 'supports' | 'brim', number>;
}

export interface OrientOptions {
  mode: OrientMode;
  /** `paper` scores by the three published factors alone. */
  strategy: 'best' | 'paper';
  weights: FarmConfig['orient']['weights'];
  /** A pose must fit one of these; none means any size will do. */
  beds: readonly Bed[];
  /** Poses that fit with this room go before those that only fit bare. */
  room?: Room;
}
