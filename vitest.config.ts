import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** Generous, because tests slice and start servers for real; no test judges speed. */
const patience = { testTimeout: 400_000, hookTimeout: 400_000 };

/** Suites that need more than Node, each in the folder of its name. */
const outside = ['hosts', 'tools', 'browser'];

/** Many of these tests mostly wait for a simulated printer, so there is room for more of them than cores. */
const maxWorkers = availableParallelism() + 2;

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: [`test/{${outside}}/**`],
          maxWorkers,
          ...patience,
        },
      },
      ...outside.map((name) => ({ test: { name, include: [`test/${name}/**/*.test.ts`], ...patience } })),
    ],
  },
});
