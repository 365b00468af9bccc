import { sumOf } from '../../base/sparse.js';
import { weighted } from './weighted.js';

/** weight × Σ value·x, for a column of the units file. */
export const columnPenalty = weighted({
  field: 'columnPenalties',
  option: {
    name: 'penalty',
    key: 'PENALTY',
    help: 'add weight x the sum of a column of the units file; may be repeated',
  },
  from: 'column',
  nameFor: (column) => `the sum of ${column}`,
  read: (column, input) => input.unitColumn('PENALTY', column),
  numbersIn: (values) => [values],
  penalty: (values, weight) => ({
    isEmpty: !values.some(Boolean),
    measure: (parts) => sumOf(values.map((value, unit) => value * parts[unit])),
    terms(costIn) {
      values.forEach((value, unit) => (costIn[unit] += weight * value));
      return {};
    },
  }),
});
