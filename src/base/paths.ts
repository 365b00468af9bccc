import { existsSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import { InputError } from './input-error.js';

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

/** Whether a path starts from a Windows drive or share, on a computer that has neither. */
export function isForeign(written: string): boolean {
  return sep === '/' && /^"?([a-z]:[\\/]|\\\\)/i.test(written);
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
  const matches = namesIn(folder).filter((other) => other.toLowerCase() === name.toLowerCase());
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
  return within.split(sep)[0] === '..' || isAbsolute(within) ? path : within || '.';
}

/** Sees through links, and through letter case where the file system ignores it. The path need not exist yet. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}
