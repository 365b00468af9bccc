import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../marxan/input-error.js';
import { isFile, shownPath } from '../marxan/read/paths.js';
import type { MarxanProject } from '../marxan/scenario.js';
import { prepareFolder } from '../marxan/write/files.js';
import { protectFiles } from '../marxan/write/protect-inputs.js';

/** The absolute path of a file that a command is to write, once it is known to be writable and no input. */
export function outFile(
  project: MarxanProject,
  written: string,
  alsoRead: readonly (string | undefined)[] = [],
): string {
  const path = resolve(written);
  if ((existsSync(path) && !isFile(path)) || alsoRead.some((other) => other !== undefined && resolve(other) === path))
    throw new InputError(
      `${shownPath(path, project.scenario.cwd)}: this is an input, or not a plain file. Give --out another name.`,
    );
  protectFiles(project, [path], 'Give --out another name.');
  prepareFolder(dirname(path));
  return path;
}
