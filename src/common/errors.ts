/** Something a person gave us is wrong. The message names the cause and is fit to show as it is. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Also recognises an `InputError` that crossed a worker boundary as a plain object. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === 'InputError';
}

/** The message of anything that can be thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** The thing that was asked for does not exist. */
export class NotFoundError extends InputError {}

/** The request is sound, but not in the state that things are in now. */
export class ConflictError extends InputError {}
