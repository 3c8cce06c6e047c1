import type { Feature, PrintProfile } from '../../../src/estimate/profile.js';
import { BRIM_GAP } from './brim.js';
import type { Settings } from './settings.js';
import type { Stack } from './stack.js';

/** The ending of Cura's speed and acceleration settings for each feature. */
const FEATURES: Record<Feature, string> = {
  outerWall: 'wall_0',
  innerWall: 'wall_x',
  skin: 'topbottom',
  infill: 'infill',
  support: 'support_infill',
  firstLayer: 'print_layer_0',
  travel: 'travel',
};

/** The middle of an ordinary support's line was measured up to 1 mm outside a part's outline; a line is 0.4 mm wide. */
const SUPPORT_REACH = 1.3;
/** Branches lean outwards on their way down; they were measured up to 21 mm out. */
const TREE_REACH = 25;

export function firstLayerLineWidth(settings: Settings): number {
  return (settings.number('skirt_brim_line_width') * settings.number('initial_layer_line_width_factor')) / 100;
}

/** The width of one part's brim. Its loops are laid from both edges, so their number is made even. */
export function brimWidth(settings: Settings): number {
  return 2 * Math.ceil(settings.number('brim_line_count') / 2) * firstLayerLineWidth(settings);
}

function supportReach({ number, flag, text }: Settings): number {
  if (text('support_structure') === 'tree') return TREE_REACH;
  const spreads = flag('support_conical_enabled') && number('support_conical_angle') < 0;
  const extras = [
    number('support_offset'),
    flag('support_roof_enable') ? number('support_roof_offset') : 0,
    flag('support_bottom_enable') ? number('support_bottom_offset') : 0,
    flag('support_use_towers') ? number('support_tower_diameter') : 0,
    spreads ? TREE_REACH : 0,
  ];
  // The engine's offsets keep corners sharp, which takes them up to twice as far.
  return (
    SUPPORT_REACH * Math.max(1, number('support_line_width') / 0.4) +
    2 * extras.reduce((sum, extra) => sum + Math.max(0, extra), 0)
  );
}

/** Cura's settings in the estimator's terms. */
export function profileOf({ settings, density }: Stack): PrintProfile {
  const { number, flag, text } = settings;
  const byFeature = (read: (ending: string) => number): Record<Feature, number> =>
    Object.fromEntries(Object.entries(FEATURES).map(([feature, ending]) => [feature, read(ending)])) as Record<
      Feature,
      number
    >;
  const limit = (kind: string): number => Math.min(number(`machine_max_${kind}_x`), number(`machine_max_${kind}_y`));
  const retraction = (speed: string): number =>
    number('retraction_amount') / Math.min(number(speed), number('machine_max_feedrate_e'));
  const growth = 2 * Math.max(0, number('xy_offset'), number('xy_offset_layer_0'));
  const hop = flag('retraction_hop_enabled') ? number('retraction_hop') : 0;
  const hopSeconds =
    2 * Math.max(hop / number('speed_z_hop'), 2 * Math.sqrt(hop / number('machine_max_acceleration_z')));
  const combing = text('retraction_combing');
  const tidy = (length: number): number => Number(length.toFixed(3));
  return {
    layerHeight: number('layer_height'),
    firstLayerHeight: number('layer_height_0'),
    lineWidth: number('line_width'),
    walls: number('wall_line_count'),
    topLayers: number('top_layers'),
    bottomLayers: number('bottom_layers'),
    infillDensity: Math.min(1, number('infill_sparse_density') / 100),
    supportDensity: number('support_infill_rate') / 100,
    supportWalls: number('support_wall_count'),
    supportInterface: flag('support_roof_enable')
      ? { height: number('support_roof_height'), density: number('support_roof_density') / 100 }
      : undefined,
    joinedInfill: flag('zig_zaggify_infill') || text('infill_pattern') === 'zigzag',
    combing: combing === 'all' || combing === 'off' ? combing : 'notOnSkin',
    flow: number('material_flow') / 100,
    brimWidth: tidy(brimWidth(settings)),
    speed: byFeature((ending) => Math.min(number(`speed_${ending}`), limit('feedrate'))),
    acceleration: byFeature((ending) =>
      Math.min(
        number(flag('acceleration_enabled') ? `acceleration_${ending}` : 'machine_acceleration'),
        limit('acceleration'),
      ),
    ),
    jerk: number(flag('jerk_enabled') ? 'jerk_print' : 'machine_max_jerk_xy'),
    minLayerSeconds: number('cool_min_layer_time'),
    minSpeed: number('cool_min_speed'),
    retractionSeconds: flag('retraction_enable')
      ? retraction('retraction_retract_speed') + retraction('retraction_prime_speed') + hopSeconds
      : 0,
    filamentDiameter: number('material_diameter'),
    filamentDensity: density,
    reach: { supports: tidy(supportReach(settings) + growth), brim: tidy(brimWidth(settings) + 2 * BRIM_GAP) },
  };
}
