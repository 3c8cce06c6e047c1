import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../common/errors.js';
import { type Dialogue, openDialogue } from './ask.js';
import { configFlag, dataFlag, flag } from './options.js';

interface AddFlags {
  data: string;
  config?: string;
  apiKey?: string;
  id?: string;
  model?: string;
  bed?: string;
  material?: string;
  yes?: boolean;
}

export function addPrinterAddCommand(printer: Command): void {
  printer
    .command('add <url>')
    .description('find out what host is at an address, and write it into the farm file')
    .addOption(dataFlag())
    .addOption(configFlag())
    .addOption(flag('--api-key <key>', "the host's API key"))
    .option('--id <id>', 'its name in the farm')
    .option('--model <model>', 'see `plateherd models`')
    .option('--bed <size>', 'width, depth and height in millimetres, such as 220x220x250')
    .option('--material <name>', 'what is loaded')
    .option('--yes', 'ask nothing, and take what is proposed')
    .action(async (url: string, flags: AddFlags) => {
      const dialogue = flags.yes ? null : openDialogue();
      await addPrinter(/^\w+:\/\//.test(url) ? url : `http://${url}`, flags, dialogue).finally(() => dialogue?.close());
    });
}

async function addPrinter(url: string, flags: AddFlags, dialogue: Dialogue | null): Promise<void> {
  const [{ probeHost }, { addPrinterToFile }, { openFarmFile }] = await Promise.all([
    import('../../adapters/printers/probe.js'),
    import('../config/add-printer.js'),
    import('../daemon/farm-file.js'),
  ]);
  const ask = async (question: string, usual = '', secret = false): Promise<string | undefined> =>
    (await dialogue?.ask(question, { usual, secret })) || usual || undefined;
  const apiKey = flags.apiKey ?? (await ask('API key, if it needs one', '', true));
  const { type, bed: proposed } = await probeHost({ url, apiKey });
  console.log(`Found ${type === 'octoprint' ? 'OctoPrint' : 'Moonraker'} at ${url}, and it lets us in.`);
  const id =
    flags.id ?? (await ask('Name', new URL(url).hostname.replace(/\.local$/, '').replace(/[^\w.-]/g, ''))) ?? '';
  const model = flags.model ?? (await ask('Model, from `plateherd models` (empty for a generic printer)'));
  const proposal = proposed ? [proposed.width, proposed.depth, proposed.height].join('x') : '';
  const size = flags.bed ?? (await ask("Bed in mm; check it, as a host's figure can be wrong", proposal));
  const bed =
    size === undefined
      ? undefined
      : { ...sizeOf(size), shape: proposed?.shape === 'round' ? proposed.shape : undefined };
  const material = flags.material ?? (await ask('Loaded material', 'PLA'));

  const path = flags.config ?? join(flags.data, 'farm.yaml');
  if (!existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, path.endsWith('.json') ? '{}' : 'printers: []\n');
  }
  const { parse } = openFarmFile(path, { hostsNeeded: false });
  addPrinterToFile(path, { id, host: { type, url, apiKey }, model, bed, material }, parse);
  console.log(
    `Added ${id} to ${path}${size ? `, with a bed of ${size} mm` : ''}. It starts nothing until you clear its bed.`,
  );
}

function sizeOf(text: string): { width: number; depth: number; height: number } {
  const numbers = text
    .trim()
    .split(/\s*[x×*,]\s*|\s+/i)
    .map(Number);
  if (numbers.length !== 3 || !numbers.every((each) => each > 0))
    throw new InputError(`${text} is no size like 220x220x250.`);
  const [width, depth, height] = numbers;
  return { width, depth, height };
}
