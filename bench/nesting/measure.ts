import { spawnSync } from 'node:child_process';

/** Node cannot read a child's resource use, so Python runs the command and reports it on the last line. */
const WRAPPER = `
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:])
use = resource.getrusage(resource.RUSAGE_CHILDREN)
print(use.ru_utime + use.ru_stime, use.ru_maxrss / 1024)
sys.exit(status)`;

export interface Run {
  output: string;
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
}

/** Runs a command to its end and measures it; throws if it fails. */
export function measureCommand(command: string[]): Run {
  const began = performance.now();
  const { status, stdout, stderr, error } = spawnSync('python3', ['-c', WRAPPER, ...command], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${error?.message ?? stderr}`);
  const lines = stdout.trimEnd().split('\n');
  const [cpuSeconds, megabytes] = (lines.pop() ?? '').split(' ').map(Number);
  return { output: lines.join('\n'), seconds: (performance.now() - began) / 1000, cpuSeconds, megabytes };
}

/** The result of some work in this process, and the CPU seconds that it took. */
export function measureCall<Result>(work: () => Result): { result: Result; cpuSeconds: number } {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return { result, cpuSeconds: (user + system) / 1e6 };
}
