import type { Pool } from '../threads/pool.js';
import type { RuledProblem } from './rule-judge.js';
import { RuleSearch } from './rule-search.js';
import { RowSearch, type Search } from './search.js';

export function searchFor(problem: RuledProblem, gap: number, pool: Pool, onChange?: () => void): Search {
  return new (problem.rules.length > 0 ? RuleSearch : RowSearch)(problem, gap, pool, onChange);
}
