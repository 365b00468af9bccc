import { indicesWhere } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { makeProblem, termsOf, type Problem } from '../../problem/problem.js';
import { WORK } from '../budgets.js';
import type { Effort } from '../effort.js';
import { contract, type Partition } from '../reduce/contract.js';
import { anneal, cool } from './anneal.js';
import type { Candidate } from './plan-state.js';
import { typicalWeight } from './search-step.js';

/** One pass from merged units down to single ones. */
export interface Cycle {
  readonly start: Uint8Array;
  /** By unit: only units with the same label are merged. */
  readonly labels: Uint8Array;
  /** Merging goes on until no more groups than this are left. */
  readonly groups: number;
  /** The first temperature, as a share of what a selected group typically weighs. */
  readonly hot: number;
}

/** The same share on the way down, which only smooths the edges, and on the single units at the end. */
const SMOOTHING = 0.14;
const FINISHING = 0.17;
/** Merging ends when a step leaves more than this share of the groups, as where few of them are linked. */
const LEAST_SHRINKAGE = 0.9;
/** A shortfall among merged units costs this many times its price. Finer levels can make it up for about that. */
const COARSE_PENALTY = 3;

interface Level {
  readonly problem: Problem;
  /** How the units of the level below were merged into these. */
  readonly partition?: Partition;
}

/**
 * Anneals merged units first, and then ever finer ones. Flipping a merged unit moves a whole stretch of edge, or makes or
 * removes a patch, which single flips can only do at a temperature that melts the plan. The result may be worse than the start.
 */
export function annealByLevels(
  problem: Problem,
  prices: Float64Array,
  cycle: Cycle,
  random: Random,
  effort: Effort,
): Candidate {
  const soft = softened(problem, prices, () => COARSE_PENALTY);
  const { levels, plan: coarsest } = mergeUnits(soft, cycle, random, effort);
  let plan = coarsest;
  for (let depth = levels.length - 1; depth > 0; depth--) {
    const { problem: merged, partition } = levels[depth];
    const first = depth === levels.length - 1;
    const hot = (first ? cycle.hot : SMOOTHING) * typicalWeight({ problem: merged, prices }, plan);
    const work = (first ? WORK.coarsestAnneal : WORK.levelAnneal)(termsOf(merged));
    const cooled = cool(merged, plan, prices, { hot, cold: hot / (first ? 5 : 3), work }, random, effort).plan;
    plan = partition ? spreadOut(cooled, partition) : cooled;
  }
  const merged = levels.length > 1;
  const hot = (merged ? FINISHING : cycle.hot) * typicalWeight({ problem, prices }, plan);
  const work = (merged ? WORK.finestAnneal : WORK.shortAnneal)(termsOf(problem));
  return anneal(problem, plan, prices, { hot, cold: hot / (merged ? 8 : 15), work }, random, effort);
}

/** The problem in which a row may fall short at `factor` times its price. A row without a price gets a part of the mean. */
export function softened(problem: Problem, prices: Float64Array, factor: (row: number) => number): Problem {
  const { targets, penalties } = problem;
  const mean = targets.reduce((sum, target, row) => sum + Math.abs(target * prices[row]), 0) / targets.length;
  const soft = penalties.map((penalty, row) =>
    Math.min(penalty, factor(row) * (prices[row] + (0.3 * mean) / Math.abs(targets[row])) || Infinity),
  );
  return makeProblem({ ...problem, penalties: soft });
}

/** Each level has about a quarter of the units of the one below. Also gives the start as a plan of the last level. */
function mergeUnits(
  problem: Problem,
  cycle: Cycle,
  random: Random,
  effort: Effort,
): { levels: Level[]; plan: Uint8Array } {
  const levels: Level[] = [{ problem }];
  let { start: plan, labels } = cycle;
  let sizes = new Int32Array(problem.size).fill(1);
  for (let finer = problem; finer.size > cycle.groups;) {
    const partition = clusters(finer, labels, sizes, finer.size > 3 * cycle.groups ? 4 : 2, random);
    effort.add(50 * finer.size + 10 * finer.arcs.heads.length);
    if (partition.count > LEAST_SHRINKAGE * finer.size) break;
    effort.add(5 * termsOf(finer));
    const merged = {
      plan: new Uint8Array(partition.count),
      labels: new Uint8Array(partition.count),
      sizes: new Int32Array(partition.count),
    };
    for (let unit = 0; unit < finer.size; unit++) {
      const group = partition.groupOf[unit];
      merged.plan[group] = plan[unit];
      merged.labels[group] = labels[unit];
      merged.sizes[group] += sizes[unit];
    }
    ({ plan, labels, sizes } = merged);
    finer = contract(finer, partition);
    levels.push({ problem: finer, partition });
  }
  return { levels, plan };
}

/** Groups of up to `most` linked units. Each grows from a random unit, by the small neighbour that is most strongly tied to it. */
function clusters(
  { size, arcs }: Problem,
  labels: Uint8Array,
  sizes: Int32Array,
  most: number,
  random: Random,
): Partition {
  const { starts, heads, weights, reverse } = arcs;
  const groupOf = new Int32Array(size).fill(-1);
  const seeds = indicesWhere(size, () => true);
  const ties = new Float64Array(size);
  const near = new Int32Array(size);
  let count = 0;
  for (let left = size; left > 0; left--) {
    const drawn = random.below(left);
    let unit = seeds[drawn];
    seeds[drawn] = seeds[left - 1];
    if (groupOf[unit] >= 0) continue;
    let nearCount = 0;
    for (let members = 1; unit >= 0; members++) {
      groupOf[unit] = count;
      if (members === most) break;
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
        const head = heads[arc];
        if (groupOf[head] >= 0 || labels[head] !== labels[unit]) continue;
        if (ties[head] === 0) near[nearCount++] = head;
        ties[head] += (weights[arc] + weights[reverse[arc]]) * (1 + 0.15 * random.next());
      }
      unit = -1;
      for (let at = 0, best = 0; at < nearCount; at++) {
        const rating = (ties[near[at]] * ties[near[at]]) / sizes[near[at]];
        if (groupOf[near[at]] >= 0 || rating <= best) continue;
        unit = near[at];
        best = rating;
      }
    }
    for (let at = 0; at < nearCount; at++) ties[near[at]] = 0;
    count++;
  }
  return { count, groupOf };
}

export function spreadOut(plan: Uint8Array, { groupOf }: Partition): Uint8Array {
  const finer = new Uint8Array(groupOf.length);
  for (let unit = 0; unit < finer.length; unit++) finer[unit] = plan[groupOf[unit]];
  return finer;
}
