import { objectiveOf } from '../../problem/problem.js';
import type { Pool } from '../threads/pool.js';
import type { RuledProblem } from '../rules/rule-evaluator.js';
import { RuleSearch } from '../rules/rule-search.js';
import { RowSearch, type Search } from './search.js';

export function searchFor(problem: RuledProblem, gap: number, pool: Pool, onChange?: () => void): Search {
  return new (problem.rules.length > 0 ? RuleSearch : RowSearch)(problem, gap, pool, onChange);
}

/** For a large run that is stopped before its search is set up: every available unit, if that is a plan, and no bound. */
export function searchNotBegun({ problem, fixed, rules }: RuledProblem): Search {
  const plan = new Uint8Array(problem.size).map((_, unit) => Number(fixed[unit] !== 0));
  return {
    plan,
    objective: rules.reduce((sum, rule) => sum + rule.charge(plan), objectiveOf(problem, plan)),
    bound: -Infinity,
    reachedGap: false,
    notices: [],
    offer: () => undefined,
    findBest: () => Promise.resolve(),
    diversePlans: () => Promise.resolve([plan]),
    topPlans: () => Promise.resolve({ plans: [plan], proven: false }),
  };
}
