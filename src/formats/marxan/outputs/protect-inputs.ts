import { InputError } from '../../../base/input-error.js';
import { DATA_FILES } from '../input-dat/entries.js';
import { filesOfOption } from '../input-dat/keys.js';
import { findDataFile, isFile, samenessTest, shownPath } from '../../../base/paths.js';
import type { MarxanProject, Scenario } from '../scenario.js';

/** Keys that end in NAME but name no file. */
const LABEL_KEYS = ['SCENNAME', 'BESTFIELDNAME'];
const USUAL_REMEDY = 'Choose another OUTPUTDIR or SCENNAME, or rename it.';

/** Once a project has been read, `inputs` also holds the files that its data files name. */
export type Inputs = Pick<MarxanProject, 'scenario'> & Partial<Pick<MarxanProject, 'inputs'>>;

/** Refuses to go on if one of these paths is input.dat or a file that it names, whether we read that file or not. */
export function protectInputs(project: Inputs, paths: readonly string[], remedy = USUAL_REMEDY): void {
  const clash = paths.find(inputTest(project));
  if (clash === undefined) return;
  throw new InputError(
    `${shownPath(clash, project.scenario.cwd)}: this input file would be replaced by an output of the same name. ${remedy}`,
  );
}

/** Tells whether a path leads to one of the project's input files. */
export function inputTest({ scenario, inputs = [] }: Inputs): (path: string) => boolean {
  return samenessTest([...inputPaths(scenario), ...inputs.map(({ path }) => path)].filter(isFile));
}

function inputPaths({ path, entries, inputDir }: Scenario): string[] {
  const named = [...entries].flatMap(
    ([key, { value }]) => filesOfOption(key, value) ?? (key.endsWith('NAME') && !LABEL_KEYS.includes(key) ? value : []),
  );
  const names = [...named, ...Object.values(DATA_FILES).map(({ fallback }) => fallback)];
  return [path, ...names.flatMap((name) => findDataFile(inputDir, name) ?? [])];
}
