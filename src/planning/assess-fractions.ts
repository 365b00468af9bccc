import { sumOf } from '../base/sparse.js';
import { constraintsOf, termsOf } from '../criteria/asked.js';
import { brokenLocks } from '../criteria/constraints/locks.js';
import type { TargetKind } from '../criteria/criterion.js';
import { linkAmount } from '../criteria/penalties/link-terms.js';
import type { UnreachableTarget } from '../criteria/requirements.js';
import type { Row } from '../problem/terms.js';
import { holdingsOfFractions, measureTargets, type Evaluation, type LinkLengths } from '../project/evaluate.js';
import type { Links, Plan, Project } from '../project/project.js';
import { assess, featuresMissed, objectiveValue, targetsBind, type Assessment } from './assess.js';
import { TOLERANCE } from '../problem/ranges.js';

/** A plan, or fractions of units with the plan that rounds them up. */
export interface Decisions {
  readonly plan: Plan;
  readonly fractions?: Float64Array;
}

/** Where there are fractions, they are judged and their rounded plan is not. */
export function assessDecisions(
  project: Project,
  { plan, fractions }: Decisions,
  targets: TargetKind,
  unreachable: readonly UnreachableTarget[],
): Assessment {
  if (!fractions) return assess(project, plan, targets, unreachable);
  const assessment = assessFractions(project, fractions, targets);
  const missed = featuresMissed(project, {
    evaluation: assessment.evaluation,
    targetsAreHard: targetsBind(project, targets),
    unreachable: unreachable.map((own) => ({ ...own, available: (1 - TOLERANCE) * own.available })),
  });
  return { ...assessment, missed };
}

/** Measures fractions of units from the user's own numbers. `selectedUnits` is their sum. */
export function evaluateFractions(project: Project, fractions: Float64Array): Evaluation {
  const { units, features, links, boundaryWeight } = project;
  const { held, occurrences } = holdingsOfFractions(project, fractions);
  const forgiven = (sums: Float64Array, targets: Float64Array): Float64Array =>
    sums.map((sum, feature) => (sum >= (1 - TOLERANCE) * targets[feature] ? Math.max(sum, targets[feature]) : sum));
  const targets = measureTargets(project, Uint8Array.from(fractions, Math.ceil), {
    held: forgiven(held, features.targets),
    occurrences: forgiven(occurrences, features.occurrenceTargets),
  });
  const cost = sumOf(fractions.map((fraction, unit) => fraction * units.costs[unit]));
  const connectivity = linkAmount({ links, weight: boundaryWeight, statuses: units.statuses }, fractions);
  const objective = cost + boundaryWeight * connectivity;
  return {
    ...targets,
    objective,
    score: objective + targets.penalty,
    cost,
    selectedUnits: sumOf(fractions),
    connectivity,
    linkLengths: lengthsUnder(links, fractions),
    prospects: [],
  };
}

export function assessFractions(
  project: Project,
  fractions: Float64Array,
  targets: TargetKind,
): Omit<Assessment, 'missed'> {
  const evaluation = evaluateFractions(project, fractions);
  const locks = [Math.floor, Math.ceil].flatMap((round) => brokenLocks(project, Uint8Array.from(fractions, round)));
  const broken = constraintsOf(project).filter(
    (own) => !(own.isKeptByFractions?.(fractions) ?? own.rows?.().every((row) => isNearlyKept(row, fractions)) ?? true),
  );
  return {
    evaluation,
    objective: objectiveValue(project, fractions, evaluation, targets),
    terms: termsOf(project, fractions, evaluation),
    broken: [...new Set(locks), ...broken.map(({ name }) => name)],
  };
}

function isNearlyKept({ units, values, target }: Row, fractions: Float64Array): boolean {
  const terms = Float64Array.from(values, (value, at) => value * fractions[units[at]]);
  return target - sumOf(terms) <= TOLERANCE * Math.max(Math.abs(target), sumOf(terms.map(Math.abs)));
}

function lengthsUnder({ from, to, lengths, outerEdges }: Links, fractions: Float64Array): LinkLengths {
  const total = sumOf(lengths) + sumOf(outerEdges);
  const inside = sumOf(lengths.map((length, link) => length * Math.min(fractions[from[link]], fractions[to[link]])));
  const edge =
    sumOf(lengths.map((length, link) => length * Math.abs(fractions[from[link]] - fractions[to[link]]))) +
    sumOf(outerEdges.map((length, unit) => length * fractions[unit]));
  return { total, inside, edge, outside: total - inside - edge };
}
