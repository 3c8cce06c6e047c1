/**
 * What a slicer does that geometry alone does not tell. Fitted by least squares to the embedded engine's G-code,
 * feature by feature; docs/benchmarks/estimates.md says on what.
 */
export const FITTED = {
  /** Line that fills a gap too narrow for a wall, for each millimetre of wall that is missing. */
  gapFill: 0.44,
  /** A roof over a share of a section makes skin of that share to this power: skin is grown to anchor it. */
  skinGrowth: 0.76,
  /** Line that overlaps the walls, for each millimetre of a skin's edge. */
  skinOverlap: 0.34,
  /** Line that joins the rows of supports, for each millimetre of their edge. */
  supportTurns: 0.58,
  /** Travel for each millimetre of contour, going round holes and from gap to gap. */
  contourTravel: 0.44,
  /** Travel to the start of each wall loop, as a share of the usual distance between loops. */
  loopTravel: 0.2,
  /** Travel across a layer's inside to fill it, in widths of that inside. */
  coreTravel: 0.67,
  /** Travel for each millimetre of a skin's edge, from one line to the next. */
  skinTravel: 0.27,
  /** Millimetres of travel back to the skin that each corner cuts off. */
  cornerTravel: 5.9,
  /** Travel to and among a layer's supports, in spans of the part. */
  supportTravel: 1.1,
  /** What coming from another part adds to a layer's travel, in spans of the part. */
  partTravel: 0.14,
  /** Travel inside a part is mostly short hops and bends: it all but stops this often, in millimetres. */
  travelStride: 1.5,
  /** In a layer that is all wall, gap fill and travel stop at most this often for each corner or loop. */
  cornerStops: 4,
  /** Retractions for each loop of a layer of skin, when travel may not cross skin. */
  skinRetractions: 1.4,
  /** Retractions in a layer with supports. */
  supportRetractions: 2.9,
  /** Retractions for each part in a layer that has several. */
  partRetractions: 1.8,
  /** The changes of speed in a retraction and its undoing take as long as reaching this many mm/s. */
  retractionSpeed: 95,
};
