import type { Sparse } from '../../base/sparse.js';
import type { Problem } from '../../problem/problem.js';
import type { Ranges } from '../../problem/ranges.js';
import { roundingShare } from '../bound/linear-program.js';
import { loadFrom, scaledModel, type HighsReport } from './highs.js';

/** Minimise offset + colCost·v, with matrix·v ≥ rowLower and v between colLower and colUpper. */
interface Program extends Record<'colCost' | 'colLower' | 'colUpper' | 'rowLower', Float64Array> {
  readonly offset: number;
  readonly matrix: Sparse;
}

/** HiGHS's tolerances are absolute, so a typical cost is brought to 1, as far as the largest stays below this. */
const LARGEST_COST = 1e9;
/** HiGHS shows that it is alive after this many pivots. */
const PIVOTS_PER_REPORT = 500;

/** Solves a problem's linear program with each unit in its range. The bound is worked out here, from HiGHS's prices. */
export async function runHighsOnFractions(
  wasmBinary: Uint8Array,
  problem: Problem,
  { lower, upper }: Ranges,
  report: (report: HighsReport) => void,
): Promise<void> {
  const highs = await loadFrom(wasmBinary);
  const scale = scaleFor(problem);
  const { data } = scaledModel(problem, scale, undefined);
  const program = { ...data, integrality: undefined } as typeof data & Program;
  program.colLower.set(lower);
  program.colUpper.set(upper);
  const model = highs.createModel(program);
  model.options.set({ output_flag: false, primal_feasibility_tolerance: 1e-9, dual_feasibility_tolerance: 1e-9 });
  let pivots = 0;
  const { modelStatus } = model.run({
    [highs.constants.callbackType.simplexInterrupt]() {
      if (++pivots % PIVOTS_PER_REPORT === 0) report({ work: pivots * 1e6, bound: -Infinity });
    },
  });
  const end = { work: pivots * 1e6, finished: true };
  const { optimal, infeasible, unboundedOrInfeasible } = highs.constants.modelStatus;
  // Every column has two limits, so nothing is unbounded.
  if (modelStatus === infeasible || modelStatus === unboundedOrInfeasible) return report({ ...end, bound: Infinity });
  if (modelStatus !== optimal) return report({ ...end, bound: -Infinity });
  const { colValue, rowDual } = model.getSolution();
  report({ ...end, bound: boundAt(program, rowDual) / scale, fractions: colValue.slice(0, problem.size) });
}

function scaleFor({ costIn, costOut, arcs }: Problem): number {
  const costs = costIn.map((cost, unit) => Math.abs(cost - costOut[unit]));
  const sizes = Float64Array.from([...costs, ...arcs.weights].filter(Boolean)).sort();
  const typical = Math.max(sizes.at(sizes.length >> 1) ?? 1, (sizes.at(-1) ?? 0) / LARGEST_COST);
  return 2 ** -Math.round(Math.log2(typical));
}

/** Σ price·target, plus each column at the cheaper end of its range, less what rounding could add. Valid for any prices ≥ 0. */
function boundAt({ offset, colCost, colLower, colUpper, rowLower, matrix }: Program, prices: Float64Array): number {
  const reducedCosts = colCost.slice();
  const sizes = colCost.map(Math.abs);
  let bound = offset;
  let magnitude = Math.abs(offset);
  prices.forEach((price, row) => {
    if (price <= 0) return;
    bound += price * rowLower[row];
    magnitude += Math.abs(price * rowLower[row]);
    for (let at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
      reducedCosts[matrix.indices[at]] -= price * matrix.values[at];
      sizes[matrix.indices[at]] += Math.abs(price * matrix.values[at]);
    }
  });
  const share = roundingShare(colCost.length + prices.length);
  reducedCosts.forEach((cost, column) => {
    const least = cost - share * sizes[column];
    const term = least * (least < 0 ? colUpper : colLower)[column];
    bound += term;
    magnitude += Math.abs(term);
  });
  return bound - share * magnitude;
}
