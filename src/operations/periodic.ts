import { createTask } from 'node-cron';

const TICK_MS = 1000;

/**
 * Runs `work` on a cron schedule, never twice at once, until the function that it gives is called. The library only
 * says when: its own runner sleeps through a clock set back, and goes over every slot that a jump forward skipped.
 */
export function repeat(cron: string, work: () => Promise<void>): () => unknown {
  const task = createTask(cron, work);
  const next = (): number => task.getNextRuns(1)[0].getTime();
  let [last, due] = [Date.now(), next()];
  let running = false;
  const timer = setInterval(() => {
    const now = Date.now();
    const isDue = now >= due;
    if (isDue || now < last) due = next();
    last = now;
    if (!isDue || running) return;
    running = true;
    void work().finally(() => {
      running = false;
    });
  }, TICK_MS);
  return () => {
    clearInterval(timer);
    return task.destroy();
  };
}
