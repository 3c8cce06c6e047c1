import { InputError } from '../../../src/common/errors.js';
import type { Process } from '../../../src/estimate/profile.js';
import type { Dialect } from './dialect.js';
import { numberIn, type Values, wordIn } from './values.js';

/** Throws if a material's and a quality's profiles, laid together, lose what each gives `alone`. */
export function checkCombination(
  { material, quality }: Process,
  alone: { material: Values; quality: Values },
  together: Values,
  dialect: Dialect,
): void {
  const [wanted, got] = [alone.quality, together].map((values) => numberIn(values, 'layer_height', 0));
  if (wanted !== got) {
    throw new InputError(
      `The ${dialect.name} profiles for ${material} have layers of ${got} mm, and would replace the ${wanted} mm of ` +
        `${quality} quality. Give only the filament's preset under slicer.materials.`,
    );
  }
  const filamentOf = (values: Values): string =>
    JSON.stringify([wordIn(values, 'filament_type'), dialect.temperatures(values)]);
  if (filamentOf(alone.material) !== filamentOf(together)) {
    throw new InputError(
      `The ${dialect.name} profiles for ${quality} quality would change the filament settings of ${material}. ` +
        'Export them with the same filament as slicer.profiles.',
    );
  }
}
