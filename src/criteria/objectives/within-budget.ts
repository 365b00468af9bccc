import { sumOf } from '../../base/sparse.js';
import type { Holdings } from '../../project/evaluate.js';
import { meets, type Project } from '../../project/project.js';
import type { Objective, ObjectiveTerms, SameHoldings } from './objective.js';
import type { LinearTarget } from '../requirements.js';

export interface Weighted {
  /** By feature: how much it counts towards the goal. */
  readonly weights?: Float64Array;
}

export interface BudgetObjective<Name extends string> extends Omit<
  Objective<Name>,
  'withinBudget' | 'measure' | 'value' | 'terms'
> {
  measure(project: Project, holdings: Holdings): number;
  /** `costIn` holds the tie-break, and may be added to. */
  terms(project: Project, linear: readonly LinearTarget[], costIn: Float64Array): Omit<ObjectiveTerms, 'costIn'>;
}

/**
 * An objective that takes the place of cost. One that is maximised charges for cost unless it says otherwise: all units
 * together take 0.01 off it, each by its cost.
 */
export function withinBudget<Name extends string>(own: BudgetObjective<Name>): Objective<Name> {
  const { chargesCost = own.sense < 0 } = own;
  const tieBreak = ({ units }: Project): number => {
    const total = chargesCost ? sumOf(units.costs.map(Math.abs)) : 0;
    return total > 0 ? 0.01 / total : 0;
  };
  return {
    weighted: true,
    ...own,
    chargesCost,
    withinBudget: true,
    value: (project, evaluation, charged) =>
      own.measure(project, evaluation) + own.sense * (tieBreak(project) * evaluation.cost + charged),
    terms(project, linear) {
      const price = tieBreak(project);
      const costIn = project.units.costs.map((cost) => price * cost);
      return { costIn, ...own.terms(project, linear, costIn) };
    },
  };
}

/** A feature that is switched off weighs nothing. */
export function weightOf({ weights, features }: Project & Weighted, feature: number, usual = 1): number {
  return features.penaltyFactors[feature] > 0 ? (weights?.[feature] ?? usual) : 0;
}

export function weightedSum(project: Project, parts: Float64Array): number {
  return sumOf(parts.map((part, feature) => part * weightOf(project, feature)));
}

/** For each target that the feature has, the share that is missing. */
export function shortfallsOf({ features }: Project, { held, occurrences }: Holdings, feature: number): number[] {
  const shares: number[] = [];
  const [target, occurrenceTarget] = [features.targets[feature], features.occurrenceTargets[feature]];
  if (target > 0) shares.push(meets(held[feature], target) ? 0 : (target - held[feature]) / target);
  if (occurrenceTarget > 0) shares.push(Math.max(0, 1 - occurrences[feature] / occurrenceTarget));
  return shares;
}

export function heldFor({ held, occurrences }: Holdings, { feature, kind }: LinearTarget): number {
  return (kind === 'amount' ? held : occurrences)[feature];
}

/** Each target becomes `keptOf` it, or what is held if that is less. */
export function keeping(
  targets: readonly LinearTarget[],
  holdings: Holdings,
  keptOf: (row: LinearTarget) => number,
): SameHoldings {
  const kept = targets.map((row) => ({ ...row, target: Math.min(keptOf(row), heldFor(holdings, row)) }));
  return {
    rowTargets: kept.filter(({ target }) => target > 0),
    complete: targets.every((row) => meets(heldFor(holdings, row), Math.min(row.target, row.available))),
  };
}
