import { basePenalty } from '../../project/base-penalty.js';
import { shareOfPrice, type Objective } from './objective.js';

/** The least cost that meets the targets. With soft targets, the least of Marxan's Score. */
export const minSet: Objective<'min-set'> = {
  name: 'min-set',
  sense: 1,
  words: 'cost',
  withinBudget: false,
  // The Score already holds Marxan's own objective, so only what the penalties add beyond that is put on top.
  value: (_, { cost, score, objective }, charged, targets) =>
    targets === 'soft' ? score + (cost + charged - objective) : cost + charged,
  terms(project, rowTargets, targets) {
    const priceOf = (feature: number): number =>
      shareOfPrice(project, feature) * project.features.penaltyFactors[feature] * basePenalty(project, feature);
    return { costIn: project.units.costs.slice(), rowTargets, ...(targets === 'soft' && { priceOf }) };
  },
};
