import {
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  renameSync,
  rmdirSync,
  statSync,
  unlinkSync,
  utimesSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { PROGRAM } from '../../../base/version.js';
import { InputError } from '../../../base/input-error.js';
import { FileInUse, isHeld, patiently } from '../../writing/in-use.js';
import { asideFolder, asideFolders, asidePlaces } from '../stored-results/aside-folders.js';
import { isOwnLog } from '../stored-results/authorship.js';
import { counted } from '../../../base/messages.js';
import { shownPath } from '../../../base/paths.js';
import { holdsPlans, type ResultFile } from '../stored-results/result-files.js';
import type { Scenario } from '../scenario.js';

/** Another program's results, in the folder that they were moved to. */
export interface SetAside {
  readonly folder: string;
  /** Where they were. */
  readonly paths: readonly string[];
  readonly notice: string;
}

/** Moves files out of the output folder into a new folder, all of them or none. */
export function setAside(scenario: Scenario, files: readonly ResultFile[]): SetAside {
  const paths = files.map(({ path }) => path);
  const held = paths.find(isHeld);
  if (held !== undefined) throw new FileInUse(held);
  const from = shownPath(scenario.outputDir, scenario.cwd);
  const number = (asideFolders(scenario)[0]?.number ?? 0) + 1;
  let refusal: string | undefined;
  for (const place of asidePlaces(scenario)) {
    let folder: string | undefined;
    try {
      folder = newFolder(place, number);
      for (const path of paths) move(path, join(folder, basename(path)));
      const moved = `Moved ${counted(paths.length, 'earlier result file')}, from Marxan or of unknown origin, to ${shownPath(folder, scenario.cwd)}.`;
      const advice = holdsPlans(files) ? ` "${PROGRAM} diff" compares them with the new results.` : '';
      return { folder, paths, notice: moved + advice };
    } catch (error) {
      refusal = (error as NodeJS.ErrnoException).code;
      if (!refusal) throw error;
      if (folder !== undefined) moveBack(folder, paths);
    }
  }
  throw new InputError(
    `${from}: it holds another program's results, which cannot be moved out of the way (${refusal}). Close any program that holds them, move them yourself, or choose another output folder.`,
  );
}

/** Undoes the move after a run has failed, unless some of that run's tables have taken their places. Says if it did. */
export function putBack({ folder, paths }: SetAside): boolean {
  if (paths.every(isVacant)) moveBack(folder, paths);
  return !existsSync(folder);
}

function isVacant(path: string): boolean {
  return !existsSync(path) || (path.endsWith('_log.dat') && isOwnLog(path));
}

function moveBack(folder: string, paths: readonly string[]): void {
  try {
    for (const path of paths.filter(isVacant)) {
      const aside = join(folder, basename(path));
      if (existsSync(path) && existsSync(aside)) unlinkSync(path);
      move(aside, path);
    }
    rmdirSync(folder);
  } catch {
    // What cannot go back is safe where it is, and the first error is the one to report.
  }
}

/** Only one process can create a folder, so no two runs ever share one. */
export function newFolder(place: string, first: number): string {
  for (let number = first; ; number++) {
    try {
      mkdirSync(asideFolder(place, number));
      return asideFolder(place, number);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}

function move(from: string, to: string): void {
  try {
    patiently(() => renameSync(from, to));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // Another process may have moved it first.
    if (code === 'ENOENT' && existsSync(dirname(to))) return;
    if (code !== 'EXDEV') throw error;
    moveBetweenDisks(from, to);
  }
}

function moveBetweenDisks(from: string, to: string): void {
  const { atime, mtime } = statSync(from);
  copyFileSync(from, to, constants.COPYFILE_EXCL);
  try {
    utimesSync(to, atime, mtime);
    unlinkSync(from);
  } catch (error) {
    unlinkSync(to);
    throw error;
  }
}
