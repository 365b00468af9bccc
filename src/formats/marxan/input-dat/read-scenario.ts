import { dirname, resolve } from 'node:path';
import { InputError } from '../../../base/input-error.js';
import { SAVE_KEYS, type Dialect, type SaveCode, type SaveCodes, type Scenario } from '../scenario.js';
import { flagOf, leadingNumber, namingDoubts, numberOf, readEntries, usualName, type Entries } from './entries.js';
import { FOREIGN_SAVE_KEYS, reviewZoneKeys, zoneKeysAmong } from './dialect.js';
import { withNamesRecoded } from './code-page.js';
import { findFolders } from './folders.js';
import { plainNotice, quote } from '../../../base/messages.js';
import { isFile, isFolder, resolveLoosely, shownPath } from '../../../base/paths.js';
import { faultOfName, onWindows } from '../../../base/windows.js';
import { openSource } from '../../text/source.js';

export interface ReadOptions {
  /** Values that replace those of input.dat, by key. An empty value removes its key. */
  readonly set?: Record<string, string>;
  /** Replaces OUTPUTDIR, and starts from the working directory. */
  readonly outputDir?: string;
  /** The working directory; by default, that of the process. */
  readonly cwd?: string;
}

export interface ScenarioOptions extends ReadOptions {
  /** By default, the keys of input.dat show it. */
  readonly dialect?: Dialect;
}

const PENALTIES_ONLY_MODE = 7;

/**
 * Reads input.dat and finds the project's folders, without opening a data file.
 * `path` is input.dat or the folder that holds it; by default, input.dat in the working directory.
 */
export function readScenario(path: string | undefined, options: ScenarioOptions = {}): Scenario {
  const cwd = resolve(options.cwd ?? '.');
  const { file, folderNamed } = findScenarioFile(path ?? 'input.dat', cwd);
  const source = openSource(file, cwd);
  const notices: string[] = [];
  const projectDir = dirname(file);
  const invocation = { cwd, projectDir, folderNamed, outputDir: options.outputDir };
  const asRead = readEntries(source, options.set ?? {}, notices);
  const entries = source.encoding === 'utf8' ? asRead : withNamesRecoded(asRead, invocation);
  if (entries.size === 0) {
    throw new InputError(
      `${source.shown}: the file holds no settings. Name Marxan's input.dat, which has lines such as "INPUTDIR input".`,
    );
  }

  const dialect = options.dialect ?? (zoneKeysAmong(entries).length > 0 ? 'marzone' : 'marxan');
  if (dialect === 'marzone') reviewZoneKeys(source, entries, notices);

  const folders = findFolders(entries, invocation, notices);
  const runMode = entries.get('RUNMODE');
  return {
    dialect,
    path: file,
    sha256: source.sha256,
    entries,
    overrides: Object.fromEntries(
      Object.entries(options.set ?? {}).map(([key, value]) => [usualName(key), value.trim()]),
    ),
    name: namingDoubts(entries, () => scenarioName(entries)),
    ...folders,
    totalAreasDir: folderNamed ? projectDir : cwd,
    cwd,
    save: namingDoubts(entries, () => saveCodes(entries, dialect)),
    matrixHeaders: flagOf(entries, 'SOLUTIONSMATRIXHEADERS', true),
    bestFieldName: entries.get('BESTFIELDNAME')?.value ?? 'SOLUTION',
    verbosity: numberOf(entries, 'VERBOSITY', {
      fallback: 1,
      remedy: 'Use 0 for silence, 1 for results or 2 for progress.',
    }),
    penaltiesOnly: dialect === 'marxan' && runMode !== undefined && leadingNumber(runMode) === PENALTIES_ONLY_MODE,
    notices: notices.map(plainNotice),
  };
}

function findScenarioFile(written: string, cwd: string): { file: string; folderNamed: boolean } {
  const named = resolveLoosely(cwd, written);
  const folderNamed = isFolder(named);
  const file = folderNamed ? resolveLoosely(named, 'input.dat') : named;
  if (isFile(file)) return { file, folderNamed };
  throw new InputError(
    `${shownPath(file, cwd)}: the file does not exist. Run in a Marxan project's folder, or name that folder or its input.dat.`,
  );
}

function scenarioName(entries: Entries): string {
  const entry = entries.get('SCENNAME');
  if (!entry) return 'temp';
  const found = `${entry.place}: SCENNAME is ${quote(entry.value)}`;
  if (/[\\/]/.test(entry.value))
    throw new InputError(`${found}, but the start of a file name cannot hold a slash. Give the folder as OUTPUTDIR.`);
  const fault = onWindows() ? faultOfName(`${entry.value}_best`) : undefined;
  if (fault) throw new InputError(`${found} and starts the name of each output, but ${fault}. Choose another.`);
  return entry.value;
}

function saveCodes(entries: Entries, dialect: Dialect): SaveCodes {
  const isGiven = (key: string): boolean => entries.has(key) && !FOREIGN_SAVE_KEYS[dialect].includes(key);
  const codeOf = (key: string): SaveCode =>
    numberOf(entries, key, {
      fallback: 0,
      accepts: (code) => [0, 1, 2, 3].includes(code),
      remedy: 'Use 0 for no file, 1 for .dat, 2 for .txt or 3 for .csv.',
    }) as SaveCode;
  const pairs = Object.entries(SAVE_KEYS).map(([output, key]) => [output, isGiven(key) ? codeOf(key) : 0]);
  const codes = Object.fromEntries(pairs) as SaveCodes;
  const anyGiven = Object.values(SAVE_KEYS).some(isGiven);
  return anyGiven ? codes : { ...codes, best: 3, summary: 3, targets: 3, frequency: 3 };
}
