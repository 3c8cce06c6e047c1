import { FITTED } from './fitted.js';
import type { Feature, PrintProfile } from './profile.js';

/** The time for a path of some length that all but stops a number of times on the way, evenly spread. */
export function pathSeconds(length: number, stops: number, feature: Feature, profile: PrintProfile): number {
  if (!(length > 0)) return 0;
  const speed = profile.speed[feature];
  const acceleration = profile.acceleration[feature];
  // At a right angle the velocity changes by √2 times the speed, and the jerk limit caps that change.
  const slowest = Math.min(speed, profile.jerk * Math.SQRT1_2);
  const peak = Math.sqrt(slowest ** 2 + (acceleration * length) / stops);
  if (peak < speed) return (2 * stops * (peak - slowest)) / acceleration;
  return length / speed + (stops * (speed - slowest) ** 2) / (acceleration * speed);
}

/** One retraction and its undoing, with the time that the extruder takes to get up to speed. */
export function retractionSeconds(profile: PrintProfile): number {
  return profile.retractionSeconds > 0
    ? profile.retractionSeconds + FITTED.retractionSpeed / profile.acceleration.travel
    : 0;
}
