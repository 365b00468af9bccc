import { weightedSum, weightOf, withinBudget } from './within-budget.js';

export const maxUtility = withinBudget({
  name: 'max-utility',
  sense: -1,
  words: 'the sum of the amounts held',
  measure: (project, { held }) => weightedSum(project, held),
  terms(project, _, costIn) {
    const { starts, indices, values } = project.amounts;
    for (let unit = 0; unit < costIn.length; unit++)
      for (let at = starts[unit]; at < starts[unit + 1]; at++)
        costIn[unit] -= weightOf(project, indices[at]) * values[at];
    return {};
  },
});
