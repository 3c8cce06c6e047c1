import { signal } from '@preact/signals';
import { ApiError, apiUrl, OWN_PAGE, refusal, revision } from '../state/api.js';
import type { OrderView } from '../types.js';
import type { Picked } from './pick-files.js';

/** The files of the order that is being put together. They outlive the view, and so does their upload. */
export const draft = signal<Picked[]>([]);
/** The upload under way: the share that has been sent, and how to stop it. */
export const uploading = signal<{ share: number; stop(): void } | null>(null);

/** Stays while the files do, so that trying again after a lost answer makes no second order. */
let key = newKey();

/** `crypto.randomUUID` is missing on plain HTTP. */
function newKey(): string {
  return [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join('-');
}

/** Makes these the draft's files. Of two with one path, the later stays. */
export function setDraft(files: Picked[]): void {
  draft.value = [...new Map(files.map((picked) => [picked.path, picked])).values()];
  key = newKey();
}

/** Orders the draft. Only XMLHttpRequest tells the progress of an upload. */
export function uploadDraft(fields: Record<string, string>): Promise<OrderView & { repeated: boolean }> {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) if (value.trim() !== '') form.append(name, value.trim());
  for (const { path, file } of draft.value) form.append('file', file, path);
  const request = new XMLHttpRequest();
  const report = (share: number): void => {
    uploading.value = { share, stop: () => request.abort() };
  };
  request.open('POST', apiUrl('orders'));
  for (const [name, value] of Object.entries({ ...OWN_PAGE, 'Idempotency-Key': key }))
    request.setRequestHeader(name, value);
  request.upload.onprogress = ({ loaded, total }) => report(total > 0 ? loaded / total : 0);
  report(0);
  return new Promise((resolve, reject) => {
    request.onabort = () => reject(new ApiError(0, 'You stopped the upload.'));
    request.onloadend = () => {
      const { status, responseText } = request;
      uploading.value = null;
      if (status === 0) return reject(new ApiError(0, 'The upload was cut off. Try again: it is never ordered twice.'));
      // A refusal is final, and the next try is another request.
      if (status >= 400 && status < 500) key = newKey();
      if (status >= 300) return reject(refusal(status, responseText));
      setDraft([]);
      revision.value++;
      resolve({ ...JSON.parse(responseText), repeated: request.getResponseHeader('Idempotent-Replayed') !== null });
    };
    request.send(form);
  });
}
