import { gather, indicesWhere } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { termsOf } from '../../problem/problem.js';
import { relax } from '../bound/relaxation.js';
import type { Effort } from '../effort.js';
import { roundingCuts, withCuts } from '../reduce/cuts.js';
import { fixUnits } from '../reduce/subproblem.js';
import { narrowed, type Core, type Placed } from '../reduce/tighten.js';
import { ascend } from './ascent.js';
import { firstDual, restrictDual, type TreeDual } from './dual.js';
import { proveAndFix } from './proof.js';

/** The problem that the tree bound works on, with its dual. Like a core, it has lost fixed units and gained cuts. */
export interface TreeRoot extends Placed, Pick<Core, 'outsideBound' | 'bound'> {
  readonly dual: TreeDual;
}

/** For cuts, a share this close to 0 or 1 counts as whole. Drawing it from a range gives other cuts each time. */
const NEARLY_WHOLE = [0.01, 0.2] as const;
/** Until this many sweeps are made, the solution moves too much for cuts to be of use. */
const SWEEPS_BEFORE_CUTS = 150;

/**
 * Raises the tree bound on the whole problem, and fixes the units that cannot flip without that bound reaching `cutoff`.
 * It starts from a core, or goes on from an earlier result.
 */
export function raiseRoot(from: Core | TreeRoot, cutoff: number, random: Random, effort: Effort): TreeRoot {
  const root = 'dual' in from ? withFreshCuts(from, random.between(...NEARLY_WHOLE), effort) : rootOf(from, effort);
  const dual = ascend(root.problem, root.dual, random, effort.part(effort.left - 20 * termsOf(root.problem)));
  const proof = proveAndFix(root.problem, dual, cutoff, effort);
  const bound = proof.bound > root.bound ? proof.bound : root.bound;
  if (!proof.fixed || bound >= cutoff) return { ...root, dual, bound };
  const part = fixUnits(root.problem, proof.fixed);
  effort.add(20 * termsOf(root.problem));
  return {
    ...narrowed(root, part),
    outsideBound: Math.min(root.outsideBound, cutoff),
    bound,
    dual: restrictDual(dual, root.problem, part),
  };
}

function rootOf(
  { problem, units, base, firstCut, outsideBound, bound, prices, shares }: Core,
  effort: Effort,
): TreeRoot {
  const relaxation = relax(problem, { tolerance: 1e-3, prices, shares }, effort);
  return { problem, units, base, firstCut, outsideBound, bound, dual: firstDual(problem, relaxation) };
}

/** Drops the cuts that have no price, and adds those that the solution breaks. They give tree rows as targets do. */
function withFreshCuts(root: TreeRoot, margin: number, effort: Effort): TreeRoot {
  const { problem, dual, firstCut } = root;
  if (dual.sweeps < SWEEPS_BEFORE_CUTS) return root;
  const shares = dual.shares.map((share) => (share < margin ? 0 : share > 1 - margin ? 1 : share));
  const dearest = problem.targets.reduce((most, target, row) => Math.max(most, dual.meanPrices[row] * target), 0);
  const kept = indicesWhere(
    problem.targets.length,
    (row) => row < firstCut || dual.prices[row] > 0 || dual.meanPrices[row] * problem.targets[row] > 1e-4 * dearest,
  );
  const cuts = roundingCuts(problem, shares);
  effort.add(10 * termsOf(problem) + 150 * cuts.reduce((sum, cut) => sum + cut.units.length, 0));
  const padded = (prices: Float64Array): Float64Array => {
    const all = new Float64Array(kept.length + cuts.length);
    all.set(gather(prices, kept));
    return all;
  };
  return {
    ...root,
    problem: withCuts(problem, kept, cuts),
    dual: { ...dual, prices: padded(dual.prices), meanPrices: padded(dual.meanPrices) },
  };
}
