import { indicesWhere } from '../../../base/arrays.js';
import type { Random } from '../../../base/random.js';
import { byRowOf, termsOf, type Problem } from '../../../problem/problem.js';
import { relax } from '../../bound/relaxation.js';
import { WORK } from '../../budgets.js';
import type { Effort } from '../../effort.js';
import { unitWeights } from '../../plans/neighbourhoods.js';
import { withCuts, type Cut } from '../../reduce/cuts.js';
import { fixUnits, type Subproblem } from '../../reduce/subproblem.js';
import { ascend } from '../../tree-bound/ascent.js';
import { dualWithCuts, firstDual, type TreeDual } from '../../tree-bound/dual.js';
import { proveAndFix } from '../../tree-bound/proof.js';
import type { Layout } from '../layout.js';
import type { ShapeGuide } from '../plans/anneal.js';
import { fixEssential } from '../../reduce/forced.js';
import { FREE, withTerms } from '../../../problem/terms.js';
import { ShapeCuts, sharesInLayout } from './shape-cuts.js';

/** A layout's free columns, with the cuts that are in use and the dual that prices them. */
export interface ShapeRoot extends Subproblem {
  /** The rows from here on are cuts. `rows` tells what the earlier ones are in the layout. */
  readonly firstCut: number;
  readonly dual: TreeDual;
  readonly bound: number;
}

/** A cut is dropped when its mean price has faded to this share of a unit's mean weight. */
const FADED = 1e-3;

/** A cut that is passed by less than this share is kept even without a price, since its tree rows may have one. */
const NEARLY_TIGHT = 1.5;

/** The plain relaxation, with no cuts yet. */
export function firstShapeRoot(layout: Layout, effort: Effort): ShapeRoot {
  const { planSize, unitOf } = layout;
  const rows = Array.from(unitOf.subarray(planSize), (unit, at) => ({
    units: [unit, planSize + at],
    values: [1, -1],
    target: 0,
  }));
  const stated = withTerms(layout, [{ rows }]);
  fixEssential(stated.problem, stated.fixed);
  const part = fixUnits(stated.problem, stated.fixed);
  const { problem } = part;
  effort.add(40 * termsOf(problem));
  // A row for each member would be far too many for the simplex method. Those start without a price.
  const few = indicesWhere(part.rows.length, (at) => part.rows[at] < layout.problem.targets.length);
  const relaxation = relax(
    withCuts(problem, few, []),
    { tolerance: 1e-4 },
    effort.part(WORK.relaxation(termsOf(problem))),
  );
  const prices = new Float64Array(part.rows.length);
  prices.set(relaxation.prices);
  const all = sharesInLayout(part, relaxation.shares);
  const shares = Float64Array.from(part.units, (column) => all[unitOf[column]]);
  const leastWeight = typicalWeight(unitWeights(problem, prices), shares);
  const dual = { ...firstDual(problem, { ...relaxation, prices, shares }), leastWeight };
  return { ...part, firstCut: prices.length, dual, bound: relaxation.bound };
}

/** Adds broken cuts and raises the dual, in turn. The ascent brings its own tree rows, and makes them from the cuts too. */
export function raiseShapeRoot(layout: Layout, root: ShapeRoot, random: Random, effort: Effort): ShapeRoot {
  const cuts = new ShapeCuts(layout, root, random);
  let { problem, dual, bound } = root;
  while (!effort.exhausted) {
    const terms = termsOf(problem);
    const found = cuts.brokenBy(dual.shares, effort.part(WORK.shapeCuts(terms)));
    ({ problem, dual } = renewed({ ...root, problem, dual }, found));
    effort.add(20 * terms);
    dual = ascend(problem, dual, random, effort.part(WORK.shapeAscent(terms)));
    const proven = proveAndFix(problem, dual, -Infinity, effort).bound;
    if (proven > bound) bound = proven;
  }
  return { ...root, problem, dual, bound };
}

export function guideOf(layout: Layout, root: ShapeRoot): ShapeGuide {
  const prices = new Float64Array(layout.problem.targets.length);
  root.rows.forEach((row, at) => row < prices.length && (prices[row] = root.dual.meanPrices[at]));
  const shares = sharesInLayout(root, root.dual.shares);
  const free = unitWeights(layout.problem, prices).map((weight, column) =>
    layout.fixed[column] === FREE ? weight : 0,
  );
  return { layout, prices, shares, weight: typicalWeight(free, shares) };
}

function renewed({ problem, dual, firstCut }: ShapeRoot, cuts: readonly Cut[]): { problem: Problem; dual: TreeDual } {
  const { starts, indices, values } = byRowOf(problem);
  const isNearlyTight = (row: number): boolean => {
    let held = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) held += values[at] * dual.shares[indices[at]];
    return problem.targets[row] > 0 && held < (1 + NEARLY_TIGHT) * problem.targets[row];
  };
  const isPriced = (row: number): boolean =>
    dual.prices[row] > 0 || dual.meanPrices[row] > FADED * (dual.leastWeight ?? 0);
  const kept = indicesWhere(
    problem.targets.length,
    (row) => row < firstCut || isPriced(row) || (problem.arcs.heads.length > 0 && isNearlyTight(row)),
  );
  return dualWithCuts(problem, dual, kept, cuts);
}

/** The mean over the selected shares, or else over all. */
function typicalWeight(weights: Float64Array, shares: Float64Array): number {
  const mean = (by: (unit: number) => number): number =>
    weights.reduce((sum, weight, unit) => sum + weight * by(unit), 0) /
    weights.reduce((sum, weight, unit) => sum + Math.sign(weight) * by(unit), 0);
  return mean((unit) => shares[unit]) || mean(() => 1) || 1;
}
