import { countTargets, coverageOf, zoneCoverageOf, type Coverage, type ZoneCoverage } from '../../analysis/coverage.js';
import { figure, share } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { achievementOf } from '../../criteria/objectives/choice.js';
import { summaryOf } from '../../formats/marxan/output-tables/evaluation-tables.js';
import { zoneSummaryOf } from '../../formats/marxan/output-tables/zone-evaluation-tables.js';
import { hasZones } from '../../project/project.js';
import { aligned, print, printJson } from '../common/print.js';
import { openStudy, type StudyOptions } from '../common/study.js';
import { termTable } from '../common/terms.js';
import { scoreLockedIn, scoreNamed } from './scored.js';
import { listed } from '../../base/listed.js';

export interface ScoreOptions extends StudyOptions {
  readonly lockedIn?: boolean;
}

const LONGEST_NAME = 40;

export function score(path: string, written: string | undefined, options: ScoreOptions): void {
  if (options.lockedIn && written !== undefined) throw new InputError('Give either a plan or --locked-in, not both.');
  const { project, evaluation, objective, terms, broken } = options.lockedIn
    ? scoreLockedIn(openStudy(path, options))
    : scoreNamed(path, options, written);
  const { zones } = evaluation;
  const summary = {
    Run_Number: Number(/_r(\d{5})\.\w+$/.exec(written ?? '')?.[1] ?? 1),
    ...(hasZones(project) && zones
      ? Object.fromEntries(zoneSummaryOf(project, { ...evaluation, zones }))
      : summaryOf(project, evaluation)),
  };
  const features = coverageOf(project, evaluation);
  const targets = zoneCoverageOf(project, evaluation);
  if (options.json)
    return printJson({ summary, objective, ...(terms.length > 0 && { terms }), broken, features, targets });

  const { all, met } = countTargets(project, evaluation);
  print([
    ...aligned(
      Object.entries(summary)
        .slice(1)
        .map(([name, value]) => [name, figure(value)]),
    ),
    ...(terms.length > 0 ? ['', ...termTable(terms)] : []),
    '',
    ...featureTables(features),
    ...zoneTargetTable(targets ?? []),
    '',
    `The plan meets ${met} of ${all} targets, and its objective is ${figure(objective)}.`,
    ...achievementOf(project, evaluation),
    ...(broken.length > 0 ? [`It breaks ${listed(broken)}.`] : []),
  ]);
}

/** The amounts, and then the same as shares. One table of both would be too wide for a terminal. */
function featureTables(features: readonly Coverage[]): string[] {
  const table = (headings: readonly string[], cellsOf: (row: Coverage) => string[]): string[] =>
    aligned(
      [
        ['Id', 'Feature', ...headings],
        ...features.map((row) => [String(row.id), row.feature.slice(0, LONGEST_NAME), ...cellsOf(row)]),
      ],
      2,
    );
  return [
    ...table(['Total', 'Held', 'Target', 'Shortfall'], (row) =>
      [row.total_amount, row.absolute_held, row.absolute_target, row.absolute_shortfall].map(figure),
    ),
    '',
    'Held and Target as shares of the total, and Shortfall as a share of the target:',
    ...table(['Held', 'Target', 'Shortfall'], (row) =>
      [row.relative_held, row.relative_target, row.relative_shortfall].map(share),
    ),
  ];
}

/** The targets that the table of features does not show. */
function zoneTargetTable(targets: readonly ZoneCoverage[]): string[] {
  const rows = targets
    .filter(({ zone, kind }) => zone !== null || kind !== 'amount')
    .map((row) => [
      String(row.id),
      row.feature.slice(0, LONGEST_NAME),
      row.zone?.slice(0, LONGEST_NAME) ?? '(overall)',
      row.kind,
      ...[row.absolute_held, row.absolute_target, row.absolute_shortfall].map(figure),
      share(row.relative_shortfall),
    ]);
  const header = ['Id', 'Feature', 'Zone', 'Kind', 'Held', 'Target', 'Shortfall', 'In %'];
  return rows.length > 0 ? ['', ...aligned([header, ...rows], 4)] : [];
}
