// Runs CuraEngine, in a thread of the child process, on the files in a folder. The package's own interface moves
// parts and drops settings, so this loads the bare Emscripten module.
import { closeSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { workerData } from 'node:worker_threads';

interface Emscripten {
  callMain(values: string[]): void;
  FS: {
    writeFile(path: string, bytes: Uint8Array, options: { canOwn: boolean }): void;
    makedev(major: number, minor: number): number;
    registerDevice(device: number, operations: object): void;
    mkdev(path: string, device: number): void;
  };
}

const folder: string = workerData;
const require = createRequire(import.meta.url);
const path = require.resolve('cura-wasm/src/CuraEngine.js');
// The file mixes `export default` with `require`, so neither of Node's loaders takes it.
const source = readFileSync(path, 'utf8').replace('export default CuraEngine', 'return CuraEngine');
const create = compileFunction(source, ['require', '__dirname'])(require, dirname(path));
Object.assign(globalThis, { 'cura-wasm-progress-callback': () => {}, 'cura-wasm-metadata-callback': () => {} });

const log = openSync(join(folder, 'engine.log'), 'w');
const output = openSync(join(folder, 'raw.gcode'), 'w');
/** Emscripten would report a full disk as a crash of the engine. */
let writeFailure: unknown;

function write(file: number, data: string | Uint8Array): void {
  try {
    if (!writeFailure) writeFileSync(file, data);
  } catch (error) {
    writeFailure = error;
  }
}

const print = (line: string): void => write(log, `${line}\n`);
const engine: Emscripten = await create({ noInitialRun: true, print, printErr: print });
// Its handlers would turn any error of ours into an abort without a code.
process.removeAllListeners('uncaughtException').removeAllListeners('unhandledRejection');
for (const name of readdirSync(folder).filter((file) => file.endsWith('.stl'))) {
  engine.FS.writeFile(name, readFileSync(join(folder, name)), { canOwn: true });
}
// G-code goes straight to disk, through a device, rather than pile up in the engine's memory.
const device = engine.FS.makedev(64, 64);
engine.FS.registerDevice(device, {
  write(_stream: unknown, heap: Int8Array, offset: number, length: number): number {
    write(output, new Uint8Array(heap.buffer, heap.byteOffset + offset, length));
    return length;
  },
  llseek: () => 0,
});
engine.FS.mkdev('/output', device);
engine.callMain([...JSON.parse(readFileSync(join(folder, 'arguments.json'), 'utf8')), '-o', '/output']);
closeSync(output);
if (writeFailure) throw writeFailure;
