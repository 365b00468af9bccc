import { closeSync, ftruncateSync, lstatSync, openSync, readSync, renameSync, writeFileSync } from 'node:fs';
import { InputError } from '../../base/input-error.js';
import { isFile, shownPath } from '../../base/paths.js';

// Windows refuses to rename, replace or remove a file that any program has open. A reader, such as a launcher, a GIS or a
// virus scanner, still lets it be written. A spreadsheet locks it against that too.

/** How a system refuses a file that is open elsewhere. */
const IN_USE = ['EBUSY', 'EPERM', 'EACCES'];
/** EACCES is missing, because a file without write permission can still be replaced. */
const LOCKED = ['EBUSY', 'EPERM'];
/** Between tries, in milliseconds. A launcher or a scanner lets go within this time, and a person does not. */
const PAUSES = [5, 10, 20, 40, 80, 160, 320];
/** Before writing in place. A GIS may hold a hundred outputs, and each waits this long. */
const BRIEF_PAUSES = [5, 10, 20];
const BLOCK_SIZE = 1 << 20;

/** A file that another program holds. The results that were meant for it can be written elsewhere. */
export class FileInUse extends InputError {
  constructor(readonly path: string) {
    super(
      `${shownPath(path, process.cwd())}: this file is open in another program, or is read-only. Close it there, and run again.`,
    );
  }
}

export function isInUse(error: unknown, codes = IN_USE): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Repeats a step on a file for a moment, while that is in use. */
export function patiently<Result>(step: () => Result, codes = IN_USE, pauses = PAUSES): Result {
  for (const pause of pauses) {
    try {
      return step();
    } catch (error) {
      if (!isInUse(error, codes)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return step();
}

/** Whether a file can be neither replaced nor written. */
export function isLocked(path: string): boolean {
  return staysRefused(path, () => closeSync(openSync(path, 'r+')));
}

/** Whether a file can be neither moved nor removed. Renaming it to its own name needs the same right, and does nothing. */
export function isHeld(path: string): boolean {
  return staysRefused(path, () => renameSync(path, path));
}

function staysRefused(path: string, probe: () => void): boolean {
  try {
    if (isFile(path)) patiently(probe, LOCKED);
    return false;
  } catch (error) {
    return isInUse(error, LOCKED);
  }
}

/** Gives a draft's content the name `path`. If a reader keeps that file open, it is written in place, and the draft stays. */
export function replace(draft: string, path: string): 'renamed' | 'copied' {
  try {
    patiently(() => renameSync(draft, path), IN_USE, BRIEF_PAUSES);
    return 'renamed';
  } catch (error) {
    if (!isInUse(error)) throw error;
  }
  return patiently(() => {
    const status = lstatSync(path, { throwIfNoEntry: false });
    // Writing in place would fill a new name by degrees, or change the file behind a link.
    if (!status?.isFile() || status.nlink > 1) {
      renameSync(draft, path);
      return 'renamed';
    }
    copyInPlace(draft, path);
    return 'copied';
  });
}

/** The file is cut to length last, so that its reader never finds it empty. */
function copyInPlace(from: string, to: string): void {
  const block = Buffer.allocUnsafe(BLOCK_SIZE);
  withFile(from, 'r', (source) =>
    withFile(to, 'r+', (target) => {
      let length = 0;
      for (let size; (size = readSync(source, block)) > 0; length += size)
        writeFileSync(target, block.subarray(0, size));
      ftruncateSync(target, length);
    }),
  );
}

export function withFile(path: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
