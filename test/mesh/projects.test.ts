import { describe, expect, it } from 'vitest';
import { mergeMeshes } from '../../src/mesh/mesh.js';
import { cube, refusalOf, roundedSize } from './shapes.js';
import { component, type Files, group, item, meshXml, model, moved, object, read, setting } from './three-mf-files.js';

// Each project has a 20 mm cube and a second volume that reaches 5 mm beyond it.
const BODY = cube(20);
const EXTRA = cube(10, 15);
const PAIR = object(2, BODY) + object(3, EXTRA) + group(1, component(2), component(3));

function prusa(type: string, more = '', last = 23) {
  const volumes = `<volume firstid="0" lastid="11"/><volume firstid="12" lastid="${last}">${setting('volume_type', type)}${more}</volume>`;
  const config = `<config><object id="1">${volumes}</object></config>`;
  return read(model(object(1, mergeMeshes([BODY, EXTRA]))), { 'Metadata/Slic3r_PE_model.config': config });
}

function bambu(type: string, more = '', id = 3) {
  const parts = `<part id="2" subtype="normal_part"/><part id="${id}" subtype="${type}">${more}</part>`;
  const config = `<config><object id="1">${setting('extruder', 1)}${parts}</object></config>`;
  return read(model(PAIR), { 'Metadata/model_settings.config': config });
}

function prusa3(type: string) {
  const objects = [
    {
      id: 1,
      volumes: [
        { id: 2, type: 'ModelPart' },
        { id: 3, type },
      ],
    },
  ];
  return read(model(PAIR), { 'Metadata/PrusaSlicer3_project.json': JSON.stringify({ objects }) });
}

function cura(key: string, value = 'True') {
  const metadata = `<metadatagroup><metadata name="cura:${key}">${value}</metadata></metadatagroup>`;
  const child = object(2, metadata + meshXml(EXTRA));
  return read(model(child + object(1, `${meshXml(BODY)}<components>${component(2)}</components>`)));
}

describe('volumes', () => {
  it.each([
    ['PrusaSlicer part', () => prusa('ModelPart', setting('extruder', 0))],
    ['Bambu Studio part', () => bambu('normal_part', setting('extruder', 1))],
    ['Cura part', () => cura('infill_mesh', 'False')],
  ])('%s stays with its object', async (_, open) => {
    const items = await open();
    expect(items.map(({ mesh, hold }) => [roundedSize(mesh), hold])).toEqual([[[25, 25, 25], undefined]]);
  });

  it.each([
    ...['ParameterModifier', 'SupportBlocker', 'SupportEnforcer'].map((type) => [type, prusa] as const),
    ...['modifier_part', 'support_blocker', 'support_enforcer'].map((type) => [type, bambu] as const),
    ...['infill_mesh', 'cutting_mesh', 'anti_overhang_mesh', 'support_mesh'].map((type) => [type, cura] as const),
    ['ParameterModifier', prusa3] as const,
  ])('%s is not printed', async (type, open) => {
    const [{ mesh, notes, hold }] = await open(type);
    expect(roundedSize(mesh)).toEqual([20, 20, 20]);
    expect(notes[0]).toMatch(/^Left out/);
    expect(hold).toBeUndefined();
  });

  it.each([
    [/negative volume/, () => prusa('NegativeVolume')],
    [/negative volume/, () => bambu('negative_part')],
    [/negative volume/, () => prusa3('NegativeVolume')],
    [/several colours/, () => prusa('ModelPart', setting('extruder', 2))],
    [/several colours/, () => bambu('normal_part', setting('extruder', 2))],
    [/several colours/, () => bambu('modifier_part', setting('extruder', 2))],
    [/several colours/, () => cura('extruder_nr', '1')],
    [/unknown kind/, () => bambu('new_part')],
    [/unknown kind/, () => bambu('negative_part', '', 77)],
  ])('held: %s', async (reason, open) => {
    expect((await open())[0].hold?.reason).toMatch(reason);
  });

  it('refuses a list of volumes that does not match the mesh', async () => {
    expect(await refusalOf(() => prusa('NegativeVolume', '', 99))).toMatch(/does not match/);
  });
});

describe('the project as a whole', () => {
  const ONE = model(object(1, BODY));
  const TWO = model(object(1, BODY) + object(2, cube(10)), item(1) + item(2));
  const PRUSA = { 'Metadata/Slic3r_PE.config': '; spiral_vase = 0\n' };
  const paint = (name: string) =>
    model(
      object(
        1,
        meshXml(BODY, (i) => (i === 5 ? ` ${name}="8"` : '')),
      ),
    );
  const extruders = [1, 2].map((id) => `<object id="${id}">${setting('extruder', id)}</object>`).join('');

  it.each<[RegExp, string, Files]>([
    [/several colours/, paint('paint_color'), {}],
    [/several colours/, paint('slic3rpe:mmu_segmentation'), {}],
    [/several colours/, ONE, { 'Metadata/layer_config_ranges.xml': '<option opt_key="extruder">2</option>' }],
    [/different filaments/, TWO, { 'Metadata/model_settings.config': `<config>${extruders}</config>` }],
    [
      /pause/,
      ONE,
      { 'Metadata/Prusa_Slicer_custom_gcode_per_print_z.xml': '<codes><code print_z="5" type="1"/></codes>' },
    ],
    [/pause/, ONE, { 'Cura/a.global.cfg': 'post_processing_scripts = [PauseAtHeight]' }],
    [/spiral vase/, ONE, { 'Metadata/Slic3r_PE.config': '; spiral_vase = 1\n' }],
    [/spiral vase/, ONE, { 'Metadata/project_settings.config': '{ "spiral_mode": "1" }' }],
    [/spiral vase/, ONE, { 'Cura/a_user.inst.cfg': 'magic_spiralize = True' }],
    [/sunk into the bed/, model(object(1, BODY), item(1, moved(0, 0, -5))), PRUSA],
  ])('held: %s', async (reason, xml, files) => {
    expect((await read(xml, files))[0].hold?.reason).toMatch(reason);
  });

  it.each<[string, string, Files]>([
    ['ordinary settings', ONE, PRUSA],
    ['painted supports', paint('paint_supports'), {}],
    ['a time-lapse script', ONE, { 'Cura/a.global.cfg': 'post_processing_scripts = [InsertAtLayerChange]' }],
    ['a plain 3MF that lies below zero', model(object(1, BODY), item(1, moved(0, 0, -5))), {}],
  ])('not held: %s', async (_, xml, files) => {
    expect((await read(xml, files))[0].hold).toBeUndefined();
  });

  it("holds only the plate that has a pause, and uses the slicer's names", async () => {
    const objects = ['base', 'lid'].map((name, i) => `<object id="${i + 1}">${setting('name', name)}</object>`);
    const plates = [1, 2].map(
      (id) => `<plate>${setting('plater_id', id)}<model_instance>${setting('object_id', id)}</model_instance></plate>`,
    );
    const items = await read(TWO, {
      'Metadata/model_settings.config': `<config>${[...objects, ...plates].join('')}</config>`,
      'Metadata/custom_gcode_per_layer.xml':
        '<codes><plate><plate_info id="2"/><layer top_z="4" type="1"/></plate></codes>',
    });
    expect(items.map(({ name, hold }) => `${name} ${hold ? 'held' : 'free'}`)).toEqual(['base free', 'lid held']);
  });
});
