import { join, resolve } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { isFile } from '../../base/paths.js';
import { refuseClashes } from '../../criteria/asked.js';
import { decisionsOf } from '../../criteria/constraints/proportional.js';
import { holdsFractions, readFractions } from '../../formats/marxan/stored-results/fractions.js';
import type { OutputFolder } from '../../formats/marxan/stored-results/output-folder.js';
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
    if (decisionsOf(study.project) === 'fractions') return scoreFractions(study, resolve(written));
    throw new InputError(`${written}: the file holds fractions of units. Add --proportional, or name a whole plan.`);
  }
  const study = openPlan(path, options, written);
  const folder = study.folders.at(0);
  const file = folder && decisionsOf(study.project) === 'fractions' ? fractionsIn(folder) : undefined;
  return file ? scoreFractions(study, file) : scorePlan(study, study.plan);
}

export function scoreLockedIn(study: Study): Scored {
  if (study.project.zones)
    throw new InputError(
      '--locked-in makes no plan for a project with zones, where every unit needs a zone. Name a plan or an output folder.',
    );
  return scorePlan(study, lockedInUnits(study.project));
}

function fractionsIn({ path, name, certificate }: OutputFolder): string | undefined {
  const file = join(path, `${name}_fractions.csv`);
  return certificate?.model?.PROPORTIONAL && isFile(file) ? file : undefined;
}

function scorePlan({ project, settings }: Study, plan: Plan): Scored {
  return { project, ...assess(project, plan, settings.targets, []) };
}

function scoreFractions({ project, settings }: Study, file: string): Scored {
  refuseClashes(project, settings.targets);
  const fractions = readFractions(openSource(file, project.scenario.cwd), project.units);
  return { project, ...assessFractions(project, fractions, settings.targets) };
}
