import type { TaskView } from '../types.js';

/** A job that asks while it is still on its bed is decided as that bed is cleared, so the two are one task. */
export function distinctTasks(tasks: TaskView[]): TaskView[] {
  const onBeds = new Set(tasks.flatMap(({ kind, jobId }) => (kind === 'bed' ? (jobId ?? []) : [])));
  return tasks.filter(({ kind, jobId }) => kind !== 'decision' || jobId === undefined || !onBeds.has(jobId));
}

/** Stays the same while a task does. */
export function taskKey({ kind, printerId, jobId, partId, orderId, eventId, text }: TaskView): string {
  return [kind, printerId, jobId, partId, orderId, eventId, kind === 'bed' ? '' : text].join('/');
}
