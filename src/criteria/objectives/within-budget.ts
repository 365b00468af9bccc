import type { TargetKind } from '../../planning/assess.js';
import { meets, type Goal, type Project } from '../../project/project.js';
import { sumOf } from '../../base/sparse.js';
import { asksForShareOfNothing } from '../../project/targets.js';

/** 1 to minimise and -1 to maximise, and what is measured. */
export const GOALS: Readonly<Record<Goal, { readonly sense: 1 | -1; readonly words: string }>> = {
  'min-shortfall': { sense: 1, words: 'the sum of the shares of the targets that are missing' },
  'min-largest-shortfall': { sense: 1, words: 'the largest share of a target that is missing' },
  'max-features': { sense: -1, words: 'the number of targets met' },
  'max-cover': { sense: -1, words: 'the number of features held' },
  'max-utility': { sense: -1, words: 'the sum of the amounts held' },
};

/** What a plan holds, by feature. */
export interface Holdings {
  readonly held: Float64Array;
  readonly occurrences: Float64Array;
}

export function senseOf({ goal }: Project): 1 | -1 {
  return goal ? GOALS[goal].sense : 1;
}

export function objectiveInWords({ goal, weights, boundaryWeight }: Project, targets: TargetKind): string {
  if (!goal && targets === 'soft') return "Marxan's Score";
  const own = goal ? GOALS[goal].words + (weights && goal !== 'min-largest-shortfall' ? ', weighted' : '') : 'cost';
  const sign = goal && GOALS[goal].sense < 0 ? 'less' : 'plus';
  return boundaryWeight === 0 ? own : `${own} ${sign} ${boundaryWeight} x boundary`;
}

/** A feature that is switched off weighs nothing. */
export function weightOf({ weights, features }: Project, feature: number): number {
  return features.penaltyFactors[feature] > 0 ? (weights?.[feature] ?? 1) : 0;
}

/** What each 1 of cost takes off a maximised goal. All units together take 0.01, which only breaks ties. */
export function costTieBreak(project: Project): number {
  const total = senseOf(project) < 0 ? sumOf(project.units.costs.map(Math.abs)) : 0;
  return total > 0 ? 0.01 / total : 0;
}

/** For each target that the feature has, the share that is missing. */
function shortfallsOf({ features }: Project, { held, occurrences }: Holdings, feature: number): number[] {
  const shares: number[] = [];
  const [target, occurrenceTarget] = [features.targets[feature], features.occurrenceTargets[feature]];
  if (target > 0) shares.push(meets(held[feature], target) ? 0 : (target - held[feature]) / target);
  if (occurrenceTarget > 0) shares.push(Math.max(0, 1 - occurrences[feature] / occurrenceTarget));
  return shares;
}

/** By feature: what it adds to the goal, before its weight. */
export function goalParts(project: Project, goal: Goal, holdings: Holdings): Float64Array {
  return holdings.held.map((held, feature) => {
    if (goal === 'max-utility') return held;
    if (goal === 'max-cover') return Number(meets(held, 1));
    const shares = shortfallsOf(project, holdings, feature);
    if (goal === 'min-shortfall') return sumOf(shares) / (shares.length || 1);
    if (goal === 'min-largest-shortfall') return Math.max(0, ...shares);
    return Number(shares.every((share) => share === 0) && !asksForShareOfNothing(project, feature));
  });
}

/** The goal's own measure, without the boundary and the tie-break. */
export function goalValue(project: Project, goal: Goal, holdings: Holdings): number {
  const parts = goalParts(project, goal, holdings);
  if (goal !== 'min-largest-shortfall') return sumOf(parts.map((part, feature) => part * weightOf(project, feature)));
  return parts.reduce(
    (most, part, feature) => (project.features.penaltyFactors[feature] > 0 ? Math.max(most, part) : most),
    0,
  );
}
