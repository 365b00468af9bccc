import { clamp } from '../../base/arrays.js';
import { makeProblem, termsOf, type Problem } from '../../problem/problem.js';
import { FREE } from '../../problem/terms.js';
import { flipCosts } from '../bound/flip-costs.js';
import { roundingShare } from '../bound/linear-program.js';
import { CutNetwork, type PricedCut } from '../bound/min-cut.js';
import { relax } from '../bound/relaxation.js';
import type { Effort } from '../effort.js';
import { forEachLink, type TreeDual } from './dual.js';

export interface Proof {
  readonly bound: number;
  /** By unit: the value that it has in every plan below the cutoff, or FREE. Absent if no unit can be fixed. */
  readonly fixed?: Int8Array;
}

/** Looking for units to fix takes longer than the cut. It pays when this share of them weigh a tenth of the gap. */
const WORTH_FIXING = 0.03;
/** How many nearby units a flip cost may draw on. */
const FLIP_REACH = 20;
/** Repricing starts with the units in this many groups, by their shares. */
const FIRST_GROUPS = 8;

/**
 * The bound that a dual proves. Nothing of the ascent is trusted but that every plan keeps the summed row: it is taken
 * off the objective, and what is left is a minimum cut like any other.
 */
export function proveAndFix(problem: Problem, dual: TreeDual, cutoff: number, effort: Effort): Proof {
  const network = new CutNetwork(lessSummedRow(problem, dual));
  const { weights, reverse } = network.problem.arcs;
  forEachLink(problem, (link, _, arc) => {
    const flow = clamp(dual.flows[link], -weights[arc], weights[arc]) || 0;
    network.room[arc] -= flow;
    network.room[reverse[arc]] += flow;
  });
  effort.add(8 * termsOf(problem));
  const { bound, selected } = network.minimise(validPrices(problem, dual.meanPrices), effort);
  if (!(bound < cutoff) || effort.stopped) return { bound };
  const near = network.balances.reduce(
    (count, balance) => count + Number(Math.abs(balance) > 0.1 * (cutoff - bound)),
    0,
  );
  if (near < WORTH_FIXING * problem.size) return { bound };
  const fixed = Int8Array.from(flipCosts(network, selected, cutoff - bound, effort, FLIP_REACH), (cost) =>
    bound + Math.abs(cost) * (1 - 1e-12) >= cutoff ? Number(cost < 0) : FREE,
  );
  return fixed.some((value) => value !== FREE) ? { bound, fixed } : { bound };
}

/** The best prices for the dual's summed row, as far as the effort goes, and the bound that they prove. */
export function reprice(problem: Problem, dual: TreeDual, effort: Effort): Pick<PricedCut, 'prices' | 'bound'> {
  const shares = dual.shares.map((share) => Math.round(share * FIRST_GROUPS) / FIRST_GROUPS);
  return relax(
    lessSummedRow(problem, dual),
    { tolerance: 5e-4, prices: validPrices(problem, dual.meanPrices), shares },
    effort,
  );
}

/** The dual with the flows of its own minimum cut, which balance what the means leave on each unit. */
export function withCutFlows(problem: Problem, dual: TreeDual, effort: Effort): TreeDual {
  const network = new CutNetwork(lessSummedRow(problem, dual));
  network.minimise(validPrices(problem, dual.meanPrices), effort);
  effort.add(8 * termsOf(problem));
  const { weights } = network.problem.arcs;
  const [flows, loads] = [new Float64Array(dual.flows.length), new Float64Array(dual.flows.length)];
  forEachLink(
    problem,
    (link, _, arc) => ([flows[link], loads[link]] = [weights[arc] - network.room[arc], weights[arc]]),
  );
  return { ...dual, flows, loads };
}

export function validPrices({ penalties }: Problem, prices: Float64Array): Float64Array {
  return prices.map((price, row) => clamp(price, 0, penalties[row]) || 0);
}

/** The problem with the objective less (the summed row's left side − its target), which makes no plan dearer. */
function lessSummedRow(problem: Problem, { meanSum: row, shares }: TreeDual): Problem {
  const { starts, heads, weights, reverse } = problem.arcs;
  const costIn = problem.costIn.map((cost, unit) => cost - row.unitValues[unit]);
  const sizes = problem.costIn.map((cost, unit) => Math.abs(cost) + Math.abs(row.unitValues[unit]));
  const lighter = new Float64Array(weights.length);
  let added = row.target;
  let magnitude = Math.abs(added);
  forEachLink(problem, (link, unit, arc) => {
    const head = heads[arc];
    // forward·x(1 − x') + backward·x'(1 − x) = both·y + tilt·(x − x')
    const both = (weights[arc] + weights[reverse[arc]]) / 2;
    const tilt = (weights[arc] - weights[reverse[arc]]) / 2;
    const size = both + row.linkValues[link];
    const left = both - row.linkValues[link] - size * roundingShare(0);
    lighter[arc] = lighter[reverse[arc]] = Math.max(0, left);
    // No cut can hold a negative weight. It is charged on x + x' or on 2 − x − x', which are both at least y.
    const excess = Math.min(0, left);
    const onSelected = shares[unit] + shares[head] < 1;
    costIn[unit] += tilt + (onSelected ? excess : -excess);
    costIn[head] += -tilt + (onSelected ? excess : -excess);
    if (!onSelected) [added, magnitude] = [added + 2 * excess, magnitude - 2 * excess];
    sizes[unit] += Math.abs(tilt) - excess;
    sizes[head] += Math.abs(tilt) - excess;
  });
  for (let unit = 0; unit < problem.size; unit++)
    costIn[unit] -= sizes[unit] * roundingShare(2 * (starts[unit + 1] - starts[unit]));
  const rounding = Math.abs(problem.constant) * roundingShare(0) + magnitude * roundingShare(heads.length);
  return makeProblem({
    ...problem,
    constant: problem.constant + added - rounding,
    costIn,
    arcs: { ...problem.arcs, weights: lighter },
  });
}
