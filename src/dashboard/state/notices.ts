import { signal } from '@preact/signals';

/** A short answer to something that the operator did. */
export interface Notice {
  id: number;
  text: string;
  failed: boolean;
}

const SUCCESS_MS = 4000;
const MOST_NOTICES = 3;

let lastId = 0;

/** Oldest first. */
export const notices = signal<Notice[]>([]);

/** Takes a notice away. */
export function dismissNotice(id: number): void {
  notices.value = notices.value.filter((notice) => notice.id !== id);
}

/** A success goes by itself; a failure stays until it is dismissed or something else is done. */
export function notify(text: string, { failed = false } = {}): void {
  const id = ++lastId;
  notices.value = [...notices.value.filter((old) => !old.failed), { id, text, failed }].slice(-MOST_NOTICES);
  if (!failed) setTimeout(() => dismissNotice(id), SUCCESS_MS);
}
