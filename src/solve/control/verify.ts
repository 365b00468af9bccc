import { evaluatePlan, meets } from '../../model/evaluate.js';
import { LOCKED_IN, LOCKED_OUT, type Plan, type Project } from '../../model/project.js';
import type { SolverSettings, UnreachableTarget } from '../types.js';

/** Checks a plan from the user's own numbers, and returns its objective. A plan that fails is a fault in the solver. */
export function verify(
  project: Project,
  plan: Plan,
  targets: SolverSettings['targets'],
  unreachable: readonly UnreachableTarget[],
): number {
  const { units, features } = project;
  const { held, occurrences, objective, score } = evaluatePlan(project, plan);
  for (let unit = 0; unit < units.count; unit++) {
    if (units.statuses[unit] === (plan[unit] ? LOCKED_OUT : LOCKED_IN))
      throw new Error(`A plan breaks the lock on unit ${units.ids[unit]}.`);
  }
  if (targets === 'soft') return score;
  const reaches = (amount: number, target: number, id: number, kind: UnreachableTarget['kind']): boolean =>
    meets(amount, target) ||
    unreachable.some((entry) => entry.featureId === id && entry.kind === kind && meets(amount, entry.available));
  features.ids.forEach((id, feature) => {
    if (features.penaltyFactors[feature] <= 0) return;
    if (
      reaches(held[feature], features.targets[feature], id, 'amount') &&
      reaches(occurrences[feature], features.occurrenceTargets[feature], id, 'occurrences')
    )
      return;
    throw new Error(`A plan misses the target of feature ${id}.`);
  });
  return objective;
}
