import { compare } from '../../analysis/compare.js';
import { comparisonRows, describeLikeness, verdictOf } from '../../analysis/comparison-words.js';
import { findBeforeAndAfter } from '../../formats/marxan/stored-results/output-folder.js';
import { aligned, print, printJson } from '../common/print.js';
import { openStudy, outcomesOf, type StudyOptions } from '../common/study.js';
import { OBJECTIVE_KEY } from '../../criteria/objectives/choice.js';

export interface DiffOptions extends StudyOptions {
  readonly failIfWorse?: boolean;
}

const WORSE = 2;
const NAMES = { a: 'A', b: 'B' };

/** B is the project's own output folder by default, and A the results that were moved out of it. */
export function diff(
  path: string | undefined,
  first: string | undefined,
  second: string | undefined,
  options: DiffOptions,
): void {
  // Another objective is followed, and so are fractions. Any other setting that differs is what a comparison must notice.
  const study = openStudy(
    path,
    options,
    first === undefined ? findBeforeAndAfter : [first, second],
    (keys) => keys.includes(OBJECTIVE_KEY) || keys.includes('PROPORTIONAL'),
  );
  const { project, settings, folders } = study;
  const [a, b] = outcomesOf(study);
  const comparison = compare(project, a, b, settings.targets);
  const verdict = verdictOf(comparison, NAMES);
  if (options.failIfWorse && comparison.better === 'a') process.exitCode = WORSE;
  if (options.json) return printJson({ ...comparison, verdict });
  print([
    ...folders.map(
      ({ shown, name, certificate }, at) =>
        `${'AB'[at]}: ${shown} (scenario ${name}, from ${certificate?.program ?? (project.zones ? 'MarZone' : 'Marxan')})`,
    ),
    '',
    ...aligned([['', 'A', 'B'], ...comparisonRows(comparison)]),
    '',
    ...describeLikeness(comparison, NAMES),
    '',
    ...verdict,
  ]);
}
