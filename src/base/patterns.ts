import glob from 'fast-glob';
import { existsSync } from 'node:fs';
import { normalize, resolve } from 'node:path';
import { isFolder } from './paths.js';
import { onWindows } from './windows.js';

/** The files and folders that a pattern matches, in order. A shell may have expanded it already, into a plain name. */
export function matchesOf(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  // Elsewhere, a backslash may also take the meaning from a sign such as `[`.
  const asWritten = onWindows() ? [] : search('.', pattern);
  if (asWritten.length > 0) return asWritten;

  // The folders that exist are taken as they stand: a drive, a share, or a name such as `Program Files (x86)`.
  const slashed = pattern.replaceAll('\\', '/');
  const starts = [...slashed.matchAll(onWindows() ? /\/|^[a-z]:/gi : /\//g)].map(({ 0: sign, index }) =>
    slashed.slice(0, index + sign.length),
  );
  const start = starts.findLast((folder) => !folder.includes('*') && isFolder(folder)) ?? '';
  if (start !== '' && start === slashed) return [start];
  return search(resolve(start), slashed.slice(start.length)).map((match) => normalize(start + match));
}

function search(cwd: string, pattern: string): string[] {
  if (pattern === '') return [];
  return glob.sync(pattern, { cwd, onlyFiles: false, suppressErrors: true, caseSensitiveMatch: !onWindows() }).sort();
}
