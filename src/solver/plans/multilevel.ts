import { indicesWhere } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { makeProblem, termsOf, type Problem, type Rows } from '../../problem/problem.js';
import { WORK } from '../budgets.js';
import type { Effort } from '../effort.js';
import { contract, type Partition } from '../reduce/contract.js';
import { anneal, cool, type Schedule } from './anneal.js';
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

type Graph = Pick<Problem, 'size' | 'arcs'>;

/** What a cycle needs of the kind of problem that it works on. */
export interface Mergeable<Model extends Graph> {
  termsOf(model: Model): number;
  merge(model: Model, partition: Partition): Model;
  typicalWeight(model: Model, plan: Uint8Array): number;
  cool(model: Model, plan: Uint8Array, schedule: Schedule): Uint8Array;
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
  const soft = makeProblem({ ...problem, penalties: coarsePenalties(problem, prices) });
  const kind: Mergeable<Problem> = {
    termsOf,
    merge: contract,
    typicalWeight: (model, plan) => typicalWeight({ problem: model, prices }, plan),
    cool: (model, plan, schedule) => cool(model, plan, prices, schedule, random, effort).plan,
  };
  const { plan, merged } = coolMerged(soft, kind, cycle, random, effort);
  const hot = (merged ? FINISHING : cycle.hot) * typicalWeight({ problem, prices }, plan);
  const work = (merged ? WORK.finestAnneal : WORK.shortAnneal)(termsOf(problem));
  return anneal(problem, plan, prices, { hot, cold: hot / (merged ? 8 : 15), work }, random, effort);
}

/** Cools every level but that of the single units. Gives a plan of those, and whether any were merged. */
export function coolMerged<Model extends Graph>(
  model: Model,
  kind: Mergeable<Model>,
  cycle: Cycle,
  random: Random,
  effort: Effort,
): { plan: Uint8Array; merged: boolean } {
  const { levels, plan: coarsest } = mergeUnits(model, kind, cycle, random, effort);
  let plan = coarsest;
  for (const [depth, { merged, partition }] of levels.reverse().entries()) {
    const first = depth === 0;
    const hot = (first ? cycle.hot : SMOOTHING) * kind.typicalWeight(merged, plan);
    const work = (first ? WORK.coarsestAnneal : WORK.levelAnneal)(kind.termsOf(merged));
    plan = spreadOut(kind.cool(merged, plan, { hot, cold: hot / (first ? 5 : 3), work }), partition);
  }
  return { plan, merged: levels.length > 0 };
}

export function coarsePenalties(rows: Pick<Rows, 'targets' | 'penalties'>, prices: Float64Array): Float64Array {
  return softPenalties(rows, prices, () => COARSE_PENALTY);
}

/** Penalties under which a row may fall short at `factor` times its price. A row without a price gets a part of the mean. */
export function softPenalties(
  { targets, penalties }: Pick<Rows, 'targets' | 'penalties'>,
  prices: Float64Array,
  factor: (row: number) => number,
): Float64Array {
  const mean = targets.reduce((sum, target, row) => sum + Math.abs(target * prices[row]), 0) / targets.length;
  return penalties.map((penalty, row) =>
    Math.min(penalty, factor(row) * (prices[row] + (0.3 * mean) / Math.abs(targets[row])) || Infinity),
  );
}

/** Each level has about a quarter of the units of the one below. Also gives the start as a plan of the last level. */
function mergeUnits<Model extends Graph>(
  problem: Model,
  kind: Mergeable<Model>,
  cycle: Cycle,
  random: Random,
  effort: Effort,
): { levels: { merged: Model; partition: Partition }[]; plan: Uint8Array } {
  const levels = [];
  let { start: plan, labels } = cycle;
  let sizes = new Int32Array(problem.size).fill(1);
  for (let finer = problem; finer.size > cycle.groups;) {
    const partition = clusters(finer, labels, sizes, finer.size > 3 * cycle.groups ? 4 : 2, random);
    effort.add(50 * finer.size + 10 * finer.arcs.heads.length);
    if (partition.count > LEAST_SHRINKAGE * finer.size) break;
    effort.add(5 * kind.termsOf(finer));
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
    finer = kind.merge(finer, partition);
    levels.push({ merged: finer, partition });
  }
  return { levels, plan };
}

/** Groups of up to `most` linked units. Each grows from a random unit, by the small neighbour that is most strongly tied to it. */
function clusters(
  { size, arcs }: Graph,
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
