import type { Command } from 'commander';

export function addModelsCommand(program: Command): void {
  program
    .command('models')
    .description("list the values that a printer's model key can take")
    .argument('[search]', 'only those whose name holds this')
    .action(async (search = '') => {
      const { listModels } = await import('../../adapters/slicers/index.js');
      for (const { id, name, manufacturer, bed } of listModels()) {
        const line = `${id.padEnd(40)} ${name} (${manufacturer}), ${bed.width} × ${bed.depth} × ${bed.height} mm`;
        if (line.toLowerCase().includes(search.toLowerCase())) console.log(line);
      }
    });
}
