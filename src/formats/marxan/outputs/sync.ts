import { join } from 'node:path';
import { FileInUse } from '../../writing/in-use.js';
import { removeIfPossible, writeText } from '../../writing/write-files.js';

const DONE = 'sync';
const FAILURE = 'stop_error.txt';

/** The files in the working directory by which a caller that passed `-s` follows a run. */
export class SyncFiles {
  /** Removes an earlier run's signs of having ended. */
  constructor(private readonly folder: string) {
    for (const name of [DONE, FAILURE]) removeIfPossible(join(folder, name));
  }

  runFinished(run: number): void {
    this.mark(`${DONE}${run}`);
  }

  done(): void {
    this.mark(DONE);
  }

  failed(message: string): void {
    this.mark(FAILURE, `${message}\n`);
    this.done();
  }

  private mark(name: string, text = name): void {
    try {
      writeText(join(this.folder, name), text);
    } catch (error) {
      // A file that is in use exists, and that is all that callers ask of it.
      if (!(error instanceof FileInUse)) throw error;
    }
  }
}
