import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** For each guard, wherever it stands: the compiled file, its text, and what takes it away. */
const GUARDS: Record<string, [file: string, text: string, broken: string][]> = {
  /** The host is no longer asked whether somebody printed on a cleared bed. */
  mark: [
    ['adapters/printers/index.js', 'activityMark: protocol.activityMark', "activityMark: async () => ''"],
    ['src/farm/dispatch/start.js', 'activityMark ?? undefined', 'undefined'],
  ],
  /** A failed plate's copies are counted as good. */
  count: [['src/farm/jobs/settle.js', "job.state === 'failed' ? 'rejected'", "job.state === 'failed' ? 'good'"]],
  /** A job that its host cannot account for asks nobody. */
  question: [['src/farm/dispatch/follow.js', 'now - since <', 'true || now - since <']],
};

/** Takes guards, named with commas between them, out of a compiled scratch copy, to show that the judge notices. */
export function breakGuard(copy: string, names: string): void {
  for (const name of names.split(',')) {
    if (!GUARDS[name]) throw new Error(`There is no guard ${name}; try ${Object.keys(GUARDS).join(', ')}.`);
    for (const [file, text, broken] of GUARDS[name]) {
      const code = readFileSync(join(copy, file), 'utf8');
      if (!code.includes(text)) throw new Error(`${file} no longer has the text "${text}".`);
      writeFileSync(join(copy, file), code.replace(text, broken));
    }
  }
}
