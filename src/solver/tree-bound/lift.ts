/**
 * Turns a sum of tree rows on blocks of units into a row that every plan of single units keeps.
 *
 * Take any plan x, and let m be the selected share of each block. Draw one level between 0 and 1, and let X be 1 for the
 * blocks whose m is above it. On average, X is m, and a link between blocks has y = |m − m'|. X may miss a target, but each
 * tree row holds for it once the amounts are put right:
 *
 * - A far block counts what its selected units hold, in place of its whole amount times X.
 * - Any other block in the row also counts its selected units when X is 0, which on average is amount·x·(1 − m).
 *
 * Both |m − m'| and x·(1 − m) = (|x − m| + x − m) ÷ 2 are then bounded by the links between single units.
 */
import { byRowOf, termsOf, type Problem } from '../../problem/problem.js';
import { roundingShare } from '../bound/linear-program.js';
import type { Partition } from '../reduce/contract.js';
import { forEachLink, NO_USES, reservedShares, type SummedRow, type TreeDual } from './dual.js';
import { followRoute, type BlockRoutes, type Routes } from './routes.js';

/** A problem with its units merged into linked blocks. */
export interface Blocks extends Partition, BlockRoutes {
  readonly problem: Problem;
}

/** The mean sum of a dual on blocks, as a row for single units, times a factor of at most 1. */
export function liftRow(problem: Problem, blocks: Blocks, dual: TreeDual, factor: number): SummedRow {
  const { meanSum: row } = dual;
  const { count, groupOf, problem: merged } = blocks;
  const { far, near } = pricedAmounts(problem, blocks, row);
  const [sizes, nearInBlock, even] = [new Float64Array(count), new Float64Array(count), row.unitValues.slice()];
  const unitValues = far.map((amount, unit) => amount + near[unit] / 2);
  groupOf.forEach((block, unit) => {
    sizes[block]++;
    nearInBlock[block] += near[unit];
    even[block] -= unitValues[unit];
  });
  groupOf.forEach((block, unit) => (unitValues[unit] += even[block] / sizes[block]));

  const linkValues = new Float64Array(problem.arcs.heads.length / 2);
  let { target } = row;
  const follow = (routes: Routes, route: number, value: number): void => {
    if (value === 0) return;
    target -= value * routes.leaks[route];
    followRoute(routes, route, (link, flow) => (linkValues[link] += value * flow));
  };
  const reserved = reservedShares(merged);
  forEachLink(merged, (link, block, arc) => {
    const { heads, reverse } = merged.arcs;
    const room = nearInBlock[block] * reserved[arc] + nearInBlock[heads[arc]] * reserved[reverse[arc]];
    follow(blocks.between, link, Math.max(0, row.linkValues[link] - room));
  });
  near.forEach((amount, unit) => follow(blocks.inside, unit, amount / 2));

  const magnitude = linkValues.reduce((sum, value) => sum + value, 4 * row.magnitude + Math.abs(target));
  // The uses were rounded at each root and a few times in each sweep, and the sums above at most once for each term.
  const rounding = magnitude * roundingShare(dual.roots + 8 * dual.sweeps + termsOf(problem));
  const scaled = (value: number): number => factor * value;
  return {
    unitValues: unitValues.map(scaled),
    linkValues: linkValues.map(scaled),
    target: scaled(target - rounding),
    magnitude,
    uses: NO_USES,
  };
}

/** By unit: its amounts, each times the prices of the rows in which its block was far, and near. */
function pricedAmounts(problem: Problem, blocks: Blocks, { uses }: SummedRow): Record<'far' | 'near', Float64Array> {
  const [far, near] = [new Float64Array(problem.size), new Float64Array(problem.size)];
  const [fine, merged] = [byRowOf(problem), byRowOf(blocks.problem)];
  const entryOf = new Int32Array(blocks.count);
  for (let row = 0; row < problem.targets.length; row++) {
    for (let at = merged.starts[row]; at < merged.starts[row + 1]; at++) entryOf[merged.indices[at]] = at;
    for (let at = fine.starts[row]; at < fine.starts[row + 1]; at++) {
      const unit = fine.indices[at];
      const entry = entryOf[blocks.groupOf[unit]];
      // A block has no entry if its amounts cancel.
      if (entry < merged.starts[row] || merged.indices[entry] !== blocks.groupOf[unit]) continue;
      far[unit] += uses[2 * entry] * fine.values[at];
      near[unit] += uses[2 * entry + 1] * fine.values[at];
    }
  }
  return { far, near };
}
