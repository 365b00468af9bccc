/** A fault in the user's files or settings. Its message is complete: `file:line: cause. Remedy.` */
export class InputError extends Error {
  override readonly name = 'InputError';
}
