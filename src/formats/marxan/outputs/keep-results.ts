import { rmdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../../base/input-error.js';
import { namesIn, shownPath } from '../../../base/paths.js';
import { FileInUse } from '../../writing/in-use.js';
import { writeWhole, type OutputFile } from '../../writing/write-files.js';
import type { Scenario } from '../scenario.js';
import { asidePlaces } from '../stored-results/aside-folders.js';
import { newFolder } from './set-aside.js';

/**
 * Saves the results of a search in a new folder, after a file in use has kept them from their place. Gives the error
 * that says so.
 */
export function keepElsewhere(scenario: Scenario, files: readonly OutputFile[], obstacle: FileInUse): InputError {
  const shown = (path: string): string => shownPath(path, scenario.cwd);
  for (const place of asidePlaces(scenario, 'new')) {
    try {
      const folder = newFolder(place, 1);
      try {
        writeWhole(files.map((file) => ({ ...file, path: join(folder, basename(file.path)) })));
      } finally {
        if (namesIn(folder).length === 0) rmdirSync(folder);
      }
      return new InputError(
        `${shown(obstacle.path)}: this file is open in another program, so the new results were written to ${shown(folder)} instead. Use them there, or close the file and run again.`,
      );
    } catch (error) {
      if (!(error instanceof InputError) && !(error as NodeJS.ErrnoException).syscall) throw error;
    }
  }
  return obstacle;
}

/** Writes files that took a search to make, so that a file in use does not lose them. */
export function writeOrKeep(scenario: Scenario, files: readonly OutputFile[]): void {
  try {
    writeWhole(files);
  } catch (error) {
    throw error instanceof FileInUse ? keepElsewhere(scenario, files, error) : error;
  }
}
