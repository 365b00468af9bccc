import { resolve } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { isFile } from '../../base/paths.js';
import { refuseClashes } from '../../criteria/asked.js';
import { decisionsOf } from '../../criteria/constraints/proportional.js';
import { holdsFractions, readFractions } from '../../formats/marxan/stored-results/fractions.js';
import { openSource } from '../../formats/text/source.js';
import { assessFractions } from '../../planning/assess-fractions.js';
import { assess, type Assessment } from '../../planning/assess.js';
import { lockedInUnits } from '../../project/lookups.js';
import type { Plan } from '../../project/project.js';
import { openPlan, openStudy, type Study, type StudyOptions } from '../common/study.js';

export type Scored = Pick<Study, 'project'> & Omit<Assessment, 'missed'>;

/** The plan or the fractions that the user named. An output folder's fractions go before its rounded plan. */
export function scoreNamed(path: string, options: StudyOptions, written: string | undefined): Scored {
  if (written !== undefined && isFile(written) && holdsFractions(openSource(resolve(written), process.cwd()))) {
    const study = openStudy(path, options);
    const { units, scenario } = study.project;
    if (decisionsOf(study.project) === 'fractions')
      return scoreFractions(study, readFractions(openSource(resolve(written), scenario.cwd), units));
    throw new InputError(`${written}: the file holds fractions of units. Add --proportional, or name a whole plan.`);
  }
  const study = openPlan(path, options, written);
  return study.fractions ? scoreFractions(study, study.fractions) : scorePlan(study, study.plan);
}

export function scoreLockedIn(study: Study): Scored {
  if (study.project.zones)
    throw new InputError(
      '--locked-in makes no plan for a project with zones, where every unit needs a zone. Name a plan or an output folder.',
    );
  return scorePlan(study, lockedInUnits(study.project));
}

function scorePlan({ project, settings }: Study, plan: Plan): Scored {
  return { project, ...assess(project, plan, settings.targets, []) };
}

function scoreFractions({ project, settings }: Study, fractions: Float64Array): Scored {
  refuseClashes(project, settings.targets);
  return { project, ...assessFractions(project, fractions, settings.targets) };
}
