import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/common/paths.js';
import { addPrinterToFile } from '../../src/config/add-printer.js';
import { loadFarm, parseFarm } from '../../src/config/load.js';
import { farmSchema } from '../../src/config/schema.js';
import { openFarmFile } from '../../src/daemon/farm-file.js';
import { tempFolder } from '../support/temp.js';

const variable = (name) => `$\{${name}}`;
const HOST = `{ type: octoprint, url: "http://127.0.0.1:1", apiKey: "${variable('KEY')}" }`;

function written(content, name = 'farm.yaml') {
  const path = join(tempFolder(), name);
  writeFileSync(path, content);
  return path;
}

test('every key but the id has a default', () => {
  expect(parseFarm('printers: [{ id: left }]\nplates:\n', 'f')).toMatchObject({
    printers: [{ id: 'left', bed: { margin: 5 } }],
    plates: { spacing: 1.5, maxHours: 24 },
    print: { material: 'PLA', supports: 'auto' },
  });
});

test('a variable is read from the environment, as a value only', () => {
  const text = `printers: [{ id: a, host: ${HOST} }]`;
  expect(parseFarm(text, 'f', { env: { KEY: '" }, x: 1' } }).printers[0].host.apiKey).toBe('" }, x: 1');
  expect(() => parseFarm(text, 'f', { env: {} })).toThrow(
    'printers[0].host.apiKey: the environment variable KEY is not set',
  );
  expect(parseFarm(text, 'f', { env: {}, hostsNeeded: false }).printers).toHaveLength(1);
});

test('values are taken as people type them, where the meaning is plain', () => {
  const text =
    'printers: [{ id: 7, tags: enclosed, bed: { width: "300" } }]\nprint: { brim: Never }\nscheduling: { approval: yes }';
  expect(parseFarm(text, 'f')).toMatchObject({
    printers: [{ id: '7', tags: ['enclosed'], bed: { width: 300 } }],
    print: { brim: 'never' },
    scheduling: { approval: true },
  });
});

test('an id, a colour and a list of tags are read as they were written', () => {
  const text = 'printers:\n- id: 007\n  colour: #ff8800\n  tags: enclosed, north\n- { id: 1.10, colour: }';
  expect(parseFarm(text, 'f').printers.map(({ id, colour, tags }) => [id, colour, tags])).toEqual([
    ['007', '#ff8800', ['enclosed', 'north']],
    ['1.10', undefined, []],
  ]);
});

test.each([
  ['|-\n      G28\n      G1 Z5', 'G28\nG1 Z5'],
  ['"G28\\nG1 Z5"', 'G28\nG1 Z5'],
  ["'G28\n\n      G1 Z5'", 'G28\nG1 Z5'],
  ['>-\n      PRINT_START BED=60\n      EXTRUDER=210', 'PRINT_START BED=60 EXTRUDER=210'],
])('the start code %j keeps its commands apart', (code, expected) => {
  const { printers } = parseFarm(`printers:\n- id: a\n  slicer:\n    startGcode: ${code}`, 'f');
  expect(printers[0].slicer.startGcode).toBe(expected);
});

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['text copied from a web page', (text) => text.replaceAll(' ', '\u00a0')],
  [
    'UTF-8 with a comment in a code page',
    (text) => Buffer.concat([Buffer.from('# Küche\n', 'latin1'), Buffer.from(text)]),
  ],
])('a file saved as %s is read', (_, encode) => {
  expect(loadFarm(written(encode('printers:\r\n  - id: a\r\n    colour: grün\r\n'))).printers[0].colour).toBe('grün');
});

test.each([
  ['printers: [{ id: a, bed: { widht: 3 } }]', /printers\[0\]\.bed\.widht \(printer a\): there is no such key/],
  ['printers: [{ id: a, bed: { width: -3 } }]', /printers\[0\]\.bed\.width.*>0/],
  ['printers: [{ model: x }]', /printers\[0\]\.id: is needed/],
  ['printers: [{ id: a }, { id: A }]', /printers\[1\]\.id: A is used twice/],
  ['printers: [{ id: a, group: wall }]', /group.*wall is not listed under groups/],
  ['printers: [{ id: a, host: { type: duet, url: "http://h" } }]', /host\.type.*octoprint/],
  [
    'printers: [{ id: a, host: &h { type: moonraker, url: "http://h" } }, { id: b, host: *h }]',
    /a has the same address/,
  ],
  ['printers: [{ id: a, model: creality_endr3 }]', /printers\[0\].*creality_endr3.*creality_ender3/],
  ['printers: [{ id: a, material: wood }]', /printers\[0\].*wood/i],
  ['printers: [{ id: a, bed: { margin: 400 } }]', /margin/],
  ['print: { quality: superb }', /print\.quality.*superb.*standard/],
  ['operators: { hours: [weekdays] }', /operators\.hours.*weekdays/],
  ['operators: { timezone: Mars/Olympus }', /operators\.timezone/],
  ['plates: { spacing: 1 }\nplates: { spacing: 2 }', /unique.*line 2/],
  ['printers: [{ id: a, bed: { width:300 } }]', /line 1, column 28: .*space after ":"/],
  ['plates: { maxHours: 1,5 }', /line 1, column 23: .*no comma in a number/],
  ['plates:\n  spacing: 1,5', /plates\.spacing: is a number.*no comma/],
  ['printers:\n- id: a\n  slicer:\n    startGcode: >\n      G28\n      G1 Z5', /line 4.*startGcode would be joined/],
  ['printers:\n- id: a\n  eject:\n    gcode:\n      G1 Z1\n      SWEEP_BED', /line 4.*gcode would be joined/],
  ['printers:\n- id: a\n  slicer:\n    endGcode: "M104 S0\n      M140 S0"', /endGcode would be joined/],
  ['printers:\n- id: a\n  slicer:\n    endGcode: M104 S0\\nM140 S0', /"\\n" in endGcode/],
  ['- a', /the top level/],
  ['', /is empty/],
  [Buffer.from('printers: [{ id: a, colour: grün }]', 'latin1'), /printers\[0\]\.colour.*UTF-8/],
])('%s is refused with the file, key and cause', (text, cause) => {
  const { load, path } = openFarmFile(written(text));
  expect(load).toThrow(cause);
  expect(load).toThrow(path);
});

test('a syntax error does not quote the line, which may hold a key', () => {
  expect(() => parseFarm('printers: [{ id: a, host: { apiKey: s3cret ]', 'f')).toThrow(/^(?!.*s3cret).*line 1/s);
});

const printer = {
  id: 'left',
  host: { type: 'octoprint', url: 'http://127.0.0.1:1', apiKey: variable('HOME') },
} as const;

test('adding a printer keeps the comments, and keeps its key private and literal', () => {
  const example = readFileSync(packagePath('config', 'farm.example.yaml'), 'utf8');
  const { path, parse, load } = openFarmFile(written(example));
  addPrinterToFile(path, printer, parse);
  for (const [comment] of example.matchAll(/#.*/g)) expect(readFileSync(path, 'utf8')).toContain(comment);
  expect(load().printers.at(-1).host.apiKey).toBe(variable('HOME'));
  expect(statSync(path).mode & 0o007).toBe(0);

  expect(() => addPrinterToFile(path, printer, parse)).toThrow('already a printer named left');
  const other = { id: 'right', host: { ...printer.host, url: 'http://127.0.0.1:2' } };
  expect(() => addPrinterToFile(path, { ...other, model: 'nonsense' }, parse)).toThrow('nonsense');
  addPrinterToFile(path, { ...other, removeSimulated: true }, parse);
  expect(load().printers.map(({ id }) => id)).toEqual(['left', 'right']);
});

test.each([
  ['farm.json', '{"printers": []}', JSON.parse],
  ['farm.yaml', 'plates: { spacing: 2 }', (text) => parseFarm(text, 'f')],
])('a printer is added to %s holding %j in its own format', (name, content, read) => {
  const { path, parse } = openFarmFile(written(content, name));
  addPrinterToFile(path, printer, parse);
  expect(read(readFileSync(path, 'utf8')).printers).toMatchObject([{ id: 'left' }]);
});

test('the configuration reference names every key', () => {
  const keysOf = (schema) => [
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [key, ...keysOf(inner)]),
    ...[schema.items, schema.additionalProperties].filter(Boolean).flatMap(keysOf),
  ];
  const reference = readFileSync(packagePath('docs', 'configuration.md'), 'utf8');
  const keys = keysOf(farmSchema.toJSONSchema({ io: 'input', unrepresentable: 'any' }));
  expect(keys).toContain('maxHeating');
  expect(keys.filter((key) => !new RegExp(`[\`.]${key}[\`.[]`).test(reference))).toEqual([]);
});

test.each([...'*&!|>@`%?-:,[]{}#"\'', '!x!', '!!', '|+'])(
  'a key that begins with %s is not quoted in a refusal',
  (sign) => {
    const host = ['type: octoprint', 'url: http://a.local', `apiKey: ${sign}SECRET`, 'wrong: 1'];
    const load = () => parseFarm(`printers:\n  - id: a\n    host:\n      ${host.join('\n      ')}\n`, 'farm.yaml');
    expect(load).toThrow(/is wrong/);
    expect(load).not.toThrow(/SECRET/);
  },
);

test('an alias may follow its anchor, on a value, a list or a map, and may not come before it', () => {
  const first = '{ id: a, nozzle: &n 0.6, tags: &t [x], bed: &b { width: 99, depth: 99, height: 99 } }';
  const second = '{ id: b, nozzle: *n, tags: *t, bed: *b }';
  const { printers } = parseFarm(`printers: [${first}, ${second}]`, 'farm.yaml');
  expect(printers[1]).toMatchObject({ nozzle: 0.6, tags: ['x'], bed: { width: 99 } });
  expect(() => parseFarm(`printers: [${second}, ${first}]`, 'farm.yaml')).toThrow(/refers to no earlier/);
});
