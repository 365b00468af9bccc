import { termsOf } from '../../../criteria/asked.js';
import type { Term } from '../../../criteria/criterion.js';
import { evaluatePlan, type Evaluation } from '../../../project/evaluate.js';
import { hasZones } from '../../../project/project.js';
import type { ZonedEvaluation } from '../../../project/zones/evaluate.js';
import { differencesFromMarZone } from '../output-tables/zone-differences.js';
import type { Settings } from '../input-dat/settings.js';
import type { Solution } from '../../../planning/settings-and-solution.js';
import type { MarxanProject } from '../scenario.js';

/** All that the output files tell. */
export interface Results {
  readonly project: MarxanProject;
  readonly settings: Settings;
  readonly solution: Solution;
  /** One per run. */
  readonly evaluations: readonly Evaluation[];
}

export function gatherResults(project: MarxanProject, settings: Settings, solution: Solution): Results {
  const distinct = new Map([...new Set(solution.plans)].map((plan) => [plan, evaluatePlan(project, plan)]));
  return { project, settings, solution, evaluations: solution.plans.flatMap((plan) => distinct.get(plan) ?? []) };
}

/** The further parts of the solution's objective. */
export function bestTerms({ project, solution, evaluations }: Results): Term[] {
  return termsOf(project, solution.fractions ?? solution.plans[0], evaluations[0]);
}

/** What the user should know about how the tables are written. */
export function noticesOnTables({ project, solution, evaluations }: Results): string[] {
  if (solution.fractions)
    return [
      "The objective and its proof are for the fractions. Marxan's tables hold only whole units, so in every run they count each unit with any fraction as selected.",
    ];
  return hasZones(project) ? differencesFromMarZone(project, evaluations as ZonedEvaluation[]) : [];
}
