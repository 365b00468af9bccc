import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { isFile, samenessTest, shownPath } from '../../base/paths.js';
import { parseResultName, withUsualEnding } from '../../formats/marxan/stored-results/result-files.js';
import type { MarxanProject } from '../../formats/marxan/scenario.js';
import { checkReplaceable, prepareFolder } from '../../formats/writing/write-files.js';
import { protectInputs } from '../../formats/marxan/outputs/protect-inputs.js';

/** The absolute path of a file that a command is to write, once it is known to be writable, and no input or result. */
export function outFile(
  project: MarxanProject,
  written: string,
  alsoRead: readonly (string | undefined)[] = [],
): string {
  const path = resolve(written);
  const others = alsoRead.flatMap((other) => (other === undefined ? [] : resolve(other)));
  if ((existsSync(path) && !isFile(path)) || others.includes(path) || samenessTest(others)(path))
    throw new InputError(
      `${shownPath(path, project.scenario.cwd)}: this is an input, or not a plain file. Give --out another name.`,
    );
  protectInputs(project, [path], 'Give --out another name.');
  if (isFile(path) && parseResultName(withUsualEnding(basename(path))))
    throw new InputError(
      `${shownPath(path, project.scenario.cwd)}: this has the name of a run's result, and would be lost. Give --out another name.`,
    );
  prepareFolder(dirname(path));
  checkReplaceable([path]);
  return path;
}
