import { describe, expect, it } from 'vitest';
import { mergeMeshes } from '../../src/mesh/mesh.js';
import { box, circle, prism } from '../../src/mesh/solids.js';
import { bed, moved, orient, tumbled, turned, weights } from './shapes.js';

it('turns a part that is too tall as given', () => {
  const { pose, misfit, runnersUp } = orient(box(60, 60, 150), { beds: [bed(200, 200, 100)] });
  expect(misfit).toBeNull();
  expect(pose.height).toBeCloseTo(60);
  expect(pose.reason).toMatch(/^Turned to fit the bed/);
  expect(runnersUp.find(({ asGiven }) => asGiven)?.reason).toMatch(/fits no bed/);
  for (const other of runnersUp.filter(({ asGiven }) => !asGiven)) expect(other.height).toBeLessThanOrEqual(100);
});

it('stands up a part that the margin leaves no room for', () => {
  const part = box(95, 95, 30);
  expect(orient(part, { beds: [bed(100, 100, 200)] }).pose.asGiven).toBe(true);
  expect(orient(part, { beds: [bed(100, 100, 200, { margin: 5 })] }).pose.height).toBeCloseTo(95);
});

it('takes a pose that fits any one of the beds', () => {
  const beds = [bed(50, 50, 50), bed(100, 100, 160), bed(300, 20, 20)];
  expect(orient(box(60, 60, 150), { beds })).toMatchObject({ misfit: null, pose: { asGiven: true } });
});

it('lays a long part across the diagonal, which the paper cannot', () => {
  const beds = [bed(280, 180, 100)];
  const { pose, misfit } = orient(tumbled(box(310, 12, 8)), { beds });
  expect(misfit).toBeNull();
  expect(pose.height).toBeCloseTo(8, 2);
  expect(orient(box(310, 12, 8), { beds, mode: 'never' }).misfit).toBeNull();
  expect(orient(box(310, 12, 8), { beds, mode: 'never', strategy: 'paper' }).misfit).not.toBeNull();
});

it('squares a part with the bed for the quarter turns of the paper', () => {
  const result = orient(turned(box(190, 90, 8), [0, 0, 1], 40), { beds: [bed(200, 100, 50)], strategy: 'paper' });
  expect(result).toMatchObject({ misfit: null, pose: { asGiven: true } });
});

it('knows that a round bed takes a disc but not the square round it', () => {
  const beds = [bed(200, 200, 30, { shape: 'round' })];
  expect(orient(prism(circle(95), 5), { beds }).misfit).toBeNull();
  expect(orient(box(190, 190, 5), { beds }).misfit).toBe(
    '190 × 190 × 5 mm, too large in every pose; the largest bed takes 200 mm across and 30 mm high',
  );
});

it('stands a part beside a keep-out zone that it cannot lie around', () => {
  const beds = [bed(100, 100, 100, { keepOut: [{ x: 45, y: 45, width: 10, depth: 10 }] })];
  expect(orient(box(80, 70, 20), { beds })).toMatchObject({ misfit: null, pose: { height: 70 } });
});

it('tells the size of a misfit as it would lie, against the largest bed', () => {
  const beds = [bed(100, 100, 100), bed(300, 200, 200, { margin: 10 })];
  const { misfit, pose } = orient(tumbled(box(400, 400, 10)), { beds });
  expect(misfit).toBe('400 × 400 × 10 mm, too large in every pose; the largest bed takes 280 × 180 × 200 mm');
  expect(pose.height).toBeCloseTo(10, 2);
});

it('does not turn a misfit in mode never', () => {
  const { misfit, pose } = orient(box(60, 60, 150), { beds: [bed(200, 200, 100)], mode: 'never' });
  expect(misfit).toMatch(/^60 × 60 × 150 mm, too large as it stands/);
  expect(pose.asGiven).toBe(true);
});

it('keeps a part as large as the printer printable, whatever rounding its file or a turn adds', () => {
  const beds = [bed(220, 220, 200, { margin: 5 })];
  for (const shift of [0.1, 12.3, 77.7, 133.3, 301.9]) {
    const plate = moved(box(210, 210, 4), shift, -shift, shift);
    expect(orient(plate, { beds })).toMatchObject({ misfit: null, pose: { height: 4 } });
    expect(orient(turned(plate, [3, 1, 2], shift + 20), { beds }).pose.height).toBe(4);
    const block = turned(box(205, 205, 200), [3, 1, 2], shift);
    expect(orient(block, { beds })).toMatchObject({ misfit: null, pose: { height: 200 } });
  }
  expect(orient(box(210.01, 210, 4), { beds, mode: 'never' }).misfit).not.toBeNull();
  expect(orient(box(205, 205, 200.01), { beds }).misfit).not.toBeNull();
});

describe('with the room that the plate will need', () => {
  const roomOf = (clearance, spacing = 0) => ({
    spacing,
    clearance: { always: 0, supports: 0, brim: 0, ...clearance },
  });

  it('passes over a pose whose supports would leave the bed', () => {
    const table = mergeMeshes([box(98, 70, 10), moved(box(98, 80, 4), 0, 0, 10), moved(box(98, 70, 10), 0, 0, 14)]);
    const beds = [bed(100, 100, 100)];
    const given = orient(table, { beds, mode: 'never' }).pose;
    expect(given.needsSupports).toBe(true);
    // Without this weight the supports cost nothing, so only the lack of room can turn the part.
    const options = { beds, weights: { ...weights, supportArea: 0, supportVolume: 0 } };
    expect(orient(table, { ...options, room: roomOf({ brim: 3 }) }).pose.asGiven).toBe(true);
    const { pose, misfit } = orient(table, { ...options, room: roomOf({ supports: 3 }) });
    expect(misfit).toBeNull();
    expect(pose).toMatchObject({ asGiven: false, needsSupports: false });
  });

  it('stands a part up if every part gets a brim and it has no room for one lying down', () => {
    const beds = [bed(100, 100, 100)];
    expect(orient(box(96, 60, 40), { beds, room: roomOf({ always: 2 }) }).pose.height).toBe(40);
    expect(orient(box(98, 80, 70), { beds, room: roomOf({ always: 5 }) }).pose.height).toBe(98);
  });

  it('keeps half the spacing from a keep-out zone, as the nester will', () => {
    const beds = [bed(100, 100, 100, { keepOut: [{ x: 0, y: 0, width: 100, depth: 10 }] })];
    expect(orient(box(95, 89, 60), { beds, room: roomOf({}) }).pose.height).toBe(60);
    expect(orient(box(95, 89, 60), { beds, room: roomOf({}, 6) }).pose.height).toBe(89);
  });

  it('falls back on a pose that fits without its aids', () => {
    const result = orient(box(98, 98, 98), { beds: [bed(100, 100, 100)], room: roomOf({ always: 5 }) });
    expect(result).toMatchObject({ misfit: null, pose: { asGiven: true } });
  });
});
