import { Heap } from '../../base/heap.js';
import type { Random } from '../../base/random.js';
import { termsOf, type Problem } from '../../problem/problem.js';
import { FREE } from '../../problem/terms.js';
import { WORK } from '../budgets.js';
import type { Effort } from '../effort.js';
import { ROOT, searchTree } from '../exact/tree.js';
import { cutoffFor, type GapTarget } from '../gap.js';
import { roundedPlan } from '../plans/greedy.js';
import { unitWeights } from '../plans/neighbourhoods.js';
import type { Candidate } from '../plans/plan-state.js';
import { fixEssential } from '../reduce/forced.js';
import { excerpt, expand, fixUnits, type Subproblem } from '../reduce/subproblem.js';
import { ascend } from './ascent.js';
import { blendMeans, forEachLink, restrictDual, type TreeDual } from './dual.js';
import { proveAndFix } from './proof.js';

/** A part of the root's plans that is still to be bounded. */
export interface TreeNode {
  /** By unit of the root: 0, 1 or FREE. */
  readonly fixed: Int8Array;
  readonly bound: number;
  /** Where its parent's ascent ended. Without this, it starts from the root's. */
  readonly start?: { readonly fixed: Int8Array; readonly dual: TreeDual };
}

export interface NodesTask {
  readonly problem: Problem;
  readonly dual: TreeDual;
  readonly nodes: readonly TreeNode[];
  readonly gapTarget: GapTarget;
  readonly objective: number;
}

export interface NodesResult {
  readonly open: TreeNode[];
  /** The lowest bound among the parts that were discarded. */
  readonly closedBound: number;
  /** A plan of the root's problem, if one was better than the task's objective. */
  readonly found: Candidate | undefined;
}

/** A node's ascent takes steps as long as the root's did after this many roots. Its solution has to move again. */
const RESTART_ROOTS = 600;
/** Large trees throw the lengths about more, so it is at least this many for each unit of a typical tree. */
const RESTART_ROOTS_PER_UNIT = 9;
/** The shares of the inherited means that are tried in turn, while the bound rises. */
const INHERITED_SHARES = [0, 0.3, 0.6, 0.85];
/** In choosing a unit to branch on, this share of its weight counts beside its links. */
const OWN_RESISTANCE = 0.02;
/** Exact branching takes over a node with no more terms than this. */
const MOST_EXACT_TERMS = 1500;

/** Branch and bound with the tree bound at every node, the lowest bound first. */
export function branchOnNodes(task: NodesTask, random: Random, effort: Effort): NodesResult {
  const waiting = new Heap<TreeNode>();
  for (const node of task.nodes) waiting.push(node, node.bound);
  let { objective } = task;
  let found: Candidate | undefined;
  let closedBound = Infinity;
  while (waiting.size > 0 && !effort.exhausted) {
    const node = waiting.pop();
    const cutoff = cutoffFor(task.gapTarget, objective);
    if (node.bound >= cutoff) {
      closedBound = Math.min(closedBound, node.bound);
      continue;
    }
    const part = fixUnits(task.problem, node.fixed);
    const solved = solveNode({ ...task, objective }, node, part, random, effort);
    closedBound = Math.min(closedBound, solved.closedBound);
    for (const child of solved.open) waiting.push(child, child.bound);
    if (solved.found && solved.found.objective < objective) {
      ({ objective } = solved.found);
      found = { plan: expand(part, solved.found.plan), objective };
    }
  }
  return { open: waiting.items, closedBound, found };
}

/** The plan that it finds is of the node's own problem. */
function solveNode(task: NodesTask, node: TreeNode, part: Subproblem, random: Random, effort: Effort): NodesResult {
  const { problem } = part;
  const { gapTarget, objective } = task;
  const cutoff = cutoffFor(gapTarget, objective);
  const inherited = startingDual(task, node, part);
  const roots = Math.max(RESTART_ROOTS, Math.min(task.dual.roots, RESTART_ROOTS_PER_UNIT * inherited.treeSize));
  const start = { ...inherited, roots, sweeps: 0 };
  effort.add(40 * termsOf(task.problem));
  let best: Candidate | undefined;
  if (problem.size === 0 || termsOf(problem) <= MOST_EXACT_TERMS) {
    const ranked = [{ objective, print: NaN }];
    const exact = searchTree(
      {
        problem,
        prices: start.meanPrices,
        gapTarget,
        places: 1,
        ranked,
        nodes: [ROOT],
        aim: 'proof',
        method: 'simplex',
      },
      effort.part(WORK.treeNode(MOST_EXACT_TERMS)),
    );
    [best] = exact.found;
    if (exact.open.length === 0) return { open: [], closedBound: exact.closedBound, found: best };
    if (problem.size === 0) return { open: [node], closedBound: Infinity, found: best };
  }
  const fresh = ascend(problem, start, random, effort.part(WORK.treeNode(termsOf(problem))));
  const dual = bestBlend(problem, fresh, inherited, effort);
  const proof = proveAndFix(problem, dual, cutoff, effort);
  const bound = proof.bound > node.bound ? proof.bound : node.bound;
  if (bound >= cutoff) return { open: [], closedBound: bound, found: best };

  const fixed = node.fixed.slice();
  proof.fixed?.forEach((value, unit) => (fixed[part.units[unit]] = value));
  const unit = branchingUnit(problem, dual, proof.fixed);
  const open = (unit < 0 ? [FREE] : [0, 1]).map((side) => {
    const child = fixed.slice();
    if (side !== FREE) child[part.units[unit]] = side;
    fixEssential(task.problem, child);
    return { fixed: child, bound, start: { fixed: node.fixed, dual } };
  });
  const found = best ?? roundedPlan(problem, dual, 0.5, effort);
  return { open, closedBound: proof.fixed ? cutoff : Infinity, found };
}

/** A node's own means are rough, and those that it inherits are steady but out of date. A blend often proves more than both. */
function bestBlend(problem: Problem, fresh: TreeDual, inherited: TreeDual, effort: Effort): TreeDual {
  let best = { dual: fresh, bound: -Infinity };
  for (const weight of INHERITED_SHARES) {
    const dual = blendMeans(fresh, inherited, weight);
    const { bound } = proveAndFix(problem, dual, -Infinity, effort);
    if (!(bound > best.bound)) break;
    best = { dual, bound };
  }
  return best.dual;
}

function startingDual({ problem, dual }: NodesTask, { start }: TreeNode, part: Subproblem): TreeDual {
  if (!start) return restrictDual(dual, problem, part);
  const parent = fixUnits(problem, start.fixed);
  return restrictDual(start.dual, parent.problem, {
    units: placesIn(parent.units, part.units),
    rows: placesIn(parent.rows, part.rows),
    base: excerpt(parent, part.base),
  });
}

/** Both lists ascend. */
function placesIn(all: Int32Array, some: Int32Array): Int32Array {
  let place = 0;
  return some.map((value) => {
    while (place < all.length - 1 && all[place] < value) place++;
    return place;
  });
}

/**
 * The unit that costs most to push both to 0 and to 1. Its links resist that, except as far as their lengths already
 * allow for it. -1 if all units are fixed.
 */
export function branchingUnit(problem: Problem, { shares, lengths, meanPrices }: TreeDual, fixed?: Int8Array): number {
  const { heads, weights, reverse } = problem.arcs;
  const down = unitWeights(problem, meanPrices).map((weight) => OWN_RESISTANCE * weight);
  const up = down.slice();
  forEachLink(problem, (link, unit, arc) => {
    const weight = (weights[arc] + weights[reverse[arc]]) / 2;
    const head = heads[arc];
    down[unit] += weight * Math.max(0, shares[head] - lengths[link]);
    down[head] += weight * Math.max(0, shares[unit] - lengths[link]);
    up[unit] += weight * Math.max(0, 1 - shares[head] - lengths[link]);
    up[head] += weight * Math.max(0, 1 - shares[unit] - lengths[link]);
  });
  let [best, most] = [-1, -Infinity];
  for (let unit = 0; unit < problem.size; unit++) {
    const score = down[unit] * up[unit] * (shares[unit] * (1 - shares[unit]) + 1e-12) ** 0.25 || 0;
    if (score > most && (fixed?.[unit] ?? FREE) === FREE) [best, most] = [unit, score];
  }
  return best;
}
