import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../../../src/common/paths.js';

const VERSIONS = { octoprint: '1.11.8', moonraker: '0.11.0' };
const run = promisify(execFile);

/**
 * Gives the Python of a virtual environment that holds the pinned host, installing it the first time.
 * It is built aside and renamed into place, so test files that run at once never see half of one.
 */
export async function installHost(name: keyof typeof VERSIONS) {
  const home = packagePath('.hosts', `${name}-${VERSIONS[name]}`);
  const isInstalled = () => existsSync(join(home, 'installed'));
  if (!isInstalled()) {
    await mkdir(packagePath('.hosts'), { recursive: true });
    const draft = await mkdtemp(`${home}-draft-`);
    try {
      await run('python3', ['-m', 'venv', draft]);
      const pip = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', `${name}==${VERSIONS[name]}`];
      await run(join(draft, 'bin', 'python'), pip);
      await writeFile(join(draft, 'installed'), '');
      await rename(draft, home);
    } catch (error) {
      if (!isInstalled()) throw new Error(`Cannot install ${name}; it needs Python 3 with venv`, { cause: error });
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }
  return join(home, 'bin', 'python');
}
