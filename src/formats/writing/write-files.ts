import { createHash, randomBytes } from 'node:crypto';
import { lstatSync, mkdirSync, truncateSync, unlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { isFolder, shownPath } from '../../base/paths.js';
import { faultOfPath, onWindows } from '../../base/windows.js';
import { FileInUse, isHeld, isInUse, isLocked, patiently, replace, withFile } from './in-use.js';

/** A file's content, in pieces. */
export type Content = Iterable<string | Uint8Array>;

export interface OutputFile {
  readonly path: string;
  readonly content: () => Content;
  /** Drafted after the others, because it tells of them. It keeps its place in the order of appearing. */
  readonly draftedLast?: boolean;
}

const ROWS_PER_PIECE = 4096;

/** `count` lines, in pieces small enough that a table of any length takes little memory. */
export function* lines(count: number, line: (index: number) => string): Generator<string> {
  for (let first = 0; first < count; first += ROWS_PER_PIECE) {
    const end = Math.min(count, first + ROWS_PER_PIECE);
    let piece = '';
    for (let index = first; index < end; index++) piece += `${line(index)}\n`;
    yield piece;
  }
}

/** Passes content on, and gives its SHA-256 to `done` at the end. */
export function* hashed(content: Content, done: (sha256: string) => void): Content {
  const hash = createHash('sha256');
  for (const piece of content) {
    hash.update(piece);
    yield piece;
  }
  done(hash.digest('hex'));
}

const REMEDIES: Readonly<Record<string, string>> = {
  ENOSPC: 'The disk is full: free some space, or choose another output folder.',
  EDQUOT: 'The disk quota is used up: free some space, or choose another output folder.',
  EISDIR: 'A folder has this name: move it away, or choose another SCENNAME.',
  EEXIST: 'A file has the name of the folder: move it away, or choose another output folder.',
  ENOTDIR: 'Part of the path is a file, not a folder: choose another output folder.',
  ENAMETOOLONG: 'Choose a shorter SCENNAME or output folder.',
};
const USUAL_REMEDY = 'Check its permissions and close any program that holds it, or choose another output folder.';

/** Runs a step on the disk, and turns the system's refusal into a message about `path`. */
function attempt(path: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!code || !syscall) throw error;
    throw refusal(path, code);
  }
}

function refusal(path: string, code: string): InputError {
  const shown = shownPath(path, process.cwd());
  return new InputError(`${shown}: this cannot be written (${code}). ${REMEDIES[code] ?? USUAL_REMEDY}`);
}

/** The same, for a step on a file that may be there already, and open in another program. */
function attemptOnExisting(path: string, step: () => void): void {
  attempt(path, () => {
    try {
      step();
    } catch (error) {
      throw isInUse(error) ? new FileInUse(path) : error;
    }
  });
}

function checkName(path: string): void {
  const fault = onWindows() ? faultOfPath(resolve(path)) : undefined;
  if (fault) throw new InputError(`${shownPath(path, process.cwd())}: ${fault}. Choose another.`);
}

/** Refuses to go on unless `paths` can be replaced and `leftovers` removed. */
export function checkReplaceable(paths: readonly string[], leftovers: readonly string[] = []): void {
  paths.forEach(checkName);
  const folder = paths.find((path) => isFolder(path) && !lstatSync(path).isSymbolicLink());
  if (folder !== undefined) throw refusal(folder, 'EISDIR');
  const held = paths.find(isLocked) ?? leftovers.find(isHeld);
  if (held !== undefined) throw new FileInUse(held);
}

/** Starts the names of drafts. They are hidden, differ between processes, and match no pattern that callers look for. */
function draftPrefix(): string {
  return `.${randomBytes(8).toString('hex')}`;
}

/**
 * Writes each file whole or not at all. All are drafted first and then renamed in order, so a full disk leaves an
 * earlier run's files as they were, and a caller that sees the last file finds all the others. `leftovers` are
 * removed between the two steps. If a file cannot take its place, those before it are withdrawn, so that new files never
 * stand beside old ones.
 */
export function writeWhole(files: readonly OutputFile[], leftovers: readonly string[] = []): void {
  const prefix = draftPrefix();
  const drafts = files.map(({ path }, index) => join(dirname(path), `${prefix}-${index}.part`));
  const placed: string[] = [];
  const unused = new Set(drafts);
  try {
    for (const last of [false, true]) {
      files.forEach(({ path, content, draftedLast = false }, index) => {
        if (draftedLast === last) attempt(path, () => writeDraft(drafts[index], content()));
      });
    }
    const paths = files.map(({ path }) => path);
    checkReplaceable(paths, leftovers);
    for (const path of leftovers) attemptOnExisting(path, () => remove(path));
    paths.forEach((path, index) => {
      attemptOnExisting(path, () => replace(drafts[index], path) === 'renamed' && unused.delete(drafts[index]));
      placed.push(path);
    });
  } catch (error) {
    placed.forEach(withdraw);
    throw error;
  } finally {
    unused.forEach(removeIfPossible);
  }
}

/** A file that a reader keeps from being removed is emptied. */
function withdraw(path: string): void {
  try {
    if (isHeld(path)) truncateSync(path);
    else remove(path);
  } catch {
    // The first error is the one to report.
  }
}

export function writeText(path: string, text: string): void {
  writeWhole([{ path, content: () => [text] }]);
}

function writeDraft(path: string, content: Content): void {
  withFile(path, 'wx', (descriptor) => {
    for (const piece of content) writeFileSync(descriptor, piece);
  });
}

function remove(path: string): void {
  try {
    patiently(() => unlinkSync(path));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
}

export function removeIfPossible(path: string): void {
  try {
    remove(path);
  } catch {
    // A file that stays behind does less harm than an error that hides the run's own outcome.
  }
}

/** Creates a folder if need be, and makes sure that files can be written in it. */
export function prepareFolder(folder: string): void {
  checkName(folder);
  const probe = join(folder, `${draftPrefix()}.part`);
  attempt(folder, () => {
    // Windows refuses to create the top folder of a drive, even though it exists.
    if (!isFolder(folder)) mkdirSync(folder, { recursive: true });
    writeDraft(probe, []);
  });
  removeIfPossible(probe);
}
