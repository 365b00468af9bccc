/** A fault in the user's files or settings. Its message is complete: `file:line: cause. Remedy.` */
export class InputError extends Error {
  override readonly name = 'InputError';

  static override [Symbol.hasInstance](error: unknown): boolean {
    return (
      Function.prototype[Symbol.hasInstance].call(this, error) || (this === InputError && error instanceof PlanError)
    );
  }
}

/** A plan that does not fit its project. Callers catch it as a RangeError or as an InputError, so it counts as both. */
export class PlanError extends RangeError {
  override readonly name = 'InputError';
}
