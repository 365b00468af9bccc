import { indicesWhere } from '../../../base/arrays.js';
import { byRowOf, termsOf, type Problem } from '../../../problem/problem.js';
import { withTerms, type Row } from '../../../problem/terms.js';
import { roundingShare } from '../../bound/linear-program.js';
import type { Layout } from '../layout.js';

/**
 * Separator cuts are strong only where a patch has needs, and soft rows and rewards are none. But a plan that beats
 * `objective` must hold most of each steep soft row, and must earn enough in all. This gives the layout those needs, so its
 * bounds hold only for such plans. Undefined if there are none.
 */
export function withImpliedNeeds(layout: Layout, objective: number): Layout | undefined {
  const { problem, units, layers } = layout;
  if (!layout.contiguous || objective === Infinity) return undefined;
  const rounding = roundingOf(problem, objective);
  const rows = [...eachSoftRow(problem, objective, rounding), earnings(problem, objective, rounding)].filter(
    (row) => row.target > 0 && Array.from(row.units).every((unit, at) => unit < units && row.values[at] > 0),
  );
  if (rows.length === 0) return undefined;
  const needs = Int32Array.from([...layers[0].needs, ...rows.map((_, at) => problem.targets.length + at)]);
  return { ...layout, ...withTerms(layout, [{ rows }]), layers: layers.with(0, { ...layers[0], needs }) };
}

/** No one row's penalty can pass the objective less the least that the other terms can be. */
function eachSoftRow(problem: Problem, objective: number, rounding: number): Row[] {
  const { starts, indices, values } = byRowOf(problem);
  const { costIn, costOut, constant, penalties, targets } = problem;
  const least = costIn.reduce((sum, cost, unit) => sum + Math.min(cost, costOut[unit]), constant);
  const room = objective - least + rounding;
  return Array.from(
    indicesWhere(targets.length, (row) => penalties[row] < Infinity),
    (row) => ({
      units: indices.subarray(starts[row], starts[row + 1]),
      values: values.subarray(starts[row], starts[row + 1]),
      target: targets[row] - room / penalties[row],
    }),
  );
}

/** A unit earns at most its amounts at the soft rows' penalties, less its cost. Links only ever charge. */
function earnings(problem: Problem, objective: number, rounding: number): Row {
  const { costIn, costOut, constant, penalties, targets, byUnit } = problem;
  const price = (row: number): number => (penalties[row] < Infinity ? penalties[row] : 0);
  const earned = costIn.map((cost, unit) => {
    let total = costOut[unit] - cost;
    for (let at = byUnit.starts[unit]; at < byUnit.starts[unit + 1]; at++)
      total += price(byUnit.indices[at]) * byUnit.values[at];
    return total;
  });
  const ofNothing = targets.reduce(
    (sum, target, row) => sum + price(row) * target,
    costOut.reduce((sum, cost) => sum + cost, constant),
  );
  const units = indicesWhere(earned.length, (unit) => earned[unit] > 0);
  const values = Float64Array.from(units, (unit) => earned[unit]);
  return { units, values, target: ofNothing - objective - rounding };
}

/** The most that rounding can move a sum of the objective's terms. */
function roundingOf(problem: Problem, objective: number): number {
  const { costIn, costOut, constant, penalties, targets, byUnit } = problem;
  const size = (row: number, amount: number): number =>
    penalties[row] < Infinity ? penalties[row] * Math.abs(amount) : 0;
  let total = Math.abs(objective) + Math.abs(constant);
  for (let unit = 0; unit < problem.size; unit++) total += Math.abs(costIn[unit]) + Math.abs(costOut[unit]);
  for (let row = 0; row < targets.length; row++) total += size(row, targets[row]);
  for (let at = 0; at < byUnit.starts[problem.size]; at++) total += size(byUnit.indices[at], byUnit.values[at]);
  return total * roundingShare(termsOf(problem));
}
