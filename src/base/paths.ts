import { existsSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import { notingSpaces } from './spaced-names.js';
import { InputError } from './input-error.js';
import { onWindows } from './windows.js';

export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The names in a folder, or none if it cannot be listed. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

export function isFile(path: string): boolean {
  return statusOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statusOf(path)?.isDirectory() ?? false;
}

/** A path as input.dat gives it, without quotes and with forward slashes. */
function tidy(written: string): string {
  return written.replace(/^"(.*)"$/, '$1').replaceAll('\\', '/');
}

/** The names along a path written on any system. */
export function pathParts(written: string): string[] {
  return tidy(written).split('/').filter(Boolean);
}

/** Whether a path is absolute on any system. */
export function isAbsoluteAnywhere(written: string): boolean {
  return /^([a-z]:)?\//i.test(tidy(written));
}

/** Whether a path starts from a drive, a share or a Unix folder such as `/home` that this computer does not have. */
export function isForeign(written: string): boolean {
  if (!onWindows()) return /^"?([a-z]:[\\/]|\\\\)/i.test(written);
  const start = /^([a-z]:\/|\/\/[^/?.][^/]*\/[^/]+)/i.exec(tidy(written)) ?? /^\/[^/]+(?=\/.)/.exec(written);
  return start !== null && !isFolder(start[0]);
}

/** A name as Windows and macOS compare it: in any letter case, and with accents composed. */
export function folded(name: string): string {
  return name.normalize().toLowerCase();
}

/**
 * The absolute path that `written` means from `base`, as Windows would take it: either slash separates names, and a
 * name that does not exist stands for one that differs only in letter case. The result need not exist.
 */
export function resolveLoosely(base: string, written: string): string {
  const exact = resolve(base, tidy(written));
  if (statusOf(exact)) return exact;
  const { root } = parse(exact);
  return exact.slice(root.length).split(sep).reduce(childIgnoringCase, root);
}

function childIgnoringCase(folder: string, name: string): string {
  if (statusOf(join(folder, name))) return join(folder, name);
  // Windows drops dots and spaces from the end of a name, though not for Node.js.
  const trimmed = onWindows() ? name.replace(/[. ]+$/, '') : name;
  if (trimmed !== name) return childIgnoringCase(folder, trimmed);
  const matches = namesIn(folder).filter((other) => folded(other) === folded(name));
  if (matches.length > 1) {
    throw new InputError(
      `${join(folder, name)}: this name could mean ${matches.join(' or ')}. Write it in the same letter case as the one you mean.`,
    );
  }
  return join(folder, matches[0] ?? name);
}

/** A data file named in input.dat, if it exists. An absolute name that leads nowhere is tried in the input folder. */
export function findDataFile(inputDir: string, written: string): string | undefined {
  const names = isAbsoluteAnywhere(written) ? [written, ...pathParts(written).slice(-1)] : [written];
  for (const name of names) {
    const path = resolveLoosely(inputDir, name);
    if (isFile(path)) return path;
  }
  return undefined;
}

/** A path for a message: relative if it is within the working directory. */
export function shownPath(path: string, cwd: string): string {
  const within = relative(cwd, path);
  return notingSpaces(within.split(sep)[0] === '..' || isAbsolute(within) ? path : within || '.');
}

/** Sees through links, and through letter case where the file system ignores it. The path need not exist yet. */
export function realPath(path: string): string {
  if (existsSync(path)) return realPathOfExisting(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** Windows cannot give the true name on some drives, such as a RAM disk or a virtual machine's shared folder. */
function realPathOfExisting(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return realpathSync(path);
  }
}

/**
 * Tells whether a path leads to one of these existing files or folders. The real path alone would miss a share that is
 * reached in two ways, and another letter case on a Windows disk under Linux.
 */
export function samenessTest(paths: readonly string[]): (path: string) => boolean {
  const known = new Set(paths.flatMap(identitiesOf));
  return (path) => identitiesOf(path).some((identity) => known.has(identity));
}

function identitiesOf(path: string): string[] {
  if (!statusOf(path)) return [];
  const real = realPath(path);
  const status = statSync(path, { bigint: true });
  // Some disks give no numbers to their files, and a hard link is a name of its own.
  const isNumbered = status.ino !== 0n && (status.isDirectory() || status.nlink <= 1n);
  return isNumbered ? [real, `${status.dev} ${status.ino} ${folded(basename(real))}`] : [real];
}
