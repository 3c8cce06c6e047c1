import { expect, test } from 'vitest';
import { testFarm } from '../support/farm.js';

const small = { width: 100, depth: 100, height: 120, margin: 0 };

async function heightOnPlate(rig, part) {
  const order = await rig.order([part]);
  await rig.settle();
  expect(rig.counts(order)).toEqual({ inProgress: 1 });
  return rig.farm.context.store.parts.get(rig.farm.view.order(order).parts[0].id).facts.orientation.pose.height;
}

test.each([
  ['never', 30],
  ['always', 60],
])('with the brim %s on, a part that nearly fills the bed is posed %i mm tall', async (brim, height) => {
  const rig = await testFarm({ printers: [{ id: 'a', bed: small, model: undefined }] });
  expect(await heightOnPlate(rig, { size: [92, 60, 30], brim })).toBe(height);
});

test('a part is posed for the printers that have its nozzle', async () => {
  const rig = await testFarm({ printers: [{ id: 'a' }, { id: 'b', bed: small, nozzle: 0.6, model: undefined }] });
  expect(await heightOnPlate(rig, { size: [115, 60, 30], nozzle: 0.6 })).toBe(115);
});
