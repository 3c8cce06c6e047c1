import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../../src/common/paths.js';

/** Compiles a scratch copy of the product under `.bench`, so that each start of a daemon is cheap. Gives its folder. */
export async function buildCopy(): Promise<string> {
  mkdirSync(packagePath('.bench'), { recursive: true });
  const folder = mkdtempSync(packagePath('.bench', 'faults-'));
  const quick = { noCheck: true, noResolve: true, lib: ['ES5'], types: [], declaration: false };
  const project = {
    compilerOptions: {
      ...{ target: 'ES2023', module: 'ES2022', verbatimModuleSyntax: true, ...quick },
      ...{ rootDir: '../..', outDir: '.' },
    },
    include: ['src', 'adapters', 'test/faults', 'test/support/quick-slicer.ts'].map((path) => `../../${path}`),
    exclude: ['../../src/dashboard', '../../**/*.test.ts'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(project));
  for (const name of ['package.json', 'config', 'migrations']) {
    cpSync(packagePath(name), join(folder, name), { recursive: true });
  }
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  await promisify(execFile)(process.execPath, [compiler, '-p', folder]).catch((error) => {
    throw new Error(`The copy does not compile:\n${error.stdout}`);
  });
  return folder;
}
