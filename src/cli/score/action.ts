import { coverageOf } from '../../analysis/coverage.js';
import { figure, share } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { summaryOf } from '../../formats/marxan/output-tables/evaluation-tables.js';
import { assess } from '../../planning/assess.js';
import { lockedInUnits } from '../../project/lookups.js';
import type { Plan } from '../../project/project.js';
import { aligned, print, printJson } from '../common/print.js';
import { openPlan, openStudy, type Study, type StudyOptions } from '../common/study.js';
import { targetsMet } from '../../project/evaluate.js';
import { listed } from '../../base/listed.js';

export interface ScoreOptions extends StudyOptions {
  readonly lockedIn?: boolean;
}

export function score(path: string, written: string | undefined, options: ScoreOptions): void {
  if (options.lockedIn && written !== undefined) throw new InputError('Give either a plan or --locked-in, not both.');
  const { project, settings, plan } = options.lockedIn
    ? lockedIn(openStudy(path, options))
    : openPlan(path, options, written);
  const { evaluation, objective, broken } = assess(project, plan, settings.targets, []);
  const summary = {
    Run_Number: Number(/_r(\d{5})\.\w+$/.exec(written ?? '')?.[1] ?? 1),
    ...summaryOf(project, evaluation),
  };
  const features = coverageOf(project, evaluation);
  if (options.json) return printJson({ summary, objective, broken, features });

  const { targeted, met } = targetsMet(project, evaluation);
  print([
    ...aligned(
      Object.entries(summary)
        .slice(1)
        .map(([name, value]) => [name, figure(value)]),
    ),
    '',
    ...aligned(
      [
        ['Id', 'Feature', 'Total', 'Held', '% of total', 'Target', '% of total', 'Shortfall', '% of target'],
        ...features.map((row) => [
          String(row.id),
          row.feature.slice(0, 40),
          figure(row.total_amount),
          figure(row.absolute_held),
          share(row.relative_held),
          figure(row.absolute_target),
          share(row.relative_target),
          figure(row.absolute_shortfall),
          share(row.relative_shortfall),
        ]),
      ],
      2,
    ),
    '',
    `The plan meets ${met.length} of ${targeted.length} targets, and its objective is ${figure(objective)}.`,
    ...(broken.length > 0 ? [`It breaks ${listed(broken)}.`] : []),
  ]);
}

function lockedIn(study: Study): Study & { plan: Plan } {
  return { ...study, plan: lockedInUnits(study.project) };
}
