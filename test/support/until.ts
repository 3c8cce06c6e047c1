import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for `look` to give something truthy, and gives it. `explain` adds to the error if it never does. */
export async function until(
  look,
  { seconds = Number(process.env.PLATEHERD_TEST_PATIENCE ?? 90), explain = (): unknown => '' } = {},
) {
  const deadline = performance.now() + seconds * 1000;
  for (;;) {
    const value = await look();
    if (value) return value;
    if (performance.now() > deadline) {
      throw new Error(`Never came true: ${look}\n${JSON.stringify(await explain(), null, 1)}`);
    }
    await sleep(15);
  }
}
