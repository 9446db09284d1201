/** Something that the user supplied cannot be used. The message names the place and the cure. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** An input error that reads `place: problem`, the place being `file:line column` or a flag. */
export function inputError(place: string, problem: string): InputError {
  return new InputError(`${place}: ${problem}`);
}

/** Runs `action`, and names the place in any input error that it raises. */
export function at<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? inputError(place, error.message) : error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
