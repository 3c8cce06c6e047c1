import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeNames } from '../../src/mesh/zip-names.js';

test.each([
  ['cp850', 'Träger.stl', 'Größe/pièce à côté.stl', 'Ø8 søjle.stl'],
  ['cp437', 'Büchse.stl'],
  ['cp866', 'Кронштейн.stl', 'детали/крышка_x2.stl', 'ОСЬ.stl'],
  ['cp866', 'ось.stl'],
  ['shift_jis', '表示ソケット.stl', '部品/ふた_x2.stl'],
  ['shift_jis', '歯車.stl'],
  ['shift_jis', 'ケース.stl'],
  ['euc-kr', '받침대.stl', '뚜껑.stl'],
  ['gbk', '支架.stl', '零件/盖子_x2.stl'],
  ['gbk', '盖板.stl'],
  ['utf8', 'Träger.stl', '支架.stl'],
])('names that Windows packed in %s: %s', (page, ...names) => {
  expect(decodeNames(['order.csv', ...names].map((name) => iconv.encode(name, page)))).toEqual(['order.csv', ...names]);
});
