import type { TargetKind } from '../../criteria/criterion.js';
import { assess } from '../../planning/assess.js';
import { targetsMet } from '../../project/evaluate.js';
import type { Plan, Project } from '../../project/project.js';

/** A plan on one version of the data. */
export interface Score {
  readonly cost: number;
  readonly objective: number;
  /** By feature, for those that miss a target: the share of it that is missing. */
  readonly missed: ReadonlyMap<number, number>;
  /** The constraints that it breaks, by name. */
  readonly broken: readonly string[];
}

export function scoreOn(project: Project, plan: Plan, targets: TargetKind): Score {
  const { evaluation, objective, broken } = assess(project, plan, targets, []);
  const { targeted, met } = targetsMet(project, evaluation);
  const missed = new Map(targeted.map((feature) => [feature, 1 - evaluation.sharesMet[feature]]));
  for (const feature of met) missed.delete(feature);
  return { cost: evaluation.cost, objective, missed, broken };
}

export function largestShortfall({ missed }: Score): number {
  return [...missed.values()].reduce((most, share) => Math.max(most, share), 0);
}

/** How one feature fares over several scores. */
export interface Failure {
  readonly feature: number;
  readonly times: number;
  /** The mean share of the target that is missing, at those times. */
  readonly shortfall: number;
}

/** By feature. */
export function failuresIn({ features }: Project, scores: readonly Score[]): Failure[] {
  const [times, sums] = [new Int32Array(features.count), new Float64Array(features.count)];
  for (const { missed } of scores) {
    for (const [feature, share] of missed) {
      times[feature]++;
      sums[feature] += share;
    }
  }
  return Array.from(times, (count, feature) => ({ feature, times: count, shortfall: count && sums[feature] / count }));
}

export interface Spread {
  readonly least: number;
  readonly median: number;
  readonly mean: number;
  /** At least nine in ten of the values are no greater. */
  readonly nineInTen: number;
  readonly most: number;
}

/** There must be at least one value. */
export function spreadOf(values: readonly number[]): Spread {
  const sorted = Float64Array.from(values).sort();
  const count = sorted.length;
  return {
    least: sorted[0],
    median: (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2,
    mean: sorted.reduce((sum, value) => sum + value) / count,
    nineInTen: sorted[Math.ceil((9 * count) / 10) - 1],
    most: sorted[count - 1],
  };
}
