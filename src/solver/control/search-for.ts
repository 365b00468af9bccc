import { objectiveOf } from '../../problem/problem.js';
import type { Pool } from '../threads/pool.js';
import type { RuledProblem } from '../rules/rule-evaluator.js';
import { RuleSearch } from '../rules/rule-search.js';
import { needsPatches } from '../../problem/shape.js';
import { shapeRule } from '../shapes/shape-rule.js';
import { ShapedSearch } from '../shapes/shaped-search.js';
import { RowSearch, type Search } from './search.js';

export function searchFor(problem: RuledProblem, gap: number, pool: Pool, onChange?: () => void): Search {
  const { rules, shape } = problem;
  if (rules.length === 0)
    return shape ? new ShapedSearch(problem, shape, gap, pool, onChange) : new RowSearch(problem, gap, pool, onChange);
  // A search under rules solves many problems, so a shape that the rows state in full is left to the rows.
  const more = shape && needsPatches(shape) ? { rules: [...rules, shapeRule(problem, shape)] } : { shape: undefined };
  return new RuleSearch({ ...problem, ...more }, gap, pool, onChange);
}

/** For a large run that is stopped before its search is set up: every available unit, if that is a plan, and no bound. */
export function searchNotBegun({ problem, fixed, rules, shape }: RuledProblem): Search {
  const all = shape ? [...rules, shapeRule({ problem, fixed }, shape)] : rules;
  const plan = new Uint8Array(problem.size).map((_, unit) => Number(fixed[unit] !== 0));
  return {
    plan,
    objective: all.reduce((sum, rule) => sum + rule.charge(plan), objectiveOf(problem, plan)),
    bound: -Infinity,
    reachedGap: false,
    notices: [],
    offer: () => undefined,
    findBest: () => Promise.resolve(),
    diversePlans: () => Promise.resolve([plan]),
    topPlans: () => Promise.resolve({ plans: [plan], proven: false }),
  };
}
