import { sumOf } from '../../base/sparse.js';
import { shareOfPrice } from './objective.js';
import { keeping, shortfallsOf, weightedSum, weightOf, withinBudget } from './within-budget.js';

export const minShortfall = withinBudget({
  name: 'min-shortfall',
  sense: 1,
  words: 'the sum of the shares of the targets that are missing',
  measure(project, holdings) {
    const means = holdings.held.map((_, feature) => {
      const shares = shortfallsOf(project, holdings, feature);
      return sumOf(shares) / (shares.length || 1);
    });
    return weightedSum(project, means);
  },
  terms: (project, rowTargets) => ({
    rowTargets,
    priceOf: (feature) => shareOfPrice(project, feature) * weightOf(project, feature),
  }),
  sameHoldings(project, holdings, linear) {
    const weighed = linear.filter(({ feature }) => weightOf(project, feature) > 0);
    return keeping(weighed, holdings, ({ target }) => target);
  },
});
