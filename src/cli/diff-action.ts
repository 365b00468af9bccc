import { compare } from '../analysis/compare.js';
import { comparisonRows, describeLikeness } from '../analysis/comparison-table.js';
import { readOutcome } from '../analysis/outcome.js';
import { verdictOf } from '../analysis/verdict.js';
import { aligned, print, printJson } from './print.js';
import { openStudy, type StudyOptions } from './study.js';

export interface DiffOptions extends StudyOptions {
  readonly failIfWorse?: boolean;
}

const WORSE = 2;
const NAMES = { a: 'A', b: 'B' };

export function diff(path: string, first: string, second: string, options: DiffOptions): void {
  // Another objective is followed. Any other setting that differs is what a comparison must notice.
  const { project, settings, folders } = openStudy(path, options, [first, second], (keys) =>
    keys.includes('OBJECTIVE'),
  );
  const [a, b] = folders.map((folder) => readOutcome(project, folder, settings.targets));
  const comparison = compare(project, a, b, settings.targets);
  const verdict = verdictOf(comparison, NAMES);
  if (options.failIfWorse && comparison.better === 'a') process.exitCode = WORSE;
  if (options.json) return printJson({ ...comparison, verdict });
  print([
    ...folders.map(
      ({ shown, name, certificate }, at) =>
        `${'AB'[at]}: ${shown} (scenario ${name}, from ${certificate?.program ?? 'Marxan'})`,
    ),
    '',
    ...aligned([['', 'A', 'B'], ...comparisonRows(comparison)]),
    '',
    ...describeLikeness(comparison, NAMES),
    '',
    ...verdict,
  ]);
}
