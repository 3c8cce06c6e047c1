import { describe, expect, it } from 'vitest';
import { readModel } from '../../src/mesh/read-model.js';
import { box } from '../../src/mesh/solids.js';
import { bytesOf, cube, isClosed, LIMITS, refusalOf, roundedSize, volumeOf } from './shapes.js';
import { stepText } from './step-files.js';

const read = (text: string, limits = {}) => readModel(bytesOf(text), 'part.step', { ...LIMITS, ...limits });

describe('STEP', () => {
  it('gives a closed mesh in millimetres from a file in inches', async () => {
    const [item] = await read(stepText([box(1, 2, 3)], 'inch'));
    expect(roundedSize(item.mesh)).toEqual([25.4, 50.8, 76.2]);
    expect(volumeOf(item.mesh)).toBeCloseTo(6 * 25.4 ** 3, 1);
    expect(isClosed(item.mesh)).toBe(true);
    expect(item.notes).toEqual([]);
    expect(item.hold).toBeUndefined();
  });

  it('holds an assembly', async () => {
    const [item] = await read(stepText([cube(10), cube(10, 20)]));
    expect(item.hold?.reason).toMatch(/assembly of 2 components/);
  });

  it('holds a file of which a face cannot be read', async () => {
    const [item] = await read(stepText([cube(10)]).replace(/#\d+=FACE_SURFACE.*\n/, ''));
    expect(item.hold?.reason).toMatch(/could not be read/);
  });

  it('refuses a file that is cut off, has no solid or is past a limit', async () => {
    const text = stepText([cube(10)]);
    expect(await refusalOf(() => read(text.slice(0, -200)))).toMatch(/cut off/);
    expect(await refusalOf(() => read(stepText([])))).toMatch(/holds no solid/);
    expect(await refusalOf(() => read(text, { triangles: 11 }))).toMatch(/limits.triangles/);
    expect(await refusalOf(() => read(text, { stepSeconds: 0 }))).toMatch(/limits.stepSeconds/);
  });
});
