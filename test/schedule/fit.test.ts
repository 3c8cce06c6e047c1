import { describe, expect, it } from 'vitest';
import { bed, block, FINE, farm, gcode, PETG, PLA, part, partsOn, plan, platesOf, printer, shifts } from './support.js';

const cube = block(20, 20, 20);
const loaded = (material: string, colour: string | null = null, grams: number | null = null) => ({
  loaded: { material, colour, grams },
});

describe.each(['best', 'paper'] as const)('fit under %s', (strategy) => {
  it.each([
    [{ process: PETG }, loaded('petg')],
    [{ colour: 'red' }, loaded('PLA', 'RED')],
    [{ nozzle: 0.6 }, { nozzle: 0.6 }],
    [{ tags: ['enclosed', 'site:north'] }, { tags: ['site:north', 'enclosed'] }],
    [{ printers: ['right'] }, {}],
    [{ work: block(20, 20, 250) }, { bed: bed(220, 220, 300) }],
  ])('sends work to the one printer that suits it (%#)', (wishes, traits) => {
    const printers = [printer('wrong', { tags: ['enclosed'] }), printer('right', traits)];
    const schedule = plan(farm(printers, [part('p', 2, cube, wishes)], { strategy }));
    expect(schedule.printers.map(({ plates }) => plates.flatMap(({ copies }) => copies).length)).toEqual([0, 2]);
  });

  it('shares a plate only within a process, and never with G-code or a part that must be alone', () => {
    const demand = [
      part('a', 1, cube),
      part('b', 1, cube),
      part('fine', 1, cube, { process: FINE }),
      part('alone', 2, cube, { alone: true }),
      part('ready', 2, gcode(1)),
    ];
    const plates = platesOf(plan(farm([printer('p')], demand, { strategy })));
    expect(plates.map((plate) => partsOn(plate).join('+')).sort()).toEqual([
      'a+b',
      'alone',
      'alone',
      'fine',
      'ready',
      'ready',
    ]);
  });

  it.each([
    [
      { work: block(300, 100, 5) },
      'size',
      /^too big: 30\d(\.\d)? × 10\d(\.\d)? × 5 mm as posed; the largest bed takes 210 × 210 × 200 mm/,
    ],
    [{ work: block(10, 10, 230) }, 'size', /the tallest printer takes 210 × 210 × 200 mm/],
    [{ work: gcode(30) }, 'time', /takes 30 h .* plates.maxHours is 24/],
    [{ work: gcode(11) }, 'time', /the longest shift is 10 h, and operators.printUnattended is false/],
    [{ process: PETG, colour: 'blue' }, 'filament', /has blue PETG loaded; load it on a$/],
    [{ colour: 'blue' }, 'filament', /blue PLA/],
    [{ process: { ...PLA, quality: 'draft' } }, 'printer', /settings for PLA at the quality "draft"/],
    [{ nozzle: 0.8 }, 'printer', /no printer has a 0.8 mm nozzle/],
    [{ tags: ['enclosed'] }, 'printer', /the tag enclosed/],
    [{ printers: ['gone'] }, 'printer', /tied to gone/],
    [{ printers: ['b'] }, 'unavailable', /waits for b \(offline\)/],
  ])('says why work waits, and plans the rest (%#)', (wishes, cause, reason) => {
    const printers = [printer('a'), printer('b', { unavailable: 'offline' })];
    const operators = shifts({ printUnattended: false });
    const schedule = plan(
      farm(printers, [part('odd', 2, cube, wishes), part('plain', 1, cube)], { strategy, operators }),
    );
    expect(schedule.unplaced).toEqual([{ partId: 'odd', copies: 2, cause, reason: expect.stringMatching(reason) }]);
    expect(platesOf(schedule).map(partsOn)).toEqual([['plain']]);
  });

  it('plans only what the spool can finish', () => {
    const [{ grams }] = platesOf(plan(farm([printer('a')], [part('p', 1, cube)])));
    const schedule = plan(farm([printer('a', loaded('PLA', null, 3.5 * grams))], [part('p', 5, cube)], { strategy }));
    expect(platesOf(schedule).map(({ copies }) => copies.length)).toEqual([3]);
    expect(schedule.unplaced).toMatchObject([
      { copies: 2, cause: 'spool', reason: expect.stringMatching(/new spool/) },
    ]);
  });

  it('reports everything on a farm with no printers', () => {
    expect(plan(farm([], [part('p', 1, cube)], { strategy })).unplaced).toMatchObject([{ cause: 'printer' }]);
  });
});

describe('filament changes', () => {
  it('frees work of any colour with the colour that other work needs, on the printer that can take both', () => {
    const demand = [
      part('any', 1, block(20, 20, 250), { process: PETG }),
      part('red', 1, cube, { process: PETG, colour: 'red' }),
    ];
    const { filamentChanges } = plan(farm([printer('low'), printer('tall', { bed: bed(220, 220, 300) })], demand));
    expect(filamentChanges).toEqual([{ printerId: 'tall', material: 'PETG', colour: 'red', partIds: ['any', 'red'] }]);
  });

  it('finds two changes where taking the widest first would need three', () => {
    const ties = [
      ['a', 'c'],
      ['a', 'c'],
      ['b', 'c'],
      ['b', 'c'],
      ['a', 'd'],
      ['b', 'e'],
    ];
    const demand = ties.map((printers, i) => part(`p${i}`, 1, cube, { process: PETG, printers }));
    const { filamentChanges } = plan(
      farm(
        [...'abcde'].map((id) => printer(id)),
        demand,
      ),
    );
    expect(filamentChanges.map(({ printerId }) => printerId).sort()).toEqual(['a', 'b']);
  });

  it.each([
    [1, 'a'],
    [9, 'b'],
  ])('after proposing a, which then gets %i h of work, proposes %s', (hours, id) => {
    const demand = [part('red', 1, cube, { colour: 'red' })];
    const input = farm([printer('a'), printer('b')], demand);
    const proposed = plan(input).filamentChanges;
    const later = plan({ ...input, proposed, demand: [...demand, part('own', 1, gcode(hours), { printers: ['a'] })] });
    expect([proposed, later.filamentChanges]).toMatchObject([[{ printerId: 'a' }], [{ printerId: id }]]);
  });

  it('spreads changes over the least busy printers', () => {
    const demand = [
      part('own', 1, gcode(9), { printers: ['a'] }),
      ...['red', 'blue'].map((colour) => part(colour, 1, cube, { colour })),
    ];
    const { filamentChanges } = plan(farm([printer('a'), printer('b'), printer('c')], demand));
    expect(filamentChanges.map(({ printerId }) => printerId).sort()).toEqual(['b', 'c']);
  });
});
