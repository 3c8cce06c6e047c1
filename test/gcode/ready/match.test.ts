import { describe, expect, it } from 'vitest';
import type { Machine } from '../../../src/farm/ports/slicer.js';
import { matchPrinters } from '../../../src/gcode/ready/match.js';
import type { ReadyGcode } from '../../../src/gcode/ready/types.js';
import type { Bed } from '../../../src/nest/types.js';
import { FILES, read } from './fixtures.js';

const prusa = await read(FILES.prusa);
const cura = await read(FILES.cura);

function printer(id: string, name: string, changes: Partial<Machine> = {}, bed: Partial<Bed> = {}) {
  const machine: Machine = {
    name,
    bed: { shape: 'rectangle', width: 250, depth: 210, height: 210, margin: 5, border: 0, keepOut: [], ...bed },
    nozzle: 0.4,
    maxNozzleTemperature: 280,
    maxBedTemperature: 110,
    objectLabels: 'none',
    ...changes,
  };
  return { id, machine };
}

const MK3 = 'Prusa i3 Mk3/Mk3s';
const farm = [
  printer('mk3', MK3),
  printer('wide', MK3, { nozzle: 0.6 }),
  printer('ender', 'Creality Ender-3'),
  printer('pro', 'Creality Ender-3 Pro'),
];

describe('without named printers', () => {
  it('goes to the same model with the same nozzle, and not to others of the same size', () => {
    expect(matchPrinters(prusa, farm, null)).toEqual({ printers: ['mk3'], hold: null });
    expect(matchPrinters(cura, farm, null)).toEqual({ printers: ['ender'], hold: null });
  });

  it("matches a definition's id and a preset's name", () => {
    const printers = [{ ...printer('a', 'Ender'), model: 'creality_ender3' }, printer('b', 'Werkstatt Süd')];
    expect(matchPrinters(cura, printers, null).printers).toEqual(['a']);
    expect(matchPrinters(prusa, printers, null).printers).toEqual(['b']);
  });

  it.each<[string, Partial<ReadyGcode>, ReturnType<typeof printer>, RegExp]>([
    ['another model', { printerModel: 'MK4' }, farm[0], /"MK4".*no printer here/],
    ['a longer name', { printerModel: 'MK3S+' }, farm[0], /no printer here/],
    ['a short name with no bed to compare', { bed: null }, farm[0], /no printer here/],
    ['a word that ends many names', { printerModel: 'Pro' }, printer('a', 'Kossel Pro'), /no printer here/],
    ['a stock name', { printerModel: 'Custom', printerProfile: null }, printer('a', 'Custom'), /does not say/],
    ['another bed', {}, printer('a', MK3, {}, { width: 300 }), /250 × 210 mm, not 300 × 210/],
    ['Klipper macros', { callsMacros: true }, farm[0], /for Klipper/],
    ['a printer turned to Klipper', {}, printer('a', MK3, { objectLabels: 'klipper' }), /runs Klipper/],
    ['several filaments', { tools: 2 }, farm[0], /2 filaments/],
  ])('holds for %s, until the operator names the printer', (_, changes, candidate, cause) => {
    const ready = { ...prusa, ...changes };
    const match = matchPrinters(ready, [candidate], null);
    expect(match).toEqual({ printers: [], hold: expect.stringMatching(cause) });
    expect(match.hold).toContain('name the printers');
    expect(matchPrinters(ready, [candidate], [candidate.id])).toEqual({ printers: [candidate.id], hold: null });
  });

  it('takes a stated bed that leaves out the edges for the same one', () => {
    expect(matchPrinters(prusa, [printer('a', MK3, {}, { width: 265, depth: 225 })], null).printers).toEqual(['a']);
    expect(matchPrinters(prusa, [printer('a', MK3, {}, { width: 240 })], null).printers).toEqual([]);
  });

  it('does not guess between nozzles when the file names none', () => {
    const printers = [farm[2], printer('wide', 'Creality Ender-3', { nozzle: 0.8 })];
    expect(matchPrinters(cura, printers, null).hold).toMatch(/no nozzle size/);
  });
});

describe('with named printers', () => {
  it('goes to those that can take it and to no other', () => {
    expect(matchPrinters(prusa, farm, ['pro', 'wide', 'pro'])).toEqual({ printers: ['pro'], hold: null });
  });

  it('leaves out other models when its own is named too', () => {
    const printers = [...farm, printer('clone', 'Generic printer')];
    expect(matchPrinters(prusa, printers, ['ender', 'mk3', 'clone']).printers).toEqual(['mk3', 'clone']);
  });

  it.each([
    [printer('other', MK3), /a: the farm has no such printer/],
    [printer('a', MK3, { nozzle: 0.25 }), /0.4 mm nozzle, not 0.25/],
    [printer('a', MK3, { maxNozzleTemperature: 210 }), /nozzle to 215 °C.*210 °C/],
    [printer('a', MK3, { maxBedTemperature: 0 }), /bed to 60 °C/],
    [printer('a', MK3, {}, { width: 115 }), /X 100 to 120.*off the bed/],
    [printer('a', MK3, {}, { depth: 105 }), /off the bed/],
    [printer('a', MK3, {}, { height: 0.05 }), /0.6 mm high/],
    [printer('a', MK3, { originAtCentre: true }), /off the bed/],
    [printer('a', MK3, {}, { shape: 'round', width: 260, depth: 260 }), /162.8 mm from the middle/],
  ])('still keeps to the limits (%#)', (candidate, cause) => {
    expect(matchPrinters(prusa, [candidate], ['a'])).toEqual({ printers: [], hold: expect.stringMatching(cause) });
  });

  it('keeps a file with its origin in the middle off a bed with its origin in the corner', () => {
    const centred: ReadyGcode = { ...cura, bounds: { min: [-70, -70, 0.2], max: [70, 70, 9] }, reach: 70 };
    const delta = printer('delta', 'Delta', {}, { shape: 'round', width: 150, depth: 150 });
    expect(matchPrinters(centred, [delta, farm[0]], ['delta', 'mk3']).printers).toEqual(['delta']);
  });
});
