import { isClumped } from '../project/clumps.js';
import { constraintsOf } from '../criteria/asked.js';
import { evaluatePlan, type Evaluation } from '../project/evaluate.js';
import { costTieBreak, senseOf } from '../criteria/objectives/within-budget.js';
import { LOCKED_IN, LOCKED_OUT, meets, type Plan, type Project } from '../project/project.js';
import type { UnreachableTarget } from '../criteria/requirements.js';
import { separationWanted } from '../project/separation.js';
import { hasTarget } from '../project/targets.js';

export type TargetKind = 'hard' | 'soft';

/** A plan against what its project asks for. */
export interface Assessment {
  readonly evaluation: Evaluation;
  /** The value of the objective that is solved for. */
  readonly objective: number;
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
  const { units, features } = project;
  const evaluation = evaluatePlan(project, plan);
  const shortOf = new Map<number, UnreachableTarget[]>();
  for (const entry of unreachable) shortOf.set(entry.featureId, [...(shortOf.get(entry.featureId) ?? []), entry]);
  const missed = [...features.ids.keys()].filter(
    (feature) => !serves(project, evaluation, feature, targets, shortOf.get(features.ids[feature]) ?? []),
  );
  const broken = constraintsOf(project).flatMap(({ name, isKeptBy }) =>
    isKeptBy?.(plan, evaluation) === false ? name : [],
  );
  if (units.statuses.some((status, unit) => status === (plan[unit] ? LOCKED_OUT : LOCKED_IN)))
    broken.unshift('the locks');
  return { evaluation, objective: objectiveValue(project, evaluation, targets), missed, broken };
}

/** What is minimised, or maximised where the goal says so. */
export function objectiveValue(project: Project, evaluation: Evaluation, targets: TargetKind): number {
  const { goalValue, cost, connectivity, score, objective } = evaluation;
  if (goalValue === undefined) return targets === 'soft' ? score : objective;
  return goalValue + senseOf(project) * (costTieBreak(project) * cost + project.boundaryWeight * connectivity);
}

export function isValid({ missed, broken }: Assessment): boolean {
  return missed.length === 0 && broken.length === 0;
}

/** The features that have a target, and those of them whose every target is met in full. */
export function targetsMet(project: Project, evaluation: Evaluation): { targeted: number[]; met: number[] } {
  const { features, chances = [] } = project;
  const targeted = [...features.ids.keys()].filter((feature) => hasTarget(project, feature));
  const met = targeted.filter(
    (feature) =>
      evaluation.sharesMet[feature] === 1 &&
      evaluation.separated[feature] >= separationWanted(project, feature) &&
      chances.every((_, kind) => !evaluation.prospects[kind].byFeature[feature].missed),
  );
  return { targeted, met };
}

function serves(
  project: Project,
  { held, occurrences, separated, prospects }: Evaluation,
  feature: number,
  targets: TargetKind,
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
    ((targets === 'soft' || project.goal !== undefined) && !isClumped(project, feature)) ||
    (meets(held[feature], wanted('amount', features.targets[feature])) &&
      meets(occurrences[feature], wanted('occurrences', features.occurrenceTargets[feature])))
  );
}
