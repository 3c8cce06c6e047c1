import { existsSync, readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path inside the installed package, whether the code runs from `dist` or from source. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, ...parts);
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
}

/** A module to run in a worker or child process, with the Node flags that it needs when run from source. */
export function siblingScript(moduleUrl: string, name: string): { path: string; execArgv: string[] } {
  const here = fileURLToPath(moduleUrl);
  const extension = extname(here);
  const loader = packagePath('scripts', 'register-typescript.mjs');
  return { path: join(dirname(here), name + extension), execArgv: extension === '.ts' ? ['--import', loader] : [] };
}
