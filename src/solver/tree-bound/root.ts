import { indicesWhere } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { makeProblem, termsOf } from '../../problem/problem.js';
import { relax } from '../bound/relaxation.js';
import type { Effort } from '../effort.js';
import { roundingCuts } from '../reduce/cuts.js';
import { fixUnits } from '../reduce/subproblem.js';
import { narrowed, type Core, type Placed } from '../reduce/tighten.js';
import { ascend } from './ascent.js';
import { firstLevel, liftDual, nextLevel, type BlockLevel } from './blocks.js';
import { dualWithCuts, firstDual, restrictDual, type TreeDual } from './dual.js';
import { proveAndFix, reprice, validPrices, withCutFlows } from './proof.js';

/** The problem that the tree bound works on, with its dual. Like a core, it has lost fixed units and gained cuts. */
export interface TreeRoot extends Placed, Pick<Core, 'outsideBound' | 'bound'> {
  readonly dual: TreeDual;
  /** Present while the ascent is on blocks. The dual is then lifted from theirs. */
  readonly coarse?: Coarse;
}

interface Coarse {
  readonly level: BlockLevel;
  readonly plainPrices: Float64Array;
  /** By row: what the last repricing added to the lifted price. Single units meet a target at other prices than blocks. */
  readonly corrections: Float64Array;
  /** The work on blocks since then. */
  readonly work: number;
}

/** For each term: the most work that repricing takes, and the work on blocks between one time and the next. */
const REPRICING = 2000;
const BETWEEN_REPRICINGS = 8000;
/** For cuts, a share this close to 0 or 1 counts as whole. Drawing it from a range gives other cuts each time. */
const NEARLY_WHOLE = [0.01, 0.2] as const;
/** Until this many sweeps are made, the solution moves too much for cuts to be of use. */
const SWEEPS_BEFORE_CUTS = 150;

/**
 * Raises the tree bound on the whole problem, and fixes the units that cannot flip without that bound reaching `cutoff`.
 * It starts from a core, or goes on from an earlier result.
 */
export function raiseRoot(from: Core | TreeRoot, cutoff: number, random: Random, effort: Effort): TreeRoot {
  const coarse = coarseOf(from, effort);
  if (coarse) return raiseOnBlocks(from, coarse, random, effort);
  const root =
    'dual' in from
      ? withFreshCuts(onSingleUnits(from, effort), random.between(...NEARLY_WHOLE), effort)
      : rootOf(from, effort);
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

function coarseOf(from: Core | TreeRoot, effort: Effort): Coarse | undefined {
  if (!('dual' in from)) {
    const level = firstLevel(from, effort);
    return level && { level, plainPrices: from.prices, corrections: new Float64Array(from.prices.length), work: 0 };
  }
  const level = from.coarse && nextLevel(from.problem, from.coarse.level, from.dual, effort);
  return level && { ...from.coarse, level: { ...level, problem: makeProblem(level.problem) } };
}

/** No units are fixed and no cuts are added here, since the blocks and their uses belong to the problem as it is. */
function raiseOnBlocks(from: Core | TreeRoot, start: Coarse, random: Random, effort: Effort): TreeRoot {
  const { problem, units, base, firstCut, outsideBound, bound } = from;
  const terms = termsOf(problem);
  // Even a small task, which setting up and proving would fill, must gain something.
  const ascent = effort.part(Math.max(effort.limit / 2, effort.left - 100 * terms));
  const level = { ...start.level, dual: ascend(start.level.problem, start.level.dual, random, ascent) };
  if (effort.stopped && 'dual' in from) return from;
  const lifted = liftDual(problem, level, start.plainPrices, effort);
  const prices = validPrices(
    problem,
    lifted.prices.map((price, row) => price + start.corrections[row]),
  );
  const dual = { ...lifted, prices, meanPrices: prices };
  const work = start.work + ascent.spent;
  const best = work < BETWEEN_REPRICINGS * terms ? undefined : reprice(problem, dual, effort.part(REPRICING * terms));
  const corrections = best?.prices.map((price, row) => price - lifted.prices[row]) ?? start.corrections;
  const proven = (best ?? proveAndFix(problem, dual, -Infinity, effort)).bound;
  const coarse = { ...start, level, corrections, work: best ? 0 : work };
  return { problem, units, base, firstCut, outsideBound, bound: proven > bound ? proven : bound, dual, coarse };
}

/** A lifted dual has no flows, and without them the first sweeps would undo most of what the blocks have gained. */
function onSingleUnits({ coarse, ...root }: TreeRoot, effort: Effort): TreeRoot {
  return coarse ? { ...root, dual: withCutFlows(root.problem, root.dual, effort) } : root;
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
  return { ...root, ...dualWithCuts(problem, dual, kept, cuts) };
}
