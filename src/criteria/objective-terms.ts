import type { TargetKind } from '../planning/assess.js';
import { basePenalty } from '../project/base-penalty.js';
import { costTieBreak, weightOf } from './objectives/within-budget.js';
import { everyAvailableUnit } from '../project/lookups.js';
import type { Project } from '../project/project.js';
import type { LinearTarget } from './requirements.js';
import { LargestShortfallRule, TargetCountRule } from './objectives/target-count.js';
import type { Rule } from '../problem/rule.js';

/** What an objective makes of costs and targets. */
export interface ObjectiveTerms {
  readonly costIn: Float64Array;
  /** The targets that become rows. */
  readonly rowTargets: readonly LinearTarget[];
  /** The charge for missing one of a feature's targets entirely; Infinity if it must be met. */
  readonly priceOf: (feature: number) => number;
  readonly rules: readonly Rule[];
}

export function objectiveTerms(project: Project, linear: readonly LinearTarget[], targets: TargetKind): ObjectiveTerms {
  const { goal, units, features, amounts } = project;
  // A feature's two targets share its price.
  const shareOf = (feature: number): number =>
    features.targets[feature] > 0 && features.occurrenceTargets[feature] > 0 ? 0.5 : 1;
  if (!goal) {
    const penaltyOf = (feature: number): number =>
      shareOf(feature) * features.penaltyFactors[feature] * basePenalty(project, feature);
    return {
      costIn: units.costs.slice(),
      rowTargets: linear,
      priceOf: targets === 'soft' ? penaltyOf : () => Infinity,
      rules: [],
    };
  }
  const tieBreak = costTieBreak(project);
  const costIn = units.costs.map((cost) => tieBreak * cost);
  const none = { costIn, rowTargets: [], priceOf: () => 0, rules: [] };
  const available = everyAvailableUnit(project);
  switch (goal) {
    case 'min-shortfall':
      return { ...none, rowTargets: linear, priceOf: (feature) => shareOf(feature) * weightOf(project, feature) };
    case 'min-largest-shortfall':
      return { ...none, rules: [new LargestShortfallRule(project, linear)] };
    case 'max-features':
      return { ...none, rules: [new TargetCountRule(project, linear, goal, available)] };
    case 'max-cover': {
      const ones = Array.from(features.ids, (_, feature) => ({ feature, kind: 'amount' as const, target: 1 }));
      return { ...none, rules: [new TargetCountRule(project, ones, goal, available)] };
    }
    case 'max-utility':
      for (let unit = 0; unit < units.count; unit++) {
        for (let at = amounts.starts[unit]; at < amounts.starts[unit + 1]; at++)
          costIn[unit] -= weightOf(project, amounts.indices[at]) * amounts.values[at];
      }
      return none;
  }
}
