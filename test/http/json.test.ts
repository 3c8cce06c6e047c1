import { expect, it } from 'vitest';
import { toJson } from '../../src/http/json.js';

it.each([[[]], [[1, 'a"', null, undefined, [2], Object.freeze({ a: [] })]], [{ a: [1] }], ['text'], [null]])(
  'writes %j as JSON.stringify does',
  (value) => expect(toJson(value)).toBe(JSON.stringify(value)),
);

it('writes a frozen item once, and any other each time', () => {
  let writes = 0;
  const list = [Object.freeze({ toJSON: () => ++writes }), { toJSON: () => ++writes }];
  expect([toJson(list), toJson(list)]).toEqual(['[1,2]', '[1,3]']);
});
