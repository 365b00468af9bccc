import { dirname } from 'node:path';
import { findDataFile, isFolder } from '../../../base/paths.js';
import { onWindows, systemCodePage } from '../../../base/windows.js';
import { OPTIONS } from '../../../criteria/list.js';
import { CODE_PAGES, recode } from '../../text/encoding.js';
import type { Entry } from '../scenario.js';
import type { Entries } from './entries.js';
import { findFolders, type Invocation } from './folders.js';
import { filesOfOption } from './keys.js';

/**
 * An input.dat that is not Unicode does not say which code page it is in, and has been read as Windows-1252. This reads
 * its names of files and folders again, in the code page under which most of them exist. Where that does not decide,
 * the computer's own wins, as in Marxan.
 */
export function withNamesRecoded(entries: Map<string, Entry>, invocation: Invocation): Map<string, Entry> {
  const isDoubtful = ([key, { value, line }]: [string, Entry]): boolean =>
    line > 0 && namesFile(key) && /[^\0-\x7f]/.test(value);
  const doubtful = [...entries].filter(isDoubtful).map(([, entry]) => entry);
  if (doubtful.length === 0) return entries;

  const own = onWindows() ? systemCodePage() : undefined;
  const readings = [...new Set([own ?? CODE_PAGES[0], ...CODE_PAGES])].flatMap((page) => {
    const values = doubtful.flatMap(({ value }) => recode(value, page) ?? []);
    if (values.length < doubtful.length) return [];
    // An alias shares its key's entry, and must go on doing so.
    const recoded = new Map(doubtful.map((entry, at) => [entry, { ...entry, value: values[at] }]));
    const reading = new Map([...entries].map(([key, entry]) => [key, recoded.get(entry) ?? entry]));
    return { reading, missing: countMissing(reading, invocation) };
  });
  return readings.reduce((best, other) => (other.missing < best.missing ? other : best)).reading;
}

function namesFile(key: string): boolean {
  const isOption = OPTIONS.some((option) => option.key === key && option.withPaths);
  return isOption || (/(NAME|DIR)$/.test(key) && key !== 'BESTFIELDNAME');
}

/** The files and folders that are not where input.dat says. Each notice tells of a folder that was found elsewhere. */
function countMissing(entries: Entries, invocation: Invocation): number {
  const notices: string[] = [];
  const { inputDir, outputDir } = findFolders(entries, invocation, notices);
  const files = [...entries]
    .flatMap(([key, { value }]) => filesOfOption(key, value) ?? (namesFile(key) ? value : []))
    .filter((name) => !findDataFile(inputDir, name));
  return files.length + 2 * notices.length + missingFolders(inputDir) + missingFolders(outputDir);
}

function missingFolders(path: string): number {
  return isFolder(path) || dirname(path) === path ? 0 : 1 + missingFolders(dirname(path));
}
