import { createHash, randomBytes } from 'node:crypto';
import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { shownPath } from '../../base/paths.js';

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
    const shown = shownPath(path, process.cwd());
    throw new InputError(`${shown}: this cannot be written (${code}). ${REMEDIES[code] ?? USUAL_REMEDY}`);
  }
}

/** Starts the names of drafts. They are hidden, differ between processes, and match no pattern that callers look for. */
function draftPrefix(): string {
  return `.${randomBytes(8).toString('hex')}`;
}

/**
 * Writes each file whole or not at all. All are drafted first and then renamed in order, so a full disk leaves an
 * earlier run's files as they were, and a caller that sees the last file finds all the others. `leftovers` are
 * removed between the two steps.
 */
export function writeWhole(files: readonly OutputFile[], leftovers: readonly string[] = []): void {
  const prefix = draftPrefix();
  const drafts = files.map(({ path }, index) => join(dirname(path), `${prefix}-${index}.part`));
  let placed = 0;
  try {
    for (const last of [false, true]) {
      files.forEach(({ path, content, draftedLast = false }, index) => {
        if (draftedLast === last) attempt(path, () => writeDraft(drafts[index], content()));
      });
    }
    leftovers.forEach(removeIfPossible);
    for (const { path } of files) {
      attempt(path, () => renameSync(drafts[placed], path));
      placed++;
    }
  } finally {
    drafts.slice(placed).forEach(removeIfPossible);
  }
}

export function writeText(path: string, text: string): void {
  writeWhole([{ path, content: () => [text] }]);
}

function writeDraft(path: string, content: Content): void {
  const descriptor = openSync(path, 'wx');
  try {
    for (const piece of content) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}

export function removeIfPossible(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // A file that stays behind does less harm than an error that hides the run's own outcome.
  }
}

/** Creates a folder if need be, and makes sure that files can be written in it. */
export function prepareFolder(folder: string): void {
  const probe = join(folder, `${draftPrefix()}.part`);
  attempt(folder, () => {
    mkdirSync(folder, { recursive: true });
    writeDraft(probe, []);
  });
  removeIfPossible(probe);
}
