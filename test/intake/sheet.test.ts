import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readDate } from '../../src/intake/sheet/read-date.js';
import { collectFolder, quantities, stl, type Tree } from './support.js';

const csv = `file,quantity,material,colour,quality,infill,supports,pose,unit,priority,due date,customer
Träger.stl,4,PETG,black,fine,22.5,yes,keep,mm,high,2027-03-24,Müller
clip.stl,12,,,,,,,inch,,,Müller
`;
const yaml = `customer: Müller
parts:
  - { file: Träger.stl, quantity: 4, material: PETG, colour: black, quality: fine, infill: 22.5,
      supports: yes, pose: keep, unit: mm, priority: high, due: 2027-03-24 }
  - file: clip.stl
    quantity: 12
    unit: inch
`;
const expected = {
  customer: 'Müller',
  notes: [],
  files: [
    {
      file: 'Träger.stl',
      ...{ quantity: 4, material: 'PETG', colour: 'black', quality: 'fine', infill: 22.5, supports: 'always' },
      ...{ orient: 'never', unit: 'mm', priority: 1, due: Date.parse('2027-03-24T23:59:59+01:00') },
    },
    { file: 'clip.stl', quantity: 12, unit: 'inch' },
  ],
};

async function read(name: string, content: Tree[string], models = ['Träger.stl', 'clip.stl']) {
  const tree = { ...Object.fromEntries(models.map((model) => [model, stl()])), [name]: content };
  const { request } = await collectFolder(tree, { timezone: 'Europe/Berlin', qualities: ['draft', 'fine'] });
  const { key, name: _name, files, ...order } = request;
  return { ...order, files: files.map(({ path, ...file }) => file) };
}

const clip = (sheet: string, name = 'order.csv') => read(name, sheet, ['clip.stl']);

describe('the same order', () => {
  test.each(
    Object.entries({
      plain: csv,
      'with a byte-order mark and CRLF': `\ufeff${csv.replaceAll('\n', '\r\n')}`,
      'with the line ends of an old Mac': csv.replaceAll('\n', '\r'),
      'in UTF-16 with tabs': iconv.encode(csv.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
      'in unmarked UTF-16': iconv.encode(csv, 'utf-16be'),
      'in Windows-1252': iconv.encode(csv, 'windows-1252'),
      'in a DOS code page': iconv.encode(csv, 'cp850'),
      decomposed: csv.normalize('NFD'),
      'with semicolons and decimal commas': `sep=;\n${csv.replaceAll(',', ';').replace('22.5', '22,5 %')}`,
      'with a title and empty rows': `Spring order, part 2\n\n,,,\n${csv.replace('\nclip', '\n,,,\n\nclip')}Total,16\n`,
      'with the customer above the header': `Customer:,Müller\n${csv.replace(/,customer|,Müller/g, '')}`,
      'pasted with a code fence': `\`\`\`csv\n${csv}\`\`\`\n`,
      'with an exponent and control characters': csv
        .replace('22.5', '2.25E+01')
        .replace('Müller', '\x1b[32mMüller\x1b[0m\0'),
      'in capitals': csv.toUpperCase().replaceAll('MÜLLER', 'Müller'),
      'quoted and padded': csv.replace(/[^,\n]+/g, ' "$&" '),
      'with other headings and no extensions': csv
        .replace('file,quantity', 'Part name,Qty (pcs)')
        .replaceAll('.stl', ''),
      'with paths from another machine': csv.replace('clip.stl', 'C:\\Users\\me\\clip.stl'),
    }),
  )('as CSV %s', async (_how, content) => {
    expect(await read('Order.CSV', content)).toEqual(expected);
  });

  test.each(
    Object.entries({
      'a list': yaml,
      'a list in UTF-16': iconv.encode(yaml, 'utf-16le', { addBOM: true }),
      'a list indented with tabs': yaml.replaceAll('  ', '\t'),
      'a map': yaml.replace('- { file: Träger.stl,', 'Träger.stl: {').replace('- file: clip.stl', 'clip.stl:'),
      'a wrapped list with a merge': `order:\n${yaml.replace('unit: inch', '<<: { unit: inch, quantity: 1 }').replace(/^/gm, '  ')}`,
    }),
  )('as YAML in %s', async (_how, content) => {
    expect(await read('order.yaml', content)).toEqual(expected);
  });
});

test.each([
  ['windows-1251', 'шестерня.stl'],
  ['windows-1250', 'držák.stl'],
  ['shift_jis', '歯車.stl'],
])('the files tell that a sheet is in %s', async (page, file) => {
  const order = await read('order.csv', iconv.encode(`file;qty\n${file};3`, page), [file]);
  expect(order).toEqual({ files: [{ file, quantity: 3 }], notes: [] });
});

test('a code page that nothing confirms is said to be assumed', async () => {
  const order = await read('order.csv', iconv.encode('file,customer\nclip,Müller', 'latin1'), ['clip.stl']);
  expect([order.customer, order.notes]).toEqual(['Müller', [expect.stringMatching(/read as windows-1252/)]]);
});

test('a stray byte in UTF-8 holds its own row and spoils no other', async () => {
  const bytes = Buffer.concat([Buffer.from('file,customer\nTräger,Müller\nclip,M'), Buffer.from([0xfc])]);
  const { customer, files } = await read('order.csv', bytes);
  expect([customer, ...files.map(({ hold }) => hold)]).toEqual(['Müller', undefined, expect.stringMatching(/row 3/)]);
});

describe('dates', () => {
  test.each(
    '2027-03-24|2027/3/24|20270324|24.03.2027|24. 3. 27|24/03/2027|3/24/27|24-Mar-27|24 March 2027|Wed, March 24th, 2027|24. März 2027|2027年3月24日|46470'.split(
      '|',
    ),
  )('%s is due at the end of 24 March', (text) => {
    expect(readDate(text, 'America/New_York')).toBe(Date.parse('2027-03-24T23:59:59-04:00'));
  });

  test.each([
    ['2027-03-24 14:30', '2027-03-24T14:30-04:00'],
    ['3/24/2027 2:30 PM', '2027-03-24T14:30-04:00'],
    ['2027-03-24T14:30:00.000Z', '2027-03-24T14:30Z'],
    ['2027-03-24T14:30+0530', '2027-03-24T14:30+05:30'],
    ['2027-03-24 00:00:00', '2027-03-24T00:00-04:00'],
    ['04/04/2027', '2027-04-04T23:59:59-04:00'],
  ])('%s is %s', (text, time) => {
    expect(readDate(text, 'America/New_York')).toBe(Date.parse(time));
  });

  test.each([
    ['file,due\nclip,03.04.2027\nTräger,24.04.2027', true],
    ['file;due\nclip;03.04.2027', true],
    ['file,due\nclip,03.04.2027\nTräger,05.04.2027', false],
    ['file;due\nclip;03.04.2027\nTräger;04.24.2027', false],
  ])('in %j, dots show that the day is first: %s', async (sheet, isShown) => {
    const { due, hold } = (await read('order.csv', sheet)).files[1];
    expect([due, hold]).toEqual(
      isShown
        ? [Date.parse('2027-04-03T23:59:59+02:00'), undefined]
        : [undefined, expect.stringMatching(/3 April 2027 or 4 March/)],
    );
  });
});

describe('questions', () => {
  test.each([
    ['due', '03/04/2027', /row 2: the due "03\/04\/2027" could be 3 April 2027 or 4 March 2027/],
    ['due', '24 March', /day, month and year/],
    ['due', '2027-02-30', /is not a date/],
    ['qty', '2.5', /whole number/],
    ['qty', '-1', /whole number/],
    ['qty', '1.000', /could be 1 or 1000/],
    ['qty', '#REF!', /not a plain value/],
    ['qty', '#N/A', /not a plain value/],
    ['infill', '0.2', /could be 0.2% or 20%/],
    ['infill', '120', /0 to 100/],
    ['infill', '22,5', /more cells than the header/],
    ['material', 'wood', /materials: PLA, PETG/],
    ['quality', 'shiny', /qualities: draft, fine/],
    ['supports', 'tree', /auto, always, never/],
    ['unit', 'feet', /mm, cm, inch, m/],
    ['priority', 'soonish', /whole number or low/],
    ['quantitiy', '4', /If it means "quantity"/],
    ['Print material', 'PETG', /If it means "material"/],
    ['Plastic', 'petg', /If it means "material"/],
    ['Date due', '2027-03-24', /If it means "due"/],
    ['Number', '4', /If it means "quantity"/],
    ['qty,colour', '2,red\n,3,blue', /row 3 names no file. If it is for this one too/],
    ['qty,copies', '4,5', /contradicts/],
  ])('%s = %s holds its file and no other', async (heading, text, question) => {
    const { files } = await read('order.csv', `file,${heading}\nclip.stl,${text}\nTräger.stl`);
    expect(files.map(({ hold }) => hold)).toEqual([undefined, expect.stringMatching(question)]);
  });

  test.each([
    ['order.csv', 'clip.stl,4', /no header/],
    ['order.csv', 'file,qty\n"clip.stl,4', /never closed/],
    ['order.csv', ' ', /empty/],
    ['order.csv', 'file,qty\n', /names no file/],
    ['order.csv', `file\n${'a\n'.repeat(5001)}`, /more than 5000 rows/],
    ['order.yaml', '['.repeat(20_000), /not valid YAML/],
    ['order.xlsx', 'PK', /Save it as order.csv/],
    ['order.yaml', 'parts: [clip.stl', /not valid YAML.*line 1/],
    ['order.csv', 'Copies: 3\nfile\nclip', /row 1: 3 could be the copies of each file or of all/],
    ['order.yaml', 'parts:\n- { file: clip.stl, quantity:4 }', /"quantity:4" on line 2 has no value/],
    ['order.yaml', 'parts:\n- { file: clip.stl, infill: 22,5 }', /no comma in a number/],
    ['order.yaml', 'parts:\n- file: clip.stl\n  file: Träger.stl', /line 3 names a second file/],
    ['order.yaml', 'prats:\n  - file: clip.stl', /"prats" on line 1/],
    ['order.yaml', 'parts: &all\n  clip.stl: &own { <<: *own }', /nested too deeply/],
  ])('an unreadable %s holds every file (%#)', async (name, content, question) => {
    const { files } = await read(name, content);
    expect(files.map(({ hold }) => hold)).toEqual(Array(2).fill(expect.stringMatching(question)));
  });

  test('two sheets in one folder are a question', async () => {
    const { request } = await collectFolder({ 'a.stl': stl(), 'order.csv': 'file\na', 'order.yaml': 'a.stl: 2' });
    expect(request.files[0].hold).toMatch(/order.yaml lies beside it/);
  });

  test('a row that fits two files, repeats another or nearly names a file is a question', async () => {
    const models = ['bracket.stl', 'clip.stl', 'left/arm.stl', 'right/arm.stl'];
    const { files } = await read('order.csv', 'file,qty\narm,2\nclip,3\nclip,3\nbarcket.stl,5', models);
    expect(files.map(({ hold }) => /fits 2|repeats row 3|Is this the file/.exec(hold ?? '')?.[0])).toEqual([
      ...['Is this the file', undefined, 'repeats row 3', 'fits 2', 'fits 2'],
    ]);
  });
});

describe('rows', () => {
  test.each([
    ['spacer_1.5.stl', 'spacer_15.stl'],
    ['clip_x4.stl', 'clip_x2.stl'],
    ['clip.stl;4', 'clip.stl'],
  ])('the row %s is not taken for %s without asking', async (cell, file) => {
    const { files, notes } = await read('order.csv', `file,material\n${cell},ABS`, [file]);
    expect(notes).toEqual([`order.csv, row 2 names "${cell}", which is missing.`]);
    expect([files[0].material, files[0].hold]).toEqual([undefined, expect.stringMatching(/Is this the file/)]);
  });

  test('wishes nested under an unknown key hold their file', async () => {
    const { files } = await clip('parts:\n- file: clip\n  settings: { material: ABS }', 'order.yaml');
    expect(files[0].hold).toMatch(/under "settings" is not read/);
  });

  test('prices, references, a sum and an empty label ask nothing', async () => {
    const sheet = 'Customer:,,Priority:,2\nfile,qty,Unit price,Material cost,Customer ref\nclip,2,4.50,1,A7\n,2,,,';
    const { customer, files } = await clip(sheet);
    expect([customer, files]).toEqual([undefined, [{ file: 'clip.stl', quantity: 2, priority: 2 }]]);
  });

  test('a missing file, an unlisted file and an unknown column are named', async () => {
    expect((await read('order.csv', 'Title\nfile,qty,price\nclip.stl,2,9\n\nlid.stl,1')).notes).toEqual([
      'order.csv: not known and passed over: "price".',
      'order.csv, row 5 names "lid.stl", which is missing.',
      'order.csv has no row for Träger.stl, which is printed all the same.',
    ]);
  });

  test.each(
    Object.entries({ '4.0': 4, '"4,00"': 4, '4 pcs': 4, x4: 4, '"1,200"': 1200, '1 000': 1000, '４': 4, '': 1 }),
  )('the quantity %s is %i', async (text, quantity) => {
    expect((await clip(`file,qty\nclip,${text}`)).files).toEqual([{ file: 'clip.stl', quantity }]);
  });

  test('a row goes before names and folders, and a row for a folder counts sets', async () => {
    const models = { 'PETG/clip_x4.stl': stl(), 'leg/foot_x2.stl': stl(), 'spare.stl': stl() };
    const { request } = await collectFolder({
      ...models,
      'order.csv': 'file,qty,material\nclip,3,ABS\nleg,4\nspare,0',
    });
    expect([quantities(request), request.files[0].material]).toEqual([
      { 'PETG/clip_x4.stl': 3, 'leg/foot_x2.stl': 8 },
      'ABS',
    ]);
  });

  test('one file in two colours is two parts', async () => {
    expect((await clip('file,qty,colour\nclip,2,red\nclip,3,blue')).files).toEqual([
      { file: 'clip.stl', quantity: 2, colour: 'red' },
      { file: 'clip [2].stl', quantity: 3, colour: 'blue' },
    ]);
  });

  test('keys at the top of a YAML sheet apply to every file and to the order', async () => {
    expect(await clip('material: asa\ncolour: #FF8800\npriority: 2\nprinters: [left, right]', 'order.yml')).toEqual({
      ...{ priority: 2, printers: ['left', 'right'], notes: [] },
      files: [{ file: 'clip.stl', quantity: 1, material: 'ASA', colour: '#ff8800', priority: 2 }],
    });
  });
});
