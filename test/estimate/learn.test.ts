import { describe, expect, it } from 'vitest';
import { learnCorrection, learnTimeRatio } from '../../src/estimate/learn.js';

const jobs = (ratios: number[], slicedSeconds = 7200) =>
  ratios.map((ratio) => ({ slicedSeconds, realSeconds: slicedSeconds * ratio }));
const times = (count: number, ratio: number) => Array<number>(count).fill(ratio);

describe('learnTimeRatio', () => {
  it('is 1 with nothing to go by', () => {
    expect(learnTimeRatio([])).toBe(1);
    expect(learnTimeRatio([...jobs([0, -1, Number.NaN, Infinity, 100]), ...jobs([1.2], 0)])).toBe(1);
  });

  it('mostly believes one ordinary job, but not one wild one', () => {
    expect(learnTimeRatio(jobs([1.2]))).toBeGreaterThan(1.14);
    expect(learnTimeRatio(jobs([1.2]))).toBeLessThan(1.2);
    expect(learnTimeRatio(jobs([4]))).toBeLessThan(1.5);
  });

  it('settles on the ratio that jobs agree on, however far from 1', () => {
    expect(learnTimeRatio(jobs([1.28, 1.33, 1.3, 1.27, 1.32, 1.3]))).toBeCloseTo(1.3, 1);
    expect(learnTimeRatio(jobs(times(10, 0.5)))).toBeCloseTo(0.5, 2);
  });

  it('is hardly moved by outliers, even the newest', () => {
    expect(learnTimeRatio(jobs([1.1, 1.1, 4]))).toBeLessThan(1.15);
    expect(learnTimeRatio(jobs([...times(8, 1.1), 0.3, 4, 3]))).toBeCloseTo(1.1, 1);
  });

  it('does not side with the wild one of two jobs', () => {
    expect(learnTimeRatio(jobs([1.1, 4]))).toBeLessThan(1.2);
    expect(learnTimeRatio(jobs([1.1, 0.25]))).toBeGreaterThan(0.9);
  });

  it('follows a lasting change', () => {
    expect(learnTimeRatio(jobs([...times(200, 1.4), ...times(20, 1)]))).toBeLessThan(1.05);
  });

  it('does not let the warm-up of short jobs stretch long ones', () => {
    expect(learnTimeRatio([...jobs(times(3, 1.05), 20_000), ...jobs(times(6, 2.5), 180)])).toBeLessThan(1.1);
  });
});

describe('learnCorrection', () => {
  it('learns time and filament apart', () => {
    const sample = { estimated: { seconds: 10_000, grams: 50 }, sliced: { seconds: 12_000, grams: 45 } };
    expect(learnCorrection([])).toEqual({ seconds: 1, grams: 1 });
    expect(learnCorrection(Array(20).fill(sample))).toEqual({
      seconds: expect.closeTo(1.2, 2),
      grams: expect.closeTo(0.9, 2),
    });
  });
});
