import type { PrintProfile } from '../../../src/estimate/profile.js';
import { gridSupportReach, TREE_REACH, USUAL_BRIM_WIDTH, USUAL_DENSITY } from '../installed/dialect.js';
import { numberIn, type Values } from '../installed/values.js';

/** OrcaSlicer's settings in the estimator's terms. Whole presets give them all; the fallbacks are ordinary values. */
export function orcaProfile(values: Values): PrintProfile {
  const number = (name: string, fallback: number, whole?: number): number => numberIn(values, name, fallback, whole);
  const ofFilament = (name: string, fallback: number): number => number(`filament_${name}`, number(name, fallback));
  const layerHeight = number('layer_height', 0.2);
  const nozzle = number('nozzle_diameter', 0.4);
  const lineWidth = number('inner_wall_line_width', 0, nozzle) || number('line_width', 0, nozzle) || 1.125 * nozzle;
  const fastest = (number('filament_max_volumetric_speed', 0) || Infinity) / (lineWidth * layerHeight);
  const speed = (name: string, fallback: number): number => Math.min(number(`${name}_speed`, 0) || fallback, fastest);
  const most = number('machine_max_acceleration_extruding', 0) || 1500;
  const usual = number('default_acceleration', 0);
  // Without a default acceleration it sets none at all.
  const acceleration = (name: string): number =>
    usual > 0 ? Math.min(most, number(`${name}_acceleration`, 0, usual) || usual) : most;
  const layers = (side: string): number =>
    Math.max(number(`${side}_shell_layers`, 3), Math.ceil(number(`${side}_shell_thickness`, 0) / layerHeight - 1e-6));
  const retraction = ofFilament('retraction_length', 0.8);
  const retractSpeed = ofFilament('retraction_speed', 30) || 30;
  const spacing = number('support_base_pattern_spacing', 2.5);
  const spread = number('raft_first_layer_expansion', 2) + Math.max(0, number('support_expansion', 0));
  const brimWidth = number('brim_width', 0) || USUAL_BRIM_WIDTH;
  return {
    layerHeight,
    firstLayerHeight: number('initial_layer_print_height', 0.2),
    lineWidth,
    walls: number('wall_loops', 2),
    topLayers: layers('top'),
    bottomLayers: layers('bottom'),
    infillDensity: number('sparse_infill_density', 20) / 100,
    supportDensity: lineWidth / (lineWidth + spacing),
    supportInterface: {
      height: number('support_interface_top_layers', 2) * layerHeight,
      density: lineWidth / (lineWidth + number('support_interface_spacing', 0.5)),
    },
    joinedInfill: true,
    combing: number('reduce_infill_retraction', 0) ? 'notOnSkin' : 'off',
    flow: number('filament_flow_ratio', 1),
    brimWidth,
    speed: {
      outerWall: speed('outer_wall', 60),
      innerWall: speed('inner_wall', 60),
      skin: speed('internal_solid_infill', 100),
      infill: speed('sparse_infill', 100),
      support: speed('support', 80),
      firstLayer: speed('initial_layer', 30),
      travel: number('travel_speed', 120),
    },
    acceleration: {
      outerWall: acceleration('outer_wall'),
      innerWall: acceleration('inner_wall'),
      skin: acceleration('internal_solid_infill'),
      infill: acceleration('sparse_infill'),
      support: acceleration('default'),
      firstLayer: acceleration('initial_layer'),
      travel: acceleration('travel'),
    },
    jerk: number('default_jerk', 0) || number('machine_max_jerk_x', 10),
    minLayerSeconds: number('slow_down_for_layer_cooling', 1) ? number('slow_down_layer_time', 5) : 0,
    minSpeed: number('slow_down_min_speed', 10),
    retractionSeconds: retraction / retractSpeed + retraction / (ofFilament('deretraction_speed', 0) || retractSpeed),
    filamentDiameter: number('filament_diameter', 1.75),
    filamentDensity: number('filament_density', 0) || USUAL_DENSITY,
    reach: {
      supports: /tree/.test(values.get('support_type') ?? '')
        ? TREE_REACH
        : gridSupportReach(spacing, lineWidth, spread),
      brim: Number((brimWidth + number('brim_object_gap', 0) + lineWidth).toFixed(2)),
    },
  };
}
