import type { Problem } from '../../problem/problem.js';
import { clamp } from '../../base/arrays.js';
import type { Effort } from '../effort.js';
import { roundingShare } from './linear-program.js';
import { pushFlow } from './max-flow.js';

/** The cheapest plan at some prices, and the bound that it proves. */
export interface PricedCut {
  readonly prices: Float64Array;
  readonly selected: Uint8Array;
  readonly bound: number;
}

/**
 * Minimises Σ (cost − Σ price·amount)·x + the links, as a minimum cut. A unit that is worth selecting has a surplus, and
 * one that is not has a demand; links carry the one to the other. The flow is kept, so the next cut starts from it.
 */
export class CutNetwork {
  /** By arc: how much more it can carry. */
  readonly room: Float64Array;
  /** By unit: how much dearer selecting it is, after prices and flow. Negative is a surplus. */
  readonly balances: Float64Array;
  /** By unit: its cost less what the rows pay for it, rounded down. */
  private readonly priced: Float64Array;

  constructor(readonly problem: Problem) {
    this.room = problem.arcs.weights.slice();
    this.balances = new Float64Array(problem.size);
    this.priced = new Float64Array(problem.size);
  }

  /** The bound holds even if the run is stopped. */
  minimise(prices: Float64Array, effort: Effort): PricedCut {
    this.price(prices, effort);
    this.settle(prices, effort);
    const selected = pushFlow(this.problem.arcs, this.room, this.balances, effort);
    return { prices, selected, bound: this.settle(prices, effort) };
  }

  private price(prices: Float64Array, effort: Effort): void {
    const { problem, priced } = this;
    const { starts, indices, values } = problem.byUnit;
    for (let unit = 0; unit < problem.size; unit++) {
      let cost = problem.costIn[unit];
      let size = Math.abs(cost);
      for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) {
        const worth = prices[indices[at]] * values[at];
        cost -= worth;
        size += Math.abs(worth);
      }
      priced[unit] = cost - size * roundingShare(starts[unit + 1] - starts[unit]);
    }
    effort.add(5 * problem.size + starts[problem.size]);
  }

  /**
   * Works the balances out afresh, and returns Σ price·target + Σ min(0, balance), less all that rounding could have
   * added. That is a lower bound for any flow within the links' weights.
   */
  private settle(prices: Float64Array, effort: Effort): number {
    const { room, balances, problem } = this;
    const { starts, heads, weights, reverse } = problem.arcs;
    let bound = problem.constant;
    let magnitude = Math.abs(bound);
    for (let row = 0; row < prices.length; row++) {
      bound += prices[row] * problem.targets[row];
      magnitude += Math.abs(prices[row] * problem.targets[row]);
    }
    for (let unit = 0; unit < problem.size; unit++) {
      let selected = this.priced[unit];
      let size = Math.abs(selected);
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
        // Both ends read a link's flow from the same arc, so that they agree to the last digit.
        const own = heads[arc] > unit ? arc : reverse[arc];
        const flow = clamp(weights[own] - room[own], -weights[reverse[own]], weights[own]);
        selected += own === arc ? flow : -flow;
        size += Math.abs(flow);
      }
      selected -= size * roundingShare(starts[unit + 1] - starts[unit]);
      balances[unit] = selected - problem.costOut[unit];
      const term = Math.min(selected, problem.costOut[unit]);
      bound += term;
      magnitude += Math.abs(term);
    }
    effort.add(10 * problem.size + 3 * heads.length);
    return bound - magnitude * roundingShare(problem.size + prices.length);
  }
}
