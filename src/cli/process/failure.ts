import { isOutOfMemory } from '../../solver/threads/memory.js';
import { PROGRAM, VERSION } from '../../base/version.js';
import { onWindows } from '../../base/windows.js';

const MORE_MEMORY = onWindows()
  ? 'Close other programs'
  : 'Allow it more (see "ulimit -v", or the memory that the job asked for)';
export const OUT_OF_MEMORY = `${PROGRAM} ran out of memory. ${MORE_MEMORY}, or try --threads 1.`;

/** A fault in the input, or a lack of memory, is told in its own words. Any other is ours, and its trace belongs in a bug report. */
export function describeFailure(error: unknown): string {
  // By name, since the GIS bundle has a copy of the class.
  if (error instanceof Error && error.name === 'InputError') return error.message;
  if (isOutOfMemory(error)) return OUT_OF_MEMORY;
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return `${PROGRAM} ${VERSION} failed for a reason of its own. Please report this, with the project if you can.\n${detail}`;
}
