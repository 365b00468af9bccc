import { ceilingOf, type Problem } from '../../problem/problem.js';
import { SimplexSolver } from '../exact/node-solvers.js';
import type { Effort } from '../effort.js';
import type { Guide } from './neighbourhoods.js';

/** Later steps gain next to nothing. */
const MOST_STEPS = 100;

/**
 * Decides the fractional units that would cost most to round, one by one, each the way that raises the relaxation less.
 * What is still fractional after that can be rounded at little loss.
 */
export function dive(problem: Problem, start: Float64Array, effort: Effort): Guide & { shares: Float64Array } {
  const solver = new SimplexSolver(problem, start);
  const ceiling = ceilingOf(problem);
  const valueAt = (unit: number, side: number): number => {
    solver.setLimits(unit, side, side);
    return solver.solve(ceiling, effort) === 'optimal' ? solver.objective : Infinity;
  };
  solver.solve(ceiling, effort);
  for (let step = 0; step < MOST_STEPS && !effort.exhausted; step++) {
    const unit = dearestToRound(problem, solver.values, solver.prices);
    if (unit < 0) break;
    if (valueAt(unit, 0) < valueAt(unit, 1)) valueAt(unit, 0);
    effort.add(5 * problem.size);
  }
  const { values, lower, upper, prices } = solver;
  const flipCosts = solver
    .prove(ceiling, effort)
    .flipCosts.map((cost, unit) => (lower[unit] === upper[unit] ? (1 - 2 * lower[unit]) * Math.abs(cost) : cost));
  return { shares: values.slice(), prices, flipCosts };
}

/** A row that is tight pays for rounding either way, and large amounts pay most. -1 if nothing is fractional. */
function dearestToRound({ byUnit, penalties }: Problem, values: Float64Array, prices: Float64Array): number {
  let dearest = -1;
  let most = 0;
  for (let unit = 0; unit < values.length; unit++) {
    const doubt = values[unit] * (1 - values[unit]);
    if (doubt < 1e-6) continue;
    let squares = 0;
    for (let at = byUnit.starts[unit]; at < byUnit.starts[unit + 1]; at++) {
      const row = byUnit.indices[at];
      if (byUnit.values[at] > 0 && prices[row] < penalties[row]) squares += (prices[row] * byUnit.values[at]) ** 2;
    }
    if (doubt * Math.sqrt(squares) > most) [dearest, most] = [unit, doubt * Math.sqrt(squares)];
  }
  return dearest;
}
