// Slices a test cube with every Cura printer definition and records which ones Plateherd offers.
// Run it after a change to the engine, presets or checks. With ids, it tries only those and keeps the other outcomes.
// Usage: npx tsx scripts/check-printer-models.ts [ID...]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { definitionIds, loadDefinition } from '../adapters/slicers/cura/definitions.js';
import { createCuraEngine } from '../adapters/slicers/cura/engine.js';
import { GENERIC, loadSurvey, type ModelSurvey, type PrinterModel } from '../adapters/slicers/cura/models.js';
import { machineOf } from '../adapters/slicers/machine.js';
import { slicePlate } from '../adapters/slicers/slice-plate.js';
import { codeOf, messageOf } from '../src/common/errors.js';
import { packagePath } from '../src/common/paths.js';
import { printerSchema } from '../src/config/printer-schema.js';
import { box } from '../src/mesh/solids.js';
import { transformMesh, translation } from '../src/mesh/transform.js';

const SIDE = 10;

async function tryModel(id: string, outputPath: string): Promise<PrinterModel> {
  const printer = printerSchema.parse({ id: 'test' });
  const engine = createCuraEngine(printer, id);
  const machine = machineOf(printer, engine.hardware);
  const { width, depth, height } = machine.bed;
  const mesh = transformMesh(box(SIDE, SIDE, SIDE), translation((width - SIDE) / 2, (depth - SIDE) / 2, 0));
  const objects = [{ label: 'CUBE', mesh, supports: false, brim: false }];
  const process = { material: 'PLA', quality: 'standard' };
  const { grams } = await slicePlate({ printer, process, objects, outputPath, timeoutSeconds: 600 }, engine, machine);
  // Solid, it would weigh 1.24 g. Far from that, the definition's flow or filament is not that of a filament printer.
  if (grams < 0.2 || grams > 2.5) throw new Error(`Its test cube of 1 cm³ takes ${grams.toFixed(2)} g of filament.`);
  const manufacturer = id === GENERIC ? 'Generic' : loadDefinition(id).manufacturer;
  return { id, name: machine.name, manufacturer, bed: { width, depth, height } };
}

const asked = process.argv.slice(2);
const earlier: ModelSurvey = asked.length > 0 ? loadSurvey() : { offered: [], refused: {} };
const folder = mkdtempSync(join(tmpdir(), 'plateherd-models-'));
const survey: ModelSurvey = { offered: [], refused: {} };
try {
  for (const id of [GENERIC, ...definitionIds()]) {
    const model = earlier.offered.find((entry) => entry.id === id);
    if (!asked.includes(id) && (model || id in earlier.refused)) {
      if (model) survey.offered.push(model);
      else survey.refused[id] = earlier.refused[id];
      continue;
    }
    try {
      survey.offered.push(await tryModel(id, join(folder, 'cube.gcode')));
    } catch (error) {
      // A fault of this computer says nothing about the model.
      if (codeOf(error)) throw error;
      survey.refused[id] = messageOf(error);
    }
    console.log(id, survey.refused[id] ?? 'ok');
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
writeFileSync(packagePath('config', 'printer-models.json'), `${JSON.stringify(survey, null, 2)}\n`);
console.log(`${survey.offered.length} offered, ${Object.keys(survey.refused).length} not`);
