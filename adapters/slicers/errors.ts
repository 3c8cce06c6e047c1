/** Slicing failed in a way that the plate's parts may have caused. Another plate may well slice. */
export class SliceError extends Error {
  override readonly name = 'SliceError';
}

/** The engine was stopped for taking too long. To callers it is a `SliceError`. */
export class SliceTimeout extends SliceError {}

/** A failure of the computer rather than of the plate or the settings, with a code such as `ENOSPC`. */
export function systemError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}
