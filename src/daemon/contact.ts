import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** How a command on the same machine reaches the running daemon. The token lasts until the daemon stops. */
export interface Contact {
  url: string;
  token: string;
}

const fileIn = (data: string): string => join(data, 'daemon.json');

/** Leaves it in the data folder, for its owner alone, and gives the function that takes it away. */
export function leaveContact(data: string, contact: Contact): () => void {
  const remove = (): void => rmSync(fileIn(data), { force: true });
  remove();
  writeFileSync(fileIn(data), JSON.stringify(contact), { mode: 0o600 });
  return remove;
}

export function readContact(data: string): Contact | null {
  try {
    return JSON.parse(readFileSync(fileIn(data), 'utf8'));
  } catch {
    return null;
  }
}
