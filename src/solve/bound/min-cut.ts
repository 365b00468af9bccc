import type { Problem } from '../../model/problem.js';
import { clamp } from '../util/arrays.js';
import type { Effort } from '../util/effort.js';
import { roundingShare } from './linear-program.js';

/** The cheapest plan at some prices, and the bound that it proves. */
export interface PricedCut {
  readonly prices: Float64Array;
  readonly selected: Uint8Array;
  readonly bound: number;
}

/** The label of a unit from which no demand can be reached. */
const CUT_OFF = 0x3fffffff;

/**
 * Minimises Σ (cost − Σ price·amount)·x + the links, by push-relabel. A unit that is worth selecting has a surplus, and
 * one that is not has a demand; links carry the one to the other. The flow is kept, so the next cut starts from it.
 */
export class CutNetwork {
  /** By arc: how much more it can carry. */
  readonly room: Float64Array;
  /** By unit: how much dearer selecting it is, after prices and flow. Negative is a surplus. */
  readonly balances: Float64Array;
  /** By unit: its cost less what the rows pay for it, rounded down. */
  private readonly priced: Float64Array;
  private readonly labels: Int32Array;
  /** The units without demand that may still reach one. */
  private readonly live: Int32Array;
  private liveCount = 0;
  private readonly order: Int32Array;
  private readonly queue: Int32Array;

  constructor(readonly problem: Problem) {
    this.room = problem.arcs.weights.slice();
    this.balances = new Float64Array(problem.size);
    this.priced = new Float64Array(problem.size);
    this.labels = new Int32Array(problem.size);
    this.live = new Int32Array(problem.size);
    this.order = new Int32Array(problem.size);
    this.queue = new Int32Array(problem.size + 1);
  }

  /** The bound holds even if the run is stopped. */
  minimise(prices: Float64Array, effort: Effort): PricedCut {
    const { balances, labels, problem } = this;
    this.price(prices, effort);
    this.settle(prices, effort);
    this.liveCount = 0;
    for (let unit = 0; unit < problem.size; unit++) {
      labels[unit] = 0;
      if (balances[unit] <= 0) this.live[this.liveCount++] = unit;
    }
    while (!effort.stopped && this.discharge(this.relabelAll(effort), effort));
    const selected = new Uint8Array(problem.size);
    for (let unit = 0; unit < problem.size; unit++) selected[unit] = labels[unit] === CUT_OFF ? 1 : 0;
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

  /** Labels each live unit with its distance from a demand, lists them nearest first, and returns how many there are. */
  private relabelAll(effort: Effort): number {
    const { room, balances, labels, live, order } = this;
    const { starts, heads, reverse } = this.problem.arcs;
    let end = 0;
    let work = 0;
    let kept = 0;
    for (let at = 0; at < this.liveCount; at++) {
      const unit = live[at];
      if (labels[unit] === CUT_OFF) continue;
      live[kept++] = unit;
      labels[unit] = CUT_OFF;
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
        if (room[arc] <= 0 || balances[heads[arc]] <= 0) continue;
        labels[unit] = 1;
        order[end++] = unit;
        break;
      }
      work += starts[unit + 1] - starts[unit];
    }
    this.liveCount = kept;
    for (let at = 0; at < end; at++) {
      const unit = order[at];
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
        const head = heads[arc];
        if (labels[head] !== CUT_OFF || room[reverse[arc]] <= 0) continue;
        labels[head] = labels[unit] + 1;
        order[end++] = head;
      }
    }
    effort.add(8 * work);
    return end;
  }

  /** Pushes surpluses towards demands, farthest first, until the labels are stale. False if none could move. */
  private discharge(reached: number, effort: Effort): boolean {
    const { room, balances, labels, queue } = this;
    const { starts, heads, reverse } = this.problem.arcs;
    let front = 0;
    let back = 0;
    for (let at = reached - 1; at >= 0; at--) if (balances[this.order[at]] < 0) queue[back++] = this.order[at];
    if (back === 0) return false;
    let relabels = 2 * reached + 50;
    let work = 0;
    while (front !== back && relabels > 0) {
      const unit = queue[front];
      if (++front === queue.length) front = 0;
      let surplus = -balances[unit];
      while (surplus > 0) {
        let nearest = CUT_OFF;
        for (let arc = starts[unit]; arc < starts[unit + 1] && surplus > 0; arc++) {
          if (room[arc] <= 0) continue;
          const head = heads[arc];
          if (labels[head] >= labels[unit]) {
            nearest = Math.min(nearest, labels[head]);
            continue;
          }
          const pushed = Math.min(surplus, room[arc]);
          const before = balances[head];
          surplus -= pushed;
          room[arc] -= pushed;
          room[reverse[arc]] += pushed;
          balances[head] = before - pushed;
          if (before > 0 && before <= pushed) this.live[this.liveCount++] = head;
          if (before < 0 || before >= pushed) continue;
          queue[back] = head;
          if (++back === queue.length) back = 0;
        }
        work += 3 + starts[unit + 1] - starts[unit];
        if (surplus === 0) break;
        relabels--;
        labels[unit] = Math.min(CUT_OFF, nearest + 1);
        if (labels[unit] === CUT_OFF) break;
      }
      balances[unit] = -surplus;
    }
    effort.add(4 * work);
    return true;
  }
}
