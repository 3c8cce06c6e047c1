import { InputError } from '../../../src/common/errors.js';
import { clipZones, findPurge, type Purge, zoneAround } from '../../../src/gcode/purge.js';
import type { Point } from '../../../src/mesh/solids.js';
import type { Zone } from '../../../src/nest/types.js';
import type { Hardware } from '../engine.js';
import { skirtReach } from '../skirt.js';
import { endCode, startCode } from './machine-code.js';
import { firstLayerLineWidth } from './profile.js';
import type { Settings } from './settings.js';
import type { Stack } from './stack.js';

/** The engine's flavours that are not plain G-code for a host: they need a card, a converter or their own header. */
const CLOSED_FLAVOURS = /^(?:UltiGCode|Griffin|Makerbot|BFB|MACH3|RepRap \(Volumetric\))$/i;

/** For filling start and end code before there is a plate. */
const NO_PLATE = { material: 'PLA', seconds: 0, metres: 0, grams: 0 };
/** Areas wholly beyond this share of a round bed's radius only draw its edge. */
const RIM = 0.95;

/** The room that what surrounds the whole plate takes. */
function borderOf(settings: Settings, adhesion: string): number {
  const lineWidth = firstLayerLineWidth(settings);
  const loops = (gap: number, count: string): number =>
    skirtReach({ gap, lineWidth, loops: settings.number(count), length: settings.number('skirt_brim_minimal_length') });
  const shields = [
    settings.flag('draft_shield_enabled') ? settings.number('draft_shield_dist') + lineWidth : 0,
    settings.flag('ooze_shield_enabled') ? settings.number('ooze_shield_dist') + lineWidth : 0,
  ];
  const base = Math.max(...shields);
  if (adhesion === 'skirt') return base + loops(settings.number('skirt_gap'), 'skirt_line_count');
  if (adhesion === 'brim') return base + loops(settings.number('brim_gap'), 'brim_line_count');
  return adhesion === 'raft' ? base + settings.number('raft_margin') + settings.number('raft_base_line_width') : base;
}

/** The definition's forbidden areas. They are mostly clips, so on a bed of another size each stays at its own edge. */
function obstaclesOf({ settings, stock, isChosen }: Stack): Zone[] {
  const drawnFor = isChosen('machine_disallowed_areas') ? settings : stock;
  const [halfWidth, halfDepth] = [drawnFor.number('machine_width') / 2, drawnFor.number('machine_depth') / 2];
  const fromEdge = (offset: number, half: number, side: string): number =>
    offset < 0 ? half + offset : settings.number(side) - half + offset;
  const isRound = drawnFor.text('machine_shape') === 'elliptic';
  // They are measured from the middle of the bed, with Y towards the front.
  return (settings.get('machine_disallowed_areas') as unknown as Point[][])
    .filter((area) => area.some(([x, y]) => !isRound || Math.hypot(x / halfWidth, y / halfDepth) < RIM))
    .map((area) =>
      zoneAround(
        area.map(([x, y]) => [fromEdge(x, halfWidth, 'machine_width'), fromEdge(-y, halfDepth, 'machine_depth')]),
      ),
    );
}

function sizeOf({ number }: Settings): Pick<Hardware, 'width' | 'depth' | 'height'> {
  return { width: number('machine_width'), depth: number('machine_depth'), height: number('machine_height') };
}

function originOf({ number, flag }: Settings): Point {
  const corner = (side: string, axis: string): number =>
    (flag('machine_center_is_zero') ? -number(side) / 2 : 0) -
    (flag('machine_use_extruder_offset_to_offset_coords') ? number(`machine_nozzle_offset_${axis}`) : 0);
  return [corner('machine_width', 'x'), corner('machine_depth', 'y')];
}

function purgeOf(stack: Stack): Purge {
  return findPurge(startCode(stack, NO_PLATE).join('\n'), sizeOf(stack.settings), originOf(stack.settings));
}

/** What the whole plate gets. Unless the operator chose, that is a skirt where the start code does not prime. */
export function adhesionOf(stack: Stack): string {
  if (stack.isChosen('adhesion_type')) return stack.settings.text('adhesion_type');
  return purgeOf(stack).primes ? 'none' : 'skirt';
}

/** The printer as the settings describe it. */
export function hardwareOf(stack: Stack, name: string): Hardware {
  const { settings } = stack;
  const flavour = settings.text('machine_gcode_flavor');
  if (CLOSED_FLAVOURS.test(flavour)) {
    throw new InputError(`The G-code flavour ${flavour} cannot be sent through OctoPrint or Moonraker.`);
  }
  if (!settings.flag('machine_nozzle_temp_enabled')) throw new InputError('The printer has no heated nozzle.');
  // A wrong placeholder is better found now than after the first plate has been sliced.
  endCode(settings, NO_PLATE);
  return {
    name,
    shape: settings.text('machine_shape') === 'elliptic' ? 'round' : 'rectangle',
    ...sizeOf(settings),
    border: borderOf(settings, adhesionOf(stack)),
    origin: originOf(settings),
    obstacles: clipZones(obstaclesOf(stack), sizeOf(settings)),
    purgeZones: purgeOf(stack).zones,
    nozzle: settings.number('machine_nozzle_size'),
    hasHeatedBed: settings.flag('machine_heated_bed'),
    isKlipper: false,
  };
}
