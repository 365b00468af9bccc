import { evaluatePlan, type Evaluation } from '../project/evaluate.js';
import { hasZones, meets, type Plan, type Project } from '../project/project.js';
import { heldTowards } from '../project/zones/evaluate.js';
import { zoneTargetsOf, type ZoneTarget } from '../project/zones/measures.js';
import { constraintsOf, penaltiesOf, requirementsOf, termsOf } from '../criteria/asked.js';
import { brokenLocks } from '../criteria/constraints/locks.js';
import type { TargetKind, Term } from '../criteria/criterion.js';
import { CRITERIA } from '../criteria/list.js';
import { objectiveFor } from '../criteria/objectives/choice.js';
import type { FeatureCheck, UnreachableTarget } from '../criteria/requirements.js';
import { formulateZones } from './zones/formulate.js';

/** A plan against what its project asks for. */
export interface Assessment {
  readonly evaluation: Evaluation;
  /** The value of the objective that is solved for. */
  readonly objective: number;
  /** Its parts besides cost, boundary and Marxan's penalty. */
  readonly terms: readonly Term[];
  /** The features that are required to meet a target within reach, and do not. */
  readonly missed: readonly number[];
  /** The locks and other constraints that the plan breaks, by name. */
  readonly broken: readonly string[];
}

export function assess(
  project: Project,
  plan: Plan,
  targets: TargetKind,
  unreachable: readonly UnreachableTarget[],
): Assessment {
  const evaluation = evaluatePlan(project, plan);
  const targetsAreHard = targetsBind(project, targets);
  const missed = featuresMissed(project, { evaluation, targetsAreHard, unreachable });
  const broken = brokenLocks(project, plan);
  for (const constraint of constraintsOf(project))
    if (constraint.isKeptBy?.(plan) === false) broken.push(constraint.name);
  const objective = objectiveValue(project, plan, evaluation, targets);
  return { evaluation, objective, terms: termsOf(project, plan, evaluation), missed, broken };
}

/** The targets that exceed all that the units could give. */
export function unreachableTargetsOf(project: Project): readonly UnreachableTarget[] {
  return hasZones(project) ? formulateZones(project).unreachableTargets : requirementsOf(project).unreachable;
}

export function featuresMissed(project: Project, { evaluation, targetsAreHard, unreachable }: FeatureCheck): number[] {
  const { ids, penaltyFactors } = project.features;
  const shortOf = new Map<number, UnreachableTarget[]>();
  for (const entry of unreachable) shortOf.set(entry.featureId, [...(shortOf.get(entry.featureId) ?? []), entry]);
  const { zones } = evaluation;
  if (hasZones(project) && zones) {
    const isMissed = (own: ZoneTarget): boolean => {
      const zoneId = own.zone === undefined ? undefined : project.zones.ids[own.zone];
      const lowered = shortOf
        .get(ids[own.feature])
        ?.find((entry) => entry.kind === own.kind && entry.zoneId === zoneId);
      return (
        penaltyFactors[own.feature] > 0 &&
        !meets(heldTowards(own, { ...evaluation, zones }), lowered?.available ?? own.target)
      );
    };
    return targetsAreHard
      ? [
          ...new Set(
            zoneTargetsOf(project)
              .filter(isMissed)
              .map(({ feature }) => feature),
          ),
        ]
      : [];
  }
  return [...ids.keys()].filter((feature) => {
    const check = { evaluation, targetsAreHard, unreachable: shortOf.get(ids[feature]) ?? [] };
    return CRITERIA.some((criterion) => criterion.serves?.(project, feature, check) === false);
  });
}

/** Whether every plan must meet the targets. */
export function targetsBind(project: Project, targets: TargetKind): boolean {
  return targets === 'hard' && !objectiveFor(project).withinBudget;
}

/** What is minimised, or maximised where the objective says so. */
export function objectiveValue(
  project: Project,
  parts: ArrayLike<number>,
  evaluation: Evaluation,
  targets: TargetKind,
): number {
  const charged = penaltiesOf(project).reduce((sum, own) => sum + own.weight * own.measure(parts, evaluation), 0);
  return objectiveFor(project).value(project, evaluation, charged, targets);
}

export function isValid({ missed, broken }: Assessment): boolean {
  return missed.length === 0 && broken.length === 0;
}

/** Checks a plan from the user's own numbers, and returns its objective. A plan that fails is a fault in the solver. */
export function verify(
  project: Project,
  plan: Plan,
  targets: TargetKind,
  unreachable: readonly UnreachableTarget[],
): number {
  const { objective, missed, broken } = assess(project, plan, targets, unreachable);
  if (broken.length > 0) throw new Error(`A plan breaks ${broken[0]}.`);
  if (missed.length > 0) throw new Error(`A plan misses a target of feature ${project.features.ids[missed[0]]}.`);
  return objective;
}
