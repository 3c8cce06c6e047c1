// What a filament printer with a 0.4 mm nozzle and part cooling can do. Lengths are in millimetres.

export const LAYER = 0.2;

/** A slicer cuts the first layer at half its height, so whatever is lower than this touches the bed. */
export const CONTACT = LAYER / 2;

/** Plastic laid this close above the part or the bed settles on it; designers leave such gaps over built-in supports. */
export const GAP = 0.32;

/** A face overhangs if its normal is beyond 135° from up. One more degree spares chamfers drawn at exactly 45°. */
export const OVERHANG_COSINE = Math.cos((136 * Math.PI) / 180);

/** The longest strand that is stretched between two walls without sagging badly. */
export const LONGEST_BRIDGE = 30;

/** How far a wall may lean out for each millimetre that it rises: 50°, at which slicers begin to support it. */
export const SAFE_LEAN = Math.tan((50 * Math.PI) / 180);

/** A ramp of up to 60° prints too, if it ends before its edge has had time to curl. */
export const RAMP_LEAN = Math.tan((60 * Math.PI) / 180);
export const LONGEST_RAMP = 10;

/** How far a ledge may stick out beyond these slopes and still hang on to its wall. */
export const LONGEST_LEDGE = 2;

/** A loose patch of fewer mm² than this droops a little and is covered by the next layers. */
export const SMALLEST_PATCH = 6;
