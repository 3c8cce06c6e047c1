import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../../src/common/paths.js';
import { box } from '../../src/mesh/solids.js';
import { writeStl } from '../../src/mesh/write-stl.js';
import { apiClient, TOKEN } from '../support/daemon.js';
import { tempFolder } from '../support/temp.js';
import { until } from '../support/until.js';

/** An install from git builds the whole product. */
const INSTALL_MS = 1_800_000;

// `npm test` puts the checkout's programs on the path, where they would hide a missing dependency.
const PATH = process.env
  .PATH!.split(':')
  .filter((folder) => !folder.includes('node_modules'))
  .join(':');
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(PLATEHERD_|NODE_(ENV|PATH)|npm_config_local_prefix)/.test(name),
);
const env = { ...Object.fromEntries(inherited), PATH };

async function run(cwd, command, args, more = {}) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...env, ...more }, maxBuffer: 1e8 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** What a clone would have if the work tree were committed now: nothing built, nothing installed. */
async function freshSource() {
  const source = tempFolder();
  const names = await run(packagePath(), 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const name of names.split('\0'))
    if (name && existsSync(packagePath(name))) cpSync(packagePath(name), join(source, name));
  return source;
}

/**
 * Installs into an empty project, with all install scripts. better-sqlite3's looks for a ready binary before it
 * compiles one for minutes, and is offered the one that this checkout's own install made.
 */
async function install(what) {
  const [project, binaries] = [tempFolder(), tempFolder()];
  const addon = packagePath('node_modules', 'better-sqlite3');
  const { version } = JSON.parse(readFileSync(join(addon, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await run(addon, 'tar', ['-czf', join(binaries, name), 'build/Release/better_sqlite3.node']);
  writeFileSync(
    join(project, 'package.json'),
    JSON.stringify({ type: 'module', allowScripts: { 'better-sqlite3': true } }),
  );
  const offer = { npm_config_better_sqlite3_local_prebuilds: binaries };
  await run(project, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', what], offer);
  return project;
}

async function plansSlicesAndServes(project) {
  const command = join(project, 'node_modules', '.bin', 'plateherd');
  mkdirSync(join(project, 'parts'));
  writeFileSync(join(project, 'parts', 'tile_x2.stl'), writeStl(box(10, 10, 1)));
  writeFileSync(join(project, 'farm.yaml'), 'printers: [{ id: one, model: creality_ender3 }]');
  await run(project, command, ['plan', 'parts', '--config', 'farm.yaml', '--out', 'out', '--time-limit', '1']);
  const [plate] = JSON.parse(readFileSync(join(project, 'out', 'plan.json'), 'utf8')).printers[0].plates;
  expect(plate.parts).toHaveLength(2);
  expect(readFileSync(join(project, 'out', plate.gcode), 'utf8')).toMatch(/^G1 .*X[\d.]+ Y[\d.]+ E[\d.]+/m);

  const daemon = spawn(command, ['serve', '--port', '0'], { cwd: project, env: { ...env, PLATEHERD_TOKEN: TOKEN } });
  const ended = once(daemon, 'close');
  onTestFinished(() => void daemon.kill('SIGKILL'));
  let output = '';
  for (const stream of [daemon.stdout, daemon.stderr]) {
    stream.on('data', (text) => {
      output += text;
    });
  }
  const patience = { seconds: 300, explain: () => output };
  const [, url] = await until(() => /Dashboard: +(\S+)\n/.exec(output), patience);
  const page = await (await fetch(url)).text();
  const script = await fetch(new URL(/<script[^>]* src="([^"]+assets[^"]+)"/.exec(page)![1], url));
  expect([script.status, script.headers.get('content-type')]).toEqual([200, expect.stringContaining('javascript')]);
  await until(async () => (await apiClient(url)('jobs')).some(({ state }) => state === 'ready'), patience);
  expect(await run(project, command, ['backup'])).toContain('Backed up');
  daemon.kill('SIGTERM');
  expect(await ended).toEqual([0, null]);
}

it('works when installed from `npm pack`, also as a typed library', { timeout: INSTALL_MS }, async () => {
  const source = await freshSource();
  symlinkSync(packagePath('node_modules'), join(source, 'node_modules'));
  const tarball = (await run(source, 'npm', ['pack', '--silent'])).trim().split('\n').at(-1)!;
  const project = await install(join(source, tarball));
  await plansSlicesAndServes(project);

  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(packagePath('docs', 'library.md'), 'utf8'))!;
  // Were the types lost on the way, this call would compile, and the line before it would then be the error.
  const misuse =
    "// @ts-expect-error\nexport const misuse = () => orientPart(mesh, { mode: 'always', strategy: 'best', weights: 1, beds: [] });";
  writeFileSync(join(project, 'example.ts'), example + misuse);
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', 'example.ts'];
  await run(project, packagePath('node_modules', '.bin', 'tsc'), options);
  expect(await run(project, process.execPath, ['example.js'])).toMatch(/^12 copies, 2 mm high, on 1 plate\n.*<svg/s);
});

it('works when installed from a git URL', { timeout: INSTALL_MS }, async () => {
  const source = await freshSource();
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const words of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']])
    await run(source, 'git', words);
  await plansSlicesAndServes(await install(`git+${pathToFileURL(source)}`));
});
