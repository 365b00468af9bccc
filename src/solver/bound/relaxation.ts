import { ceilingOf, termsOf, type Problem } from '../../problem/problem.js';
import { contract, type Partition } from '../reduce/contract.js';
import { clamp, gather } from '../../base/arrays.js';
import type { Effort } from '../effort.js';
import { blobs, groupsOfEqualShare, refine, singleUnits } from './groups.js';
import { linearProgram, type LinearProgram } from './linear-program.js';
import { CutNetwork, type PricedCut } from './min-cut.js';
import { Simplex } from './simplex.js';

/** The problem solved with fractions of units allowed. */
export interface Relaxation extends PricedCut {
  /** By unit: the share that is selected. */
  readonly shares: Float64Array;
  /** With the flow that proves the bound. */
  readonly network: CutNetwork;
}

export interface RelaxationGoal {
  /** Stop when the bound is within this share of the best that fractions allow, or reaches the cutoff. */
  readonly tolerance: number;
  readonly cutoff?: number;
  /** Where to start, from a similar problem. */
  readonly prices?: Float64Array;
  readonly shares?: Float64Array;
  readonly network?: CutNetwork;
  readonly onBound?: (bound: number) => void;
}

/** Rounds without a lower value, after which the method is taken to be circling on rounding errors. */
const MOST_IDLE_ROUNDS = 30;

/**
 * Partition refinement (Bienstock and Zuckerberg, 2010). A small linear program, in which each group of units moves as
 * one, prices the rows. The minimum cut at those prices gives a bound and splits the groups, until the two values meet.
 */
export function relax(problem: Problem, gapTarget: RelaxationGoal, effort: Effort): Relaxation {
  const network = gapTarget.network ?? new CutNetwork(problem);
  const ceiling = ceilingOf(problem);
  const cutoff = gapTarget.cutoff ?? ceiling;
  // Without links, the linear program is quick with every unit on its own.
  const linked = problem.arcs.heads.length > 0;
  let groups = !linked
    ? singleUnits(problem)
    : gapTarget.shares
      ? groupsOfEqualShare(gapTarget.shares)
      : blobs(problem);
  let best = network.minimise(gapTarget.prices ?? firstPrices(problem, ceiling), effort);
  let last = best;
  let { prices } = best;
  let value = Infinity;
  let shares: Float64Array = gapTarget.shares ?? Float64Array.from(best.selected);
  const done = (): boolean =>
    best.bound >= Math.min(cutoff, value * (1 - gapTarget.tolerance * Math.sign(value))) || effort.exhausted;

  for (let round = 0, idle = 0; idle < MOST_IDLE_ROUNDS && !done(); round++) {
    const grouped = solveGrouped(
      linked ? contract(problem, groups) : problem,
      groups,
      prices,
      network,
      ceiling,
      effort,
    );
    const improved = grouped.value < value - 1e-9 * Math.abs(grouped.value);
    idle = improved ? 0 : idle + 1;
    if (grouped.value <= value) [value, shares] = [grouped.value, gather(grouped.shares, groups.groupOf)];
    prices = grouped.prices;

    // Prices from a coarse partition swing widely, and a cut halfway to the best ones steadies them.
    const halfway = prices.map((price, row) => (price + best.prices[row]) / 2);
    const cuts: Uint8Array[] = [];
    for (const trial of linked && (round > 0 || gapTarget.prices) ? [halfway, prices] : [prices]) {
      if (cuts.length > 0 && done()) break;
      last = network.minimise(trial, effort);
      cuts.push(last.selected);
      if (last.bound > best.bound) best = last;
    }
    gapTarget.onBound?.(best.bound);
    if (done() || !linked) break;
    const refined = refine(problem, groups, grouped.shares, cuts, improved);
    effort.add(30 * problem.size);
    if (!improved && refined.count === groups.count) break;
    groups = refined;
  }
  return { shares, network, ...(last === best ? best : network.minimise(best.prices, effort)) };
}

/** Under a budget, units may cost nothing in the objective. Unless it has a price, they all tie and the method stalls. */
function firstPrices({ targets, penalties }: Problem, ceiling: number): Float64Array {
  const isBudget = (row: number): boolean => targets[row] < 0 && penalties[row] === Infinity;
  const budgets = targets.filter((_, row) => isBudget(row)).length;
  return targets.map((target, row) => (isBudget(row) ? (0.01 * ceiling) / -target / budgets : 0));
}

interface GroupedSolution {
  /** Infinity if none was found. */
  readonly value: number;
  readonly prices: Float64Array;
  readonly shares: Float64Array;
}

function solveGrouped(
  grouped: Problem,
  groups: Partition,
  prices: Float64Array,
  network: CutNetwork,
  ceiling: number,
  effort: Effort,
): GroupedSolution {
  const program = linearProgram(grouped);
  effort.add(20000 + 3 * termsOf(network.problem) + 10 * termsOf(grouped));
  const start = flowsBetween(groups, network, program);
  prices.forEach((price, row) => (start[row] = price / program.scales[row]));
  const simplex = new Simplex(program, start);
  const outcome = simplex.solve(ceiling, effort);
  const final = simplex.finalPrices();
  return {
    value: outcome === 'optimal' ? simplex.objective : Infinity,
    prices: program.scales.map((scale, row) => clamp(final[row] * scale, 0, grouped.penalties[row]) || 0),
    shares: simplex.values.map((share) => (share < 1e-8 ? 0 : share > 1 - 1e-8 ? 1 : share)),
  };
}

/** By row of the program: the network's flow along each link between groups, from which the simplex method starts. */
function flowsBetween(
  { count, groupOf }: Partition,
  { problem, room }: CutNetwork,
  program: LinearProgram,
): Float64Array {
  const flows = new Float64Array(program.targets.length);
  const rowOf = new Map<number, number>();
  const { starts, indices } = program.byRow;
  for (let row = program.scales.length; row < flows.length; row++)
    rowOf.set(indices[starts[row]] * count + indices[starts[row] + 1], row);
  const { arcs } = problem;
  for (let unit = 0; unit < problem.size; unit++) {
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) {
      const other = groupOf[arcs.heads[arc]];
      if (other > groupOf[unit]) flows[rowOf.get(groupOf[unit] * count + other) ?? 0] += arcs.weights[arc] - room[arc];
    }
  }
  return flows;
}
