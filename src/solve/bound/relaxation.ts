import { ceilingOf, termsOf, type Problem } from '../../model/problem.js';
import { contract, patchesOf, type Partition } from '../reduce/contract.js';
import { clamp, indicesWhere, lowest } from '../util/arrays.js';
import type { Effort } from '../util/effort.js';
import { linearProgram } from './linear-program.js';
import { CutNetwork } from './min-cut.js';
import { Simplex } from './simplex.js';

/** The problem solved with fractions of units allowed. */
export interface Relaxation {
  readonly bound: number;
  /** By row: the prices that prove the bound. */
  readonly prices: Float64Array;
  /** By unit: the share that is selected. */
  readonly shares: Float64Array;
  /** With the flow that proves the bound, and the cheapest plan at the prices. */
  readonly network: CutNetwork;
  readonly selected: Uint8Array;
}

export interface RelaxationGoal {
  /** Stop when the bound is within this share of the best that fractions allow. */
  readonly tolerance: number;
  /** Where to start, from a similar problem. */
  readonly prices?: Float64Array;
  readonly shares?: Float64Array;
  readonly onBound?: (bound: number) => void;
}

/**
 * Partition refinement (Bienstock and Zuckerberg, 2010). A small linear program, in which each group of units moves as
 * one, prices the rows. The minimum cut at those prices gives a bound and splits the groups, until the two values meet.
 */
export function relax(problem: Problem, goal: RelaxationGoal, effort: Effort): Relaxation {
  const network = new CutNetwork(problem);
  const ceiling = ceilingOf(problem);
  let prices: Float64Array = new Float64Array(problem.targets.length);
  let { bound } = network.minimise(prices, effort);
  let groups = firstGroups(problem, goal.shares);
  if (goal.prices) {
    const cut = network.minimise(goal.prices, effort);
    if (cut.bound > bound) [bound, prices] = [cut.bound, goal.prices];
  }
  let shares = new Float64Array(problem.size);
  let value = Infinity;
  let lastPrices = prices;
  for (let stalled = 0, round = 0; stalled < 30 && bound < ceiling; round++) {
    const master = solveGrouped(problem, groups, lastPrices, network, ceiling, effort);
    lastPrices = master.prices;
    const improved = master.value < value - 1e-9 * Math.abs(master.value);
    stalled = improved ? 0 : stalled + 1;
    if (master.value <= value || value === Infinity) {
      value = master.value;
      shares = new Float64Array(problem.size);
      for (let unit = 0; unit < problem.size; unit++) shares[unit] = master.shares[groups.groupOf[unit]];
    }
    const done = (): boolean => bound >= value - goal.tolerance * Math.abs(value) || effort.exhausted;
    const cuts: Uint8Array[] = [];
    const tryPrices = (trial: Float64Array): void => {
      const cut = network.minimise(trial, effort);
      cuts.push(cut.selected);
      if (cut.bound > bound) [bound, prices] = [cut.bound, trial];
    };
    if (groups.count < problem.size && round > 0)
      tryPrices(prices.map((price, row) => (price + master.prices[row]) / 2));
    if (!done() || cuts.length === 0) tryPrices(master.prices);
    goal.onBound?.(bound);
    if (done()) break;
    const refined = improved
      ? refine(problem, ...mergeEqual(groups, master), cuts, improved)
      : refine(problem, groups, master, cuts, improved);
    effort.add(40 * problem.size + 2 * termsOf(problem));
    if (!improved && refined.count === groups.count) break;
    groups = refined;
  }
  return { prices, shares, network, ...network.minimise(prices, effort) };
}

interface Groups extends Partition {
  /** By group: for how many rounds it has stayed whole at 0 or 1. */
  readonly ages: Int32Array;
}

interface Master {
  readonly value: number;
  readonly prices: Float64Array;
  readonly shares: Float64Array;
}

/** Without links, the linear program is quick with every unit on its own. */
function firstGroups(problem: Problem, shares?: Float64Array): Groups {
  if (problem.arcs.heads.length === 0) {
    return { count: problem.size, groupOf: indicesWhere(problem.size, () => true), ages: new Int32Array(problem.size) };
  }
  if (shares) {
    const numbers = new Map<number, number>();
    const groupOf = Int32Array.from(shares, (share) => {
      const key = Math.round(share * 1e8);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) ?? 0;
    });
    return { count: numbers.size, groupOf, ages: new Int32Array(numbers.size) };
  }
  const { starts, heads } = problem.arcs;
  const groupOf = new Int32Array(problem.size).fill(-1);
  const blobSize = Math.ceil(problem.size / 20);
  const queue = new Int32Array(problem.size);
  let filled = 0;
  for (let seed = 0; seed < problem.size; seed++) {
    if (groupOf[seed] >= 0) continue;
    const group = Math.floor(filled / blobSize);
    const full = (group + 1) * blobSize;
    groupOf[seed] = group;
    queue[filled] = seed;
    for (let at = filled++; at < filled; at++) {
      for (let arc = starts[queue[at]]; arc < starts[queue[at] + 1] && filled < full; arc++) {
        if (groupOf[heads[arc]] >= 0) continue;
        groupOf[heads[arc]] = group;
        queue[filled++] = heads[arc];
      }
    }
  }
  const count = Math.ceil(problem.size / blobSize);
  return { count, groupOf, ages: new Int32Array(count) };
}

function solveGrouped(
  problem: Problem,
  groups: Partition,
  prices: Float64Array,
  network: CutNetwork,
  ceiling: number,
  effort: Effort,
): Master {
  const grouped =
    groups.count === problem.size && problem.arcs.heads.length === 0 ? problem : contract(problem, groups);
  const program = linearProgram(grouped);
  effort.add(2 * termsOf(problem) + 10 * termsOf(grouped));
  const start = new Float64Array(program.targets.length);
  prices.forEach((price, row) => (start[row] = price / program.scales[row]));
  {
    const rowOf = new Map<number, number>();
    const { starts, indices } = program.byRow;
    for (let row = prices.length; row < start.length; row++)
      rowOf.set(indices[starts[row]] * groups.count + indices[starts[row] + 1], row);
    const { arcs } = problem;
    for (let unit = 0; unit < problem.size; unit++) {
      for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) {
        const other = groups.groupOf[arcs.heads[arc]];
        if (other > groups.groupOf[unit])
          start[rowOf.get(groups.groupOf[unit] * groups.count + other) ?? 0] += arcs.weights[arc] - network.room[arc];
      }
    }
  }
  const simplex = new Simplex(program, start);
  const outcome = simplex.solve(ceiling, effort);
  const final = simplex.finalPrices();
  return {
    value: outcome === 'optimal' ? simplex.objective : Infinity,
    prices: program.scales.map((scale, row) => clamp(final[row] * scale, 0, problem.penalties[row])),
    shares: simplex.values.map((share) => (share < 1e-8 ? 0 : share > 1 - 1e-8 ? 1 : share)),
  };
}

/**
 * Splits every group by the cuts. The patches that would gain most from changing side become groups of their own, so
 * that they can move one by one. Groups that have long rested at 0 or 1 are merged, which keeps the program small.
 */
function refine(problem: Problem, groups: Groups, master: Master, cuts: Uint8Array[], merge: boolean): Groups {
  const { size } = problem;
  const { groupOf } = groups;
  const codes = new Int32Array(size);
  const labels = new Int32Array(size);
  const all = 2 ** cuts.length - 1;
  for (const cut of cuts) for (let unit = 0; unit < size; unit++) codes[unit] = 2 * codes[unit] + cut[unit];
  for (let unit = 0; unit < size; unit++) {
    const share = master.shares[groupOf[unit]];
    labels[unit] = codes[unit] === all * share && (share === 0 || share === 1) ? -1 : 4 * groupOf[unit] + codes[unit];
  }
  const patches = patchesOf(problem, labels);
  const keys = new Float64Array(patches.count);
  for (let unit = 0; unit < size; unit++) {
    const patch = patches.groupOf[unit];
    if (patch >= 0) keys[patch] -= codes[unit] === 0 || codes[unit] === all ? 10 : 1;
  }
  const own = new Int32Array(patches.count).fill(-1);
  const ages: number[] = [];
  for (const patch of lowest(keys, 50)) own[patch] = ages.push(0) - 1;

  const numbers = new Int32Array(4 * groups.count + 2).fill(-1);
  const refined = new Int32Array(size);
  const AGE = 1;
  for (let unit = 0; unit < size; unit++) {
    const group = groupOf[unit];
    const resting = labels[unit] < 0;
    if (!resting && own[patches.groupOf[unit]] >= 0) {
      refined[unit] = own[patches.groupOf[unit]];
      continue;
    }
    const key =
      resting && merge && groups.ages[group] >= AGE ? 4 * groups.count + master.shares[group] : 4 * group + codes[unit];
    if (numbers[key] < 0) numbers[key] = ages.push(resting ? groups.ages[group] + 1 : 0) - 1;
    refined[unit] = numbers[key];
  }
  return { count: ages.length, groupOf: refined, ages: Int32Array.from(ages) };
}

function mergeEqual(groups: Groups, master: Master): [Groups, Master] {
  const first = new Map<number, number>();
  const merged = Int32Array.from(master.shares, (share, group) => {
    if (share === 0 || share === 1) return group;
    const key = Math.round(share * 1e8);
    if (!first.has(key)) first.set(key, group);
    return first.get(key) ?? group;
  });
  return [{ ...groups, groupOf: groups.groupOf.map((group) => merged[group]) }, master];
}
