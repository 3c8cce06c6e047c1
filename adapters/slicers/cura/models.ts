import { readFileSync } from 'node:fs';
import { InputError } from '../../../src/common/errors.js';
import { packagePath } from '../../../src/common/paths.js';
import { suggestion } from '../suggest.js';

export interface PrinterModel {
  id: string;
  name: string;
  manufacturer: string;
  bed: { width: number; depth: number; height: number };
}

/** What `scripts/check-printer-models.ts` found: the models that slice a test cube, and why the others do not. */
export interface ModelSurvey {
  offered: PrinterModel[];
  refused: Record<string, string>;
}

/** The model of a printer that names none. */
export const GENERIC = 'generic';

let survey: ModelSurvey | undefined;

/** The recorded outcome for every printer definition. */
export function loadSurvey(): ModelSurvey {
  survey ??= JSON.parse(readFileSync(packagePath('config', 'printer-models.json'), 'utf8')) as ModelSurvey;
  return survey;
}

/** The printer models that the embedded engine is known to slice for. */
export function listModels(): PrinterModel[] {
  return loadSurvey().offered;
}

/** The id of an offered model, given in any letter case. */
export function offeredModel(model = GENERIC): string {
  const id = model.toLowerCase();
  const { offered, refused } = loadSurvey();
  const ids = offered.map((entry) => entry.id);
  if (ids.includes(id)) return id;
  const remedy = 'Or leave "model" out and give the bed and the start and end code.';
  if (Object.hasOwn(refused, id)) {
    throw new InputError(`The printer model "${model}" is not offered: ${refused[id]} Choose another. ${remedy}`);
  }
  throw new InputError(
    `There is no printer model "${model}".${suggestion(model, ids) || ' Choose a listed one.'} ${remedy}`,
  );
}
