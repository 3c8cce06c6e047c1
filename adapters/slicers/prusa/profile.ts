import type { PrintProfile } from '../../../src/estimate/profile.js';
import { gridSupportReach, TREE_REACH, USUAL_BRIM_WIDTH, USUAL_DENSITY } from '../installed/dialect.js';
import { numberIn, type Values } from '../installed/values.js';

/** PrusaSlicer's settings in the estimator's terms. The fallbacks are its defaults; 0 mostly means "automatic". */
export function prusaProfile(values: Values): PrintProfile {
  const number = (name: string, fallback: number, whole?: number): number => numberIn(values, name, fallback, whole);
  const ofFilament = (name: string, fallback: number): number => number(`filament_${name}`, number(name, fallback));
  const layerHeight = number('layer_height', 0.3);
  const width = (name: string): number => number(name, 0, layerHeight);
  const lineWidth =
    width('perimeter_extrusion_width') || width('extrusion_width') || 1.125 * number('nozzle_diameter', 0.4);
  const flow = Math.min(
    number('max_volumetric_speed', 0) || Infinity,
    number('filament_max_volumetric_speed', 0) || Infinity,
  );
  const speed = (name: string, fallback: number, whole?: number): number =>
    Math.min(
      number(`${name}_speed`, fallback, whole) || number('max_print_speed', 80),
      flow / (lineWidth * layerHeight),
    );
  const [innerWall, infill] = [number('perimeter_speed', 60), number('infill_speed', 80)];
  const most =
    Math.min(number('machine_max_acceleration_extruding', 1500), number('machine_max_acceleration_x', 9000)) || 1500;
  const acceleration = (...features: string[]): number =>
    Math.min(most, [...features, 'default'].map((name) => number(`${name}_acceleration`, 0)).find(Boolean) ?? most);
  const layers = (side: string): number =>
    Math.max(
      number(`${side}_solid_layers`, 3),
      Math.ceil(number(`${side}_solid_min_thickness`, 0) / layerHeight - 1e-6),
    );
  const retraction = ofFilament('retract_length', 2);
  const retractSpeed = ofFilament('retract_speed', 40) || 40;
  const spacing = number('support_material_spacing', 2.5);
  const brimWidth = number('brim_width', 0) || USUAL_BRIM_WIDTH;
  return {
    layerHeight,
    firstLayerHeight: number('first_layer_height', 0.35, layerHeight),
    lineWidth,
    walls: number('perimeters', 3),
    topLayers: layers('top'),
    bottomLayers: layers('bottom'),
    infillDensity: number('fill_density', 20) / 100,
    supportDensity: lineWidth / (lineWidth + spacing),
    supportWalls: number('support_material_with_sheath', 1),
    supportInterface: {
      height: number('support_material_interface_layers', 3) * layerHeight,
      density: lineWidth / (lineWidth + number('support_material_interface_spacing', 0)),
    },
    joinedInfill: number('infill_anchor_max', 50) > 0,
    combing: number('only_retract_when_crossing_perimeters', 0) ? 'notOnSkin' : 'off',
    flow: number('extrusion_multiplier', 1),
    brimWidth,
    speed: {
      outerWall: speed('external_perimeter', innerWall / 2, innerWall),
      innerWall: speed('perimeter', 60),
      skin: speed('solid_infill', 20, infill),
      infill: speed('infill', 80),
      support: speed('support_material', 60),
      firstLayer: speed('first_layer', 30, innerWall),
      travel: number('travel_speed', 130),
    },
    acceleration: {
      outerWall: acceleration('external_perimeter', 'perimeter'),
      innerWall: acceleration('perimeter'),
      skin: acceleration('solid_infill', 'infill'),
      infill: acceleration('infill'),
      support: acceleration(),
      firstLayer: acceleration('first_layer'),
      travel: acceleration('travel'),
    },
    jerk: number('machine_max_jerk_x', 10),
    minLayerSeconds: number('cooling', 1) ? number('slowdown_below_layer_time', 5) : 0,
    minSpeed: number('min_print_speed', 10),
    retractionSeconds: retraction / retractSpeed + retraction / (ofFilament('deretract_speed', 0) || retractSpeed),
    filamentDiameter: number('filament_diameter', 1.75),
    filamentDensity: number('filament_density', 0) || USUAL_DENSITY,
    reach: {
      supports:
        values.get('support_material_style') === 'organic'
          ? TREE_REACH
          : gridSupportReach(spacing, lineWidth, number('raft_first_layer_expansion', 3)),
      brim: Number((brimWidth + number('brim_separation', 0) + lineWidth).toFixed(2)),
    },
  };
}
