import { describe, expect, it } from 'vitest';
import { boundsOf } from '../../src/mesh/mesh.js';
import { readModel } from '../../src/mesh/read-model.js';
import { box, circle, prism } from '../../src/mesh/solids.js';
import { transformMesh } from '../../src/mesh/transform.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { cube, LIMITS, refusalOf, roundedSize, trianglesOf, volumeOf } from './shapes.js';
import {
  component,
  group,
  item,
  meshXml,
  model,
  moved,
  object,
  read,
  relationships,
  threeMf,
  zipped,
} from './three-mf-files.js';

const BOX = box(10, 20, 30);
const PLAIN = model(object(1, BOX));
const COLOURS =
  '<m:colorgroup id="9"><m:color color="#FF0000"/><m:color color="#ff0000FF"/><m:color color="#0000FF"/></m:colorgroup>';

describe('geometry', () => {
  it.each<[string, string | Uint8Array]>([
    ['plain', PLAIN],
    ['attributes in another order and quotes', PLAIN.replace(/x="(\d+)" y="(\d+)"/g, "y='$2'\n x = '$1'")],
    ['closing tags', PLAIN.replace(/<(vertex|triangle) ([^>]*)\/>/g, '<$1 $2></$1>')],
    ['a vertex in a comment', PLAIN.replace('<vertices>', '<vertices><!-- > <vertex x="1" y="1" z="1"/> -->')],
    ['foreign markup', PLAIN.replace('<vertices>', '<vertices><q:vertex xmlns:q="urn:q" x="1" y="1" z="1"/>')],
    ['a prefix on every element', PLAIN.replace(/<(\/?)(\w)/g, '<$1c:$2').replace('xmlns=', 'xmlns:c=')],
    ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
    ['an object that no item uses', model(object(1, BOX) + object(2, cube(99)))],
  ])('%s', async (_, xml) => {
    const items = await read(xml);
    expect(items).toHaveLength(1);
    expect(trianglesOf(items[0].mesh)).toEqual(trianglesOf(BOX));
    expect(items[0].notes).toEqual([]);
    expect(items[0].hold).toBeUndefined();
  });

  it('reads a mesh that spans many chunks of the archive', async () => {
    const rod = prism(circle(40, 4000), 10);
    const [{ mesh }] = await read(model(object(1, rod)));
    expect(Buffer.compare(writeStl(mesh), writeStl(rod))).toBe(0);
  });

  it.each([
    ['micron', 0.001, 20000],
    ['centimeter', 10, 2],
    ['inch', 25.4, 2],
    ['foot', 304.8, 0.5],
    ['meter', 1000, 0.125],
  ])('scales %s, shifts included', async (unit, scale, side) => {
    const [{ mesh }] = await read(model(object(1, cube(side)), item(1, moved(side)), `unit="${unit}"`));
    expect(boundsOf(mesh).max[0]).toBeCloseTo(2 * side * scale, 3);
  });

  it("applies a component's transform before the item's", async () => {
    const turned = 'transform="0 1 0 -1 0 0 0 0 1 0 0 7"';
    const [{ mesh }] = await read(model(object(1, BOX) + group(2, component(1, moved(100))), item(2, turned)));
    expect(boundsOf(mesh)).toEqual({ min: [-20, 100, 7], max: [0, 110, 37] });
  });

  it('keeps a mirrored body solid, even within another, and reports the transform', async () => {
    const mirrored = 'transform="-1 0 0 0 1 0 0 0 1 20 0 0"';
    const [single] = await read(model(object(1, BOX), item(1, mirrored)));
    expect(volumeOf(single.mesh)).toBeCloseTo(6000);
    expect(single.notes).toEqual([]);
    expect(single.mesh.positions).toEqual(transformMesh(BOX, single.transform).positions);
    const resources = object(1, cube(30)) + object(2, cube(5, 5)) + group(3, component(1), component(2, mirrored));
    expect(volumeOf((await read(model(resources, item(3))))[0].mesh)).toBeCloseTo(27125);
  });

  it('follows the production extension into other files, with their own numbers and units', async () => {
    const parts = [
      component(1, 'p:path="/3D/Objects/B%C3%BCchse.model"'),
      component(1, `p:path="/3d/b.model" ${moved(50)}`),
    ];
    const others = {
      '3D/Objects/Büchse.model': model(object(1, BOX), ''),
      '3D/b.model': model(object(1, cube(1)), '', 'unit="centimeter"'),
    };
    const items = await read(model(group(1, ...parts), item(1), 'requiredextensions="p"'), others);
    expect(items.map(({ mesh, hold }) => [roundedSize(mesh), volumeOf(mesh), hold])).toEqual([
      [[60, 20, 30], expect.closeTo(7000), undefined],
    ]);
  });

  it('finds a main model with another name', async () => {
    const bytes = zipped({ '_rels/.rels': relationships('/main.model'), 'main.model': PLAIN });
    expect(roundedSize((await readModel(bytes, 'a.3mf', LIMITS))[0].mesh)).toEqual([10, 20, 30]);
  });
});

describe('items', () => {
  it('are copies if only moved or turned on the bed, and parts of their own if scaled, tipped or mirrored', async () => {
    const matrices = ['0.6 0.8 0 -0.8 0.6 0 0 0 1', '2 0 0 0 2 0 0 0 2', '1 0 0 0 0 1 0 -1 0', '-1 0 0 0 1 0 0 0 1'];
    const build =
      item(1) + item(1, moved(40)) + matrices.map((matrix) => item(1, `transform="${matrix} 0 0 0"`)).join('');
    const items = await read(model(object(1, BOX, 'name="clip"'), build));
    expect(items.map(({ name, copies }) => `${name} ${copies}`)).toEqual([
      'clip 3',
      'clip (2) 1',
      'clip (3) 1',
      'clip (4) 1',
    ]);
  });

  it('are copies if their objects are alike', async () => {
    const resources =
      object(1, BOX, 'name="a.stl"') + object(2, BOX, 'name="a.stl(1)"') + object(3, cube(9), 'name="a.stl"');
    expect((await read(model(resources, item(1) + item(2) + item(3)))).map((each) => each.copies)).toEqual([2, 1]);
  });

  it('are left out, with a note, if supports or not printable', async () => {
    const resources = object(1, BOX) + object(2, cube(5), 'type="support"') + object(3, cube(7));
    const items = await read(model(resources, item(1) + item(2) + item(3, 'printable="0"')));
    expect(items.map((each) => each.notes)).toEqual([
      [expect.stringMatching(/support/), expect.stringMatching(/not printable/)],
    ]);
  });

  it('are held if another is no model', async () => {
    const items = await read(model(object(1, BOX) + object(2, box(9, 9, 0), 'name="decal"'), item(1) + item(2)));
    expect(items.map((each) => each.hold?.reason)).toEqual([expect.stringMatching(/"decal".*flat/)]);
  });
});

describe('holds', () => {
  const painted = (index: number) =>
    object(
      1,
      meshXml(BOX, (i) => (i === 3 ? ` p1="${index}"` : '')),
      'pid="9" pindex="0"',
    );

  it.each([
    [/several colours/, model(COLOURS + painted(2))],
    [/several colours/, model(`<m:texture2dgroup id="9"/>${painted(0)}`)],
    [
      /several colours/,
      model(
        COLOURS +
          object(2, BOX, 'pid="9" pindex="0"') +
          object(3, cube(5, 40), 'pid="9" pindex="2"') +
          group(1, component(2), component(3)),
      ),
    ],
    [/beam lattice/, PLAIN.replace('</mesh>', '<b:beamlattice/></mesh>')],
    [/extension that is not supported/, model(object(1, BOX), item(1), 'xmlns:q="urn:new" requiredextensions="q"')],
  ])('%s', async (reason, xml) => {
    expect((await read(xml))[0].hold).toEqual({ reason: expect.stringMatching(reason) });
  });

  it('not for one colour named twice', async () => {
    expect((await read(model(COLOURS + painted(1))))[0].hold).toBeUndefined();
  });
});

describe('refusals', () => {
  const chain = (levels: number, each: number) =>
    object(1, BOX) + Array.from({ length: levels }, (_, i) => group(i + 2, component(i + 1).repeat(each))).join('');

  it.each<[RegExp, string, object?]>([
    [/not valid XML/, PLAIN.slice(0, -40)],
    [/not valid XML/, PLAIN.replace('<model', '<!DOCTYPE model [<!ENTITY a "1">]><model').replace('x="0"', 'x="&a;"')],
    [/nest too deeply/, model('<a>'.repeat(300))],
    [/"NaN" stands where a number belongs/, PLAIN.replace('x="0"', 'x="NaN"')],
    [/a number is missing/, PLAIN.replace('x="0"', 'x=""')],
    [/vertex 8/, PLAIN.replace('v1="0"', 'v1="8"')],
    [/twelve numbers/, model(object(1, BOX), item(1, 'transform="1 0 0"'))],
    [/unit "cubit"/, model(object(1, BOX), item(1), 'unit="cubit"')],
    [/object "5", which it does not hold/, model(object(1, BOX), item(5))],
    [/gone.model is missing/, model(group(1, component(1, 'p:path="/gone.model"')))],
    [/contains itself/, model(group(1, component(2)) + group(2, component(1)))],
    [/plate is empty/, model(object(1, BOX), '')],
    [/no triangles.*beam lattice/, model(object(1, '<mesh><vertices/><b:beamlattice/></mesh>'))],
    [/limits.componentDepth/, model(chain(33, 1), item(34))],
    [/more than 1,000 triangles/, model(chain(2, 10), item(3)), { triangles: 1000 }],
    [/objects, components.*limits.triangles/, model(chain(30, 10), item(31)), { triangles: 1000 }],
    [/more than 11 triangles/, PLAIN, { triangles: 11 }],
    [/limits.archiveEntries/, PLAIN, { archiveEntries: 1 }],
    [/limits.unpackedMegabytes/, PLAIN + ' '.repeat(2 ** 20), { unpackedMegabytes: 1 }],
  ])('%s', async (cause, xml, limits) => {
    expect(await refusalOf(() => read(xml, {}, limits))).toMatch(cause);
  });

  it('not at the deepest allowed nesting', async () => {
    expect(await read(model(chain(32, 1), item(33)))).toHaveLength(1);
  });

  it('a sliced file, and a cut-off one', async () => {
    expect(await refusalOf(() => read(model('', ''), { 'Metadata/plate_1.gcode': 'G28' }))).toMatch(/sliced 3MF/);
    expect(await refusalOf(() => readModel(threeMf(PLAIN).subarray(0, 500), 'a.3mf', LIMITS))).toMatch(/cut off/);
  });
});
