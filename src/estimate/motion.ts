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

/** The time for some travel moves of one length, each with its retraction. */
export function hopSeconds(hops: number, distance: number, profile: PrintProfile): number {
  return pathSeconds(hops * distance, hops, 'travel', profile) + hops * profile.retractionSeconds;
}
