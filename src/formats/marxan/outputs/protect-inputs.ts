import { InputError } from '../../../base/input-error.js';
import { DATA_FILES } from '../input-dat/entries.js';
import { findDataFile, isFile, realPath, shownPath } from '../../../base/paths.js';
import type { MarxanProject, Scenario } from '../scenario.js';

/** Keys that end in NAME but name no file. */
const LABEL_KEYS = ['SCENNAME', 'BESTFIELDNAME'];
const USUAL_REMEDY = 'Choose another OUTPUTDIR or SCENNAME, or rename it.';

/** Refuses to go on if one of these paths is input.dat or a file that it names, whether we read that file or not. */
export function protectInputs(scenario: Scenario, paths: readonly string[], remedy = USUAL_REMEDY): void {
  refuseClash(scenario, isAmong(inputPaths(scenario)), paths, remedy);
}

/** The same for a project that has been read, whose files may name further files. */
export function protectFiles(project: MarxanProject, paths: readonly string[], remedy = USUAL_REMEDY): void {
  refuseClash(project.scenario, inputTest(project), paths, remedy);
}

/** Tells whether a path leads to one of the project's input files. */
export function inputTest({ scenario, inputs }: MarxanProject): (path: string) => boolean {
  return isAmong([...inputPaths(scenario), ...inputs.map(({ path }) => path)]);
}

function isAmong(guarded: readonly string[]): (path: string) => boolean {
  const files = new Set(guarded.filter(isFile).map(realPath));
  return (path) => isFile(path) && files.has(realPath(path));
}

function refuseClash(
  scenario: Scenario,
  isInput: (path: string) => boolean,
  paths: readonly string[],
  remedy: string,
): void {
  const clash = paths.find(isInput);
  if (clash === undefined) return;
  throw new InputError(
    `${shownPath(clash, scenario.cwd)}: this input file would be replaced by an output of the same name. ${remedy}`,
  );
}

function inputPaths({ path, entries, inputDir }: Scenario): string[] {
  const named = [...entries].filter(([key]) => key.endsWith('NAME') && !LABEL_KEYS.includes(key));
  const names = [...named.map(([, { value }]) => value), ...Object.values(DATA_FILES).map(({ fallback }) => fallback)];
  return [path, ...names.flatMap((name) => findDataFile(inputDir, name) ?? [])];
}
