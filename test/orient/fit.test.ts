import { expect, it } from 'vitest';
import { box, circle, prism } from '../../src/mesh/solids.js';
import { bed, orient, tumbled, turned } from './shapes.js';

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
