import { describe, it } from 'vitest';
import { FAULTS, type FaultName } from '../../../adapters/printers/simulated/index.js';
import type { HostConfig } from '../../../src/config/schema.js';
import { simulate } from './support.js';

type Setting = Awaited<ReturnType<typeof simulate>> & { type: HostConfig['type']; inject(): void; heal(): void };

/** For each fault: what the adapter must do about it, and the test of that. */
export type FaultCases = Partial<Record<FaultName, [expected: string, test: (setting: Setting) => Promise<void>]>>;

/** Runs each case on every kind of host that can have the fault. */
export function describeFaults(cases: FaultCases) {
  for (const name of Object.keys(cases) as FaultName[]) {
    const [expected, test] = cases[name]!;
    describe(name, () => {
      it.each(FAULTS[name].hosts)(`${expected} (%s)`, async (type) => {
        const setting = await simulate({ type, speed: 600 });
        const { printer } = setting;
        await test({ ...setting, type, inject: () => printer.inject(name), heal: () => printer.heal(name) });
      });
    });
  }
}
