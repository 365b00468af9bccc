import { gather, indicesWhere, valueAtRank } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { objectiveOf, termsOf } from '../../problem/problem.js';
import type { Effort } from '../effort.js';
import { excerpt, expand } from '../reduce/subproblem.js';
import { crossoverFor } from './crossover.js';
import { complete } from './greedy.js';
import { annealByLevels } from './multilevel.js';
import { better, type Candidate } from './plan-state.js';
import { resistance, searchPart, typicalWeight, type Guided } from './search-step.js';

export interface EvolveTask {
  readonly guided: Guided;
  /** By unit: its share in the tightest relaxation so far. */
  readonly shares: Float64Array;
  /** The plan to improve. Without one, a new plan is made. */
  readonly start: Candidate | undefined;
  /** Other good plans, to take parts from. */
  readonly others: readonly Candidate[];
}

/** The range of a cycle's first temperature, and of the number of groups that it starts from. */
const FIRST_TEMPERATURES = [0.08, 0.33] as const;
export const groupsFor = (size: number): [number, number] => [Math.min(150, size / 12), Math.max(500, size / 5)];
/** On a problem of this size, half of the cycles merge no units at all. The larger it is, the less those achieve. */
const HALF_FLAT = 1500;
/**
 * The range of the flip costs, in typical units, up to which a unit may change although no plan has it otherwise. A problem
 * of a few thousand units can afford to look further.
 */
const reachesFor = (size: number): [number, number] => (size < 5000 ? [0.02, 0.3] : [0.003, 0.1]);
/** At least this many units may change. A small problem gains nothing by leaving some out. */
const LEAST_MOBILE = 600;

/** Improves a plan by cycles of annealing, keeping the best parts of the plan before and after each. */
export function evolve({ guided, shares, start, others }: EvolveTask, random: Random, effort: Effort): Candidate {
  const { problem: whole } = guided;
  const first = start?.plan ?? Uint8Array.from(shares, (share) => Number(share > 0.5));
  const units = mobileUnits(guided, shares, first, others, random.between(...reachesFor(whole.size)));
  const part = searchPart(guided, first, units, 0.3);
  const { problem } = part;
  const prices = gather(guided.prices, part.rows);
  effort.add(20 * termsOf(whole));
  const own = (plan: Uint8Array): Candidate => {
    const inside = excerpt(part, plan);
    return { plan: inside, objective: objectiveOf(problem, inside) };
  };
  const mates = others.map(({ plan }) => own(plan));
  let best = start && own(start.plan);
  const cross = crossoverFor(problem, prices);
  if (best && mates.length > 0) best = cross(best, mates[random.below(mates.length)], effort);
  for (let cycles = 0; cycles === 0 || effort.left > effort.spent / (2 * cycles + 2); cycles++) {
    const from = best?.plan ?? excerpt(part, first);
    const mate = mates.length > 0 && random.next() < 0.5 ? mates[random.below(mates.length)].plan : from;
    const cycle = {
      start: from,
      labels: best ? from.map((selected, unit) => selected + 2 * mate[unit]) : new Uint8Array(problem.size),
      groups:
        best && random.next() < Math.min(0.6, (0.5 * HALF_FLAT) / problem.size)
          ? Infinity
          : random.between(...groupsFor(problem.size)),
      hot: best ? random.between(...FIRST_TEMPERATURES) : FIRST_TEMPERATURES[1],
    };
    const found = annealByLevels(problem, prices, cycle, random, effort);
    best = best ? cross(best, found, effort) : found;
    if (effort.stopped) break;
  }
  const result = complete(whole, expand(part, best?.plan ?? excerpt(part, first)), guided.prices, effort);
  return start ? better(result, start) : result;
}

/**
 * The units that a search may change: those on which the relaxation and the plans do not all agree, their neighbours, and
 * those whose flip costs less than `reach` times a typical unit.
 */
function mobileUnits(
  guided: Guided,
  shares: Float64Array,
  plan: Uint8Array,
  others: readonly Candidate[],
  reach: number,
): Int32Array {
  const { size, arcs } = guided.problem;
  const costs = resistance(guided.flipCosts, plan);
  const limit = Math.max(
    reach * typicalWeight(guided, plan),
    valueAtRank(costs.slice(), Math.min(size - 1, LEAST_MOBILE)),
  );
  const inDoubt = plan.map((selected, unit) => Number(Math.abs(shares[unit] - selected) > 0.01));
  for (const other of others) for (let unit = 0; unit < size; unit++) inDoubt[unit] |= plan[unit] ^ other.plan[unit];
  return indicesWhere(size, (unit) => {
    if (inDoubt[unit] || costs[unit] <= limit) return true;
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++)
      if (inDoubt[arcs.heads[arc]] || plan[arcs.heads[arc]] !== plan[unit]) return true;
    return false;
  });
}
