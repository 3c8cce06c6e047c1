// npm run bench -- KITS_FOLDER [TOPIC...]   or   npm run bench -- KITS_FOLDER TOPIC [that topic's flags]
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { packagePath } from '../src/common/paths.js';

/** These compare with the tools that operators use now, and run when no topic is named. */
const USUAL = ['orientation', 'nesting', 'esicup', 'estimates'];
const TOPICS = [...USUAL, 'schedule', 'large-models', 'load', 'faults'];

const [kits, ...rest] = process.argv.slice(2);
const firstFlag = rest.findIndex((word) => word.startsWith('-'));
const [named, flags] = firstFlag < 0 ? [rest, []] : [rest.slice(0, firstFlag), rest.slice(firstFlag)];
const folder = resolve(process.env.INIT_CWD ?? '.', kits ?? '');
const unknown = named.some((topic) => !TOPICS.includes(topic));
if (!kits || !existsSync(folder) || unknown || (flags.length > 0 && named.length !== 1)) {
  console.error('Usage: npm run bench -- KITS_FOLDER [TOPIC...], with flags only after a single topic');
  console.error(`KITS_FOLDER has a sub-folder of STL files for each kit. Topics: ${TOPICS.join(', ')}.`);
  process.exit(2);
}

// One at a time, each in a process of its own, so that none disturbs another's timings.
for (const topic of named.length > 0 ? named : USUAL) {
  console.log(`\n## ${topic}`);
  const script = packagePath('bench', `${topic}.ts`);
  const { status } = spawnSync(process.execPath, [...process.execArgv, script, folder, ...flags], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
