import { evaluatePlan, type Evaluation } from '../../model/evaluate.js';
import { isClumped } from '../../model/clumps.js';
import { LOCKED_IN, LOCKED_OUT, meets, type Plan, type Project } from '../../model/project.js';
import { separationWanted } from '../../model/separation.js';
import type { SolverSettings, UnreachableTarget } from '../types.js';

/** Checks a plan from the user's own numbers, and returns its objective. A plan that fails is a fault in the solver. */
export function verify(
  project: Project,
  plan: Plan,
  targets: SolverSettings['targets'],
  unreachable: readonly UnreachableTarget[],
): number {
  const { units, features, costLimit } = project;
  const evaluation = evaluatePlan(project, plan);
  for (let unit = 0; unit < units.count; unit++) {
    if (units.statuses[unit] === (plan[unit] ? LOCKED_OUT : LOCKED_IN))
      throw new Error(`A plan breaks the lock on unit ${units.ids[unit]}.`);
  }
  if (costLimit !== undefined && !meets(-evaluation.cost, -costLimit)) throw new Error('A plan breaks the cost limit.');
  const shortOf = new Map<number, UnreachableTarget[]>();
  for (const entry of unreachable) shortOf.set(entry.featureId, [...(shortOf.get(entry.featureId) ?? []), entry]);
  features.ids.forEach((id, feature) => {
    if (!serves(project, evaluation, feature, targets, shortOf.get(id) ?? []))
      throw new Error(`A plan misses a target of feature ${id}.`);
  });
  return targets === 'soft' ? evaluation.score : evaluation.objective;
}

function serves(
  project: Project,
  { held, occurrences, separated, prospects }: Evaluation,
  feature: number,
  targets: SolverSettings['targets'],
  unreachable: readonly UnreachableTarget[],
): boolean {
  const { features, chances = [] } = project;
  const wanted = (kind: UnreachableTarget['kind'], target: number): number =>
    unreachable.find((entry) => entry.kind === kind)?.available ?? target;
  const unlikely = chances.filter(({ weight }, kind) => weight > 0 && prospects[kind].byFeature[feature].missed);
  if (unlikely.length > unreachable.filter(({ kind }) => kind === 'probability').length) return false;
  if (features.penaltyFactors[feature] <= 0) return true;
  if (Math.max(1, separated[feature]) < wanted('separation', separationWanted(project, feature))) return false;
  return (
    (targets === 'soft' && !isClumped(project, feature)) ||
    (meets(held[feature], wanted('amount', features.targets[feature])) &&
      meets(occurrences[feature], wanted('occurrences', features.occurrenceTargets[feature])))
  );
}
