import { expect, test } from 'vitest';
import { box } from '../../src/mesh/solids.js';
import { item, model, object, threeMf } from '../mesh/three-mf-files.js';
import { ACTOR, testFarm } from '../support/farm.js';

test('one action gives the unit of every item in a file', async () => {
  const rig = await testFarm();
  const bytes = threeMf(model(object(1, box(0.04, 0.03, 0.01)) + object(2, box(0.02, 0.02, 0.005)), item(1) + item(2)));
  const order = await rig.order([{ file: 'pair.3mf', bytes }]);
  const parts = () => rig.farm.view.order(order).parts;
  expect(parts().map(({ likelyUnit }) => likelyUnit)).toEqual(['m', 'm']);
  await rig.farm.changePart(parts()[1].id, { unit: 'm' }, ACTOR);
  expect(parts().map(({ hold, size }) => [hold, Math.round(size[0])])).toEqual([
    [null, 40],
    [null, 20],
  ]);
});
