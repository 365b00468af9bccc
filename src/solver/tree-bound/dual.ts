import { gather } from '../../base/arrays.js';
import type { Problem } from '../../problem/problem.js';
import { roundingShare } from '../bound/linear-program.js';
import type { Relaxation } from '../bound/relaxation.js';
import { carriedPrices, withCuts, type Cut } from '../reduce/cuts.js';
import type { Subproblem } from '../reduce/subproblem.js';

/**
 * A row that every plan keeps: Σ unitValues·x + Σ linkValues·y ≥ target, where y is 1 for a link with exactly one end
 * selected. It is a sum of priced tree rows, so its terms are in the objective's units.
 */
export interface SummedRow {
  readonly unitValues: Float64Array;
  readonly linkValues: Float64Array;
  readonly target: number;
  /** At least the sum of the sizes of all that was added up in it. Rounding errors are allowed for as a share of this. */
  readonly magnitude: number;
  /**
   * Empty unless the units are blocks. Then two numbers for each amount, row by row: the sum of the prices of the tree rows
   * that took it in full as a far one, and of those that took it on a path or capped. `lift.ts` needs them.
   */
  readonly uses: Float64Array;
}

export const NO_USES = new Float64Array(0);

/** How far the ascent has come. It can go on from here on any thread. Links are numbered as `forEachLink` meets them. */
export interface TreeDual {
  /** The relaxation's solution so far: x by unit, and y by link. */
  readonly shares: Float64Array;
  readonly lengths: Float64Array;
  /** By link: the net flow from its first unit to its second, and how much of its weight the flows use. */
  readonly flows: Float64Array;
  readonly loads: Float64Array;
  readonly prices: Float64Array;
  readonly sum: SummedRow;
  /** The prices and the sum swing from sweep to sweep. Their recent means prove far more. */
  readonly meanPrices: Float64Array;
  readonly meanSum: SummedRow;
  /** By unit: how deep its latest rows as a root have cut, for the work that they took. */
  readonly yields: Float64Array;
  /** How many roots have been tried, and how many sweeps made. Steps shrink and means lengthen as these grow. */
  readonly roots: number;
  readonly sweeps: number;
  /** How many units the latest trees had, on average. */
  readonly treeSize: number;
  /** Steps are sized as if each unit weighed at least this. Units that cost nothing would otherwise swing widely. */
  readonly leastWeight?: number;
}

/** Meets each link once, by the arc from its lower unit. */
export function forEachLink(
  { size, arcs: { starts, heads } }: Problem,
  visit: (link: number, unit: number, arc: number) => void,
): void {
  for (let unit = 0, link = 0; unit < size; unit++)
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) if (heads[arc] > unit) visit(link++, unit, arc);
}

/** The links inside a block take about this much of the room on those around it, for each 1 of its near amounts. */
const RESERVE = 0.5;

/** By arc from a block: what a tree row adds to its link for each 1 of near amount, to leave room for the links inside. */
export function reservedShares({ size, arcs: { starts, weights, reverse } }: Problem): Float64Array {
  const shares = weights.map((weight, arc) => weight + weights[reverse[arc]]);
  for (let block = 0; block < size; block++) {
    let total = 0;
    for (let arc = starts[block]; arc < starts[block + 1]; arc++) total += shares[arc];
    for (let arc = starts[block]; arc < starts[block + 1]; arc++) shares[arc] = RESERVE * (shares[arc] / total) || 0;
  }
  return shares;
}

/** The start: the plain relaxation's solution, prices and flows, and no tree rows yet. */
export function firstDual(problem: Problem, { shares, prices, network }: Relaxation): TreeDual {
  const { heads, weights, reverse } = problem.arcs;
  const [lengths, flows, loads, linkValues] = Array.from({ length: 4 }, () => new Float64Array(heads.length / 2));
  forEachLink(problem, (link, unit, arc) => {
    lengths[link] = Math.abs(shares[unit] - shares[heads[arc]]);
    loads[link] = (weights[arc] + weights[reverse[arc]]) / 2;
    flows[link] = loads[link] - network.room[arc];
  });
  const sum = { unitValues: new Float64Array(problem.size), linkValues, target: 0, magnitude: 0, uses: NO_USES };
  const treeSize = shares.filter((share) => share > 0 && share < 1).length / 2;
  return {
    shares,
    lengths,
    flows,
    loads,
    prices,
    sum,
    meanPrices: prices,
    meanSum: sum,
    yields: new Float64Array(problem.size),
    roots: 0,
    sweeps: 0,
    treeSize,
  };
}

/** The dual with its means moved the part `weight` of the way to those of another dual of the same problem. */
export function blendMeans(dual: TreeDual, other: TreeDual, weight: number): TreeDual {
  const blend = (own: number, its: number): number => (1 - weight) * own + weight * its;
  const blendAll = (own: Float64Array, its: Float64Array): Float64Array =>
    own.map((value, at) => blend(value, its[at]));
  const [own, its] = [dual.meanSum, other.meanSum];
  const magnitude = blend(own.magnitude, its.magnitude);
  const meanSum = {
    unitValues: blendAll(own.unitValues, its.unitValues),
    linkValues: blendAll(own.linkValues, its.linkValues),
    target: blend(own.target, its.target) - 4 * Number.EPSILON * magnitude,
    magnitude,
    uses: NO_USES,
  };
  return { ...dual, meanSum, meanPrices: blendAll(dual.meanPrices, other.meanPrices) };
}

/** The same dual for the problem that is left when some units are fixed. */
export function restrictDual(
  dual: TreeDual,
  parent: Problem,
  { units, rows, base }: Omit<Subproblem, 'problem'>,
): TreeDual {
  const { heads } = parent.arcs;
  const places = new Int32Array(parent.size).fill(-1);
  units.forEach((unit, place) => (places[unit] = place));
  const kept: number[] = [];
  forEachLink(parent, (link, unit, arc) => places[unit] >= 0 && places[heads[arc]] >= 0 && kept.push(link));
  const links = Int32Array.from(kept);

  const restrict = (row: SummedRow): SummedRow => {
    const unitValues = gather(row.unitValues, units);
    // A link's value can move to a unit and to the target, so that it counts twice.
    let { magnitude } = row;
    let target = row.target - 2 * magnitude * roundingShare(parent.size + heads.length);
    for (let unit = 0; unit < parent.size; unit++) if (places[unit] < 0) target -= row.unitValues[unit] * base[unit];
    forEachLink(parent, (link, unit, arc) => {
      const [other, fixed] = places[unit] < 0 ? [heads[arc], unit] : [unit, heads[arc]];
      if (places[fixed] >= 0) return;
      const value = row.linkValues[link];
      if (places[other] < 0) return void (target -= value * (base[fixed] ^ base[other]));
      unitValues[places[other]] += base[fixed] ? -value : value;
      target -= value * base[fixed];
      magnitude += value;
    });
    return { unitValues, linkValues: gather(row.linkValues, links), target, magnitude, uses: NO_USES };
  };
  return {
    ...dual,
    shares: gather(dual.shares, units),
    yields: gather(dual.yields, units),
    lengths: gather(dual.lengths, links),
    flows: gather(dual.flows, links),
    loads: gather(dual.loads, links),
    prices: gather(dual.prices, rows),
    meanPrices: gather(dual.meanPrices, rows),
    sum: restrict(dual.sum),
    meanSum: restrict(dual.meanSum),
  };
}

/** The problem with only the `kept` rows, followed by the cuts, and its dual. The cuts start without a price. */
export function dualWithCuts(
  problem: Problem,
  dual: TreeDual,
  kept: Int32Array,
  cuts: readonly Cut[],
): { problem: Problem; dual: TreeDual } {
  const [prices, meanPrices] = [dual.prices, dual.meanPrices].map((own) => carriedPrices(own, kept, cuts));
  return { problem: withCuts(problem, kept, cuts), dual: { ...dual, prices, meanPrices } };
}
