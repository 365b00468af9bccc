import { PROGRAM, VERSION } from '../version.js';

/** A fault in the input is told in its own words. Any other is ours, and its trace belongs in a bug report. */
export function describeFailure(error: unknown): string {
  // By name, since the GIS bundle has a copy of the class.
  if (error instanceof Error && error.name === 'InputError') return error.message;
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return `${PROGRAM} ${VERSION} failed for a reason of its own. Please report this, with the project if you can.\n${detail}`;
}
