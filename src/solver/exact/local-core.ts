import { FREE } from '../../problem/terms.js';
import { termsOf, type Problem } from '../../problem/problem.js';
import { gather } from '../../base/arrays.js';
import type { Effort } from '../effort.js';
import { renewCuts, roundingCuts } from '../reduce/cuts.js';
import { fixUnits, type Subproblem } from '../reduce/subproblem.js';
import { SimplexSolver } from './node-solvers.js';

/** What is left to decide at one node, as a problem of its own. Its cuts hold only for the plans below that node. */
export interface LocalCore extends Pick<Subproblem, 'problem' | 'units' | 'base'> {
  /** The rows from here on are cuts. */
  readonly firstCut: number;
  /** As they were at the node. */
  readonly flipCosts: Float64Array;
  /** Loaded with the problem. */
  readonly solver: SimplexSolver;
}

/** There is one round of cuts, and one more for each time that the units have shrunk to this share. */
const SHRINKAGE_PER_ROUND = 0.7;
/** They end sooner when one closes less than this share of the node's gap. */
const LEAST_GAIN = 0.02;
/** Values this near to 0 or 1 are whole but for rounding. */
const NEARLY_WHOLE = 1e-7;

/**
 * Folds away the units that are fixed at the node which `parent` has just solved, and cuts off its solution. With fewer
 * units, amounts are capped lower and rounding cuts go deeper. This takes the simplex workspace from `parent`.
 */
export function localCore(parent: SimplexSolver, firstCut: number, cutoff: number, effort: Effort): LocalCore {
  const fixed = new Int8Array(parent.problem.size);
  for (let unit = 0; unit < fixed.length; unit++)
    fixed[unit] = parent.lower[unit] === parent.upper[unit] ? parent.lower[unit] : FREE;
  const { problem: folded, units, rows, base } = fixUnits(parent.problem, fixed);
  effort.add(2e4 + 8 * termsOf(parent.problem));
  const ownFirstCut = rows.reduce((count, row) => count + Number(row < firstCut), 0);
  let problem: Problem = folded;
  let prices = gather(parent.prices, rows);
  let values = gather(parent.values, units);
  let { objective } = parent;
  const flipCosts = gather(parent.reducedCosts, units);
  for (let round = 1; ; round++) {
    const cuts = roundingCuts(problem, snapped(values));
    effort.add(2e4 + 30 * termsOf(problem) + 100 * cuts.reduce((sum, cut) => sum + cut.units.length, 0));
    ({ problem, prices } = renewCuts(problem, ownFirstCut, prices, cuts));
    const solver = new SimplexSolver(problem, prices, flipCosts);
    const goesOn =
      cuts.length > 0 &&
      units.length < SHRINKAGE_PER_ROUND ** round * fixed.length &&
      solver.solve(cutoff, effort) === 'optimal' &&
      solver.objective - objective > LEAST_GAIN * (cutoff - objective);
    if (!goesOn) return { problem, units, base, firstCut: ownFirstCut, flipCosts, solver };
    ({ prices, objective } = solver);
    values = solver.values.slice();
  }
}

function snapped(values: Float64Array): Float64Array {
  for (let unit = 0; unit < values.length; unit++) {
    if (values[unit] < NEARLY_WHOLE) values[unit] = 0;
    else if (values[unit] > 1 - NEARLY_WHOLE) values[unit] = 1;
  }
  return values;
}
