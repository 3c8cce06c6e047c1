import { sameWord } from '../common/text.js';
import type { Claims } from './apply-sheets.js';
import { type Filaments, farmMaterial, filamentInName, materialsMentioned } from './filaments.js';
import { kindOf, stemOf } from './file-kinds.js';
import { platesInName, quantityInName } from './quantity-in-name.js';
import type { Asked, Wishes } from './sheet/types.js';

/** One entry of the order, before it is split into what is the part's and what is the order's. */
export interface Line extends Asked {
  notes: string[];
}

/** What is asked for a file: its own row goes before the rest of the sheet, and that before its name and folders. */
export function linesFor(name: string, claims: Claims, farm: Filaments): Line[] {
  const folders = name
    .split('/')
    .slice(0, -1)
    .map((folder) => (kindOf(folder) === 'archive' ? stemOf(folder) : folder));
  const inherited: Wishes = {};
  const notes: string[] = [];
  let sets = 1;
  let mentionedBy: string | undefined;
  for (const folder of folders) {
    // A capital X in a folder's name is more often a printer's model than a count: Sidewinder X2.
    const { rest, quantity = 1 } = /X ?\d|\dX/.test(folder) ? { rest: folder } : quantityInName(folder);
    const filament = filamentInName(rest, farm);
    const mention = filament.material ? undefined : otherMaterial(rest, inherited.material, farm);
    Object.assign(inherited, filament, mention && { material: mention });
    if (filament.material || mention) mentionedBy = mention && folder;
    sets *= quantity;
    if (quantity > 1 && claims.sets === undefined)
      notes.push(`The name "${folder}" asks for ${quantity} of all in it.`);
  }
  const named = kindOf(name) === 'gcode' ? platesInName(stemOf(name)) : quantityInName(stemOf(name));
  const rows: Asked[] = claims.rows.length > 0 ? claims.rows : [{ wishes: {}, questions: [] }];
  return rows.map((row) => {
    const fromSheet: Wishes = Object.assign({}, ...claims.shared.map((asked) => asked.wishes), row.wishes);
    const wishes = { ...inherited, ...fromSheet };
    const questions = [...claims.shared, row].flatMap((asked) => asked.questions);
    if (named.question && fromSheet.quantity === undefined) questions.push(named.question);
    if (wishes.material && !farmMaterial(wishes.material, farm)) {
      questions.push(`Its folder asks for ${wishes.material}, which is not one of this farm's materials. Choose one.`);
    }
    if (mentionedBy && fromSheet.material === undefined) {
      questions.push(
        `"${mentionedBy}" may or may not ask for ${wishes.material}. Release it for that, or set another.`,
      );
    }
    // Printers and cameras have such names too.
    const isModelCode = (named.quantity ?? 1) > 1 && fromSheet.quantity === undefined && /[ _-]X\d$/.test(stemOf(name));
    const remarks = isModelCode ? [`The name "${stemOf(name)}" is taken to ask for ${named.quantity} copies.`] : [];
    // Sliced work states its own material.
    const own =
      kindOf(name) === 'gcode' || fromSheet.material ? undefined : otherMaterial(stemOf(name), wishes.material, farm);
    if (own)
      remarks.push(`"${stemOf(name)}" mentions ${own}, but a file's name sets no material. Set it if it is meant.`);
    wishes.quantity = (fromSheet.quantity ?? named.quantity ?? 1) * (claims.sets ?? sets);
    return { wishes, questions, notes: [...notes, ...remarks] };
  });
}

/** A material that a name mentions, other than the one that its parts would be printed in anyway. */
function otherMaterial(name: string, inForce: string | undefined, farm: Filaments): string | undefined {
  return materialsMentioned(name, farm).find((material) => !sameWord(material, inForce ?? farm.usualMaterial ?? 'PLA'));
}
