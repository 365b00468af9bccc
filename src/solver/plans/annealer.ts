import type { Problem } from '../../problem/problem.js';
import { clamp } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { load, reserve, ROWS, TERMS, UNITS } from '../workspace.js';
import { PlanState } from './plan-state.js';

/** Uphill allowances at temperature 1: the quantiles of an exponential distribution. */
const ALLOWANCES = Float64Array.from({ length: 1024 }, (_, at) => -Math.log((at + 0.5) / 1024));
/** A unit whose flip costs more than this many temperatures is left out of the sweeps, until that changes. */
const WITHIN_REACH = 7;
const SWEEPS_PER_REFRESH = 8;

/** What a typical flip's shortfall costs, in temperatures. */
const STIFFNESS = 0.3;
/** The share of a row's marginal charge that passes into its price at each sweep. */
const PRICE_RATE = 0.1;
/** How many times over a fine could grow by e in the course of a run. */
const FINE_RATE = 100;
/** The share of the time for which a row may be missed at the start. */
const FIRST_MISSED = 0.6;

const space = {
  starts: new Int32Array(UNITS),
  indices: new Int32Array(TERMS),
  values: new Float64Array(TERMS),
  arcStarts: new Int32Array(UNITS),
  heads: new Int32Array(TERMS),
  /** By arc: its link's weights in both directions together. */
  ties: new Float64Array(TERMS),
  plan: new Uint8Array(UNITS),
  /** By unit: how much dearer the plan is with it than without it, in costs and links. */
  margins: new Float64Array(UNITS),
  /** By 2·unit + value: about the most that the rows could pay for a flip. Dearer ones are refused without a look. */
  offers: new Float64Array(2 * UNITS),
  /** The units that the sweeps visit, and by unit whether it is one of them. */
  active: new Int32Array(UNITS),
  listed: new Uint8Array(UNITS),
  shortfalls: new Float64Array(ROWS),
  prices: new Float64Array(ROWS),
  penalties: new Float64Array(ROWS),
  fines: new Float64Array(ROWS),
  stiffness: new Float64Array(ROWS),
  /** By row: the size of a typical amount, and the range of what the row charges at the margin. */
  grains: new Float64Array(ROWS),
  highest: new Float64Array(ROWS),
  lowest: new Float64Array(ROWS),
};

/**
 * Flips units with rows priced rather than fenced, so that a plan can cross a target as freely as it crosses anything
 * else. A row that is short by g charges at the margin
 *
 *     max(0, price + stiffness·g), and a fine as well while g > 0
 *
 * The price follows the shortfall. The fine grows while the row is missed, and weighs more as the run cools.
 */
export class Annealer {
  /** The best plan seen that keeps the hard rows. */
  best: Uint8Array | undefined = undefined;
  private bestCost = Infinity;
  /** Costs and links, from those of the start. */
  private cost = 0;
  private readonly size: number;
  private readonly rowCount: number;
  /** How many typical amounts a flip moves. */
  private readonly load: number;
  private activeCount = 0;
  private sweeps = 0;
  private bits: number;

  constructor(problem: Problem, start: Uint8Array, prices: Float64Array, random: Random) {
    const { byUnit, arcs, targets, penalties } = problem;
    const { held, margins } = new PlanState(problem, start);
    const sums = new Float64Array(targets.length);
    const squares = new Float64Array(targets.length);
    for (let at = 0; at < byUnit.starts[problem.size]; at++) {
      sums[byUnit.indices[at]] += Math.abs(byUnit.values[at]);
      squares[byUnit.indices[at]] += byUnit.values[at] * byUnit.values[at];
    }
    const grains = squares.map((square, row) => square / sums[row] || 1);
    const shortfalls = targets.map((target, row) => target - held[row]);
    load(space, { ...byUnit, arcStarts: arcs.starts, heads: arcs.heads, plan: start, margins });
    load(space, { shortfalls, prices, penalties, grains, fines: new Float64Array(targets.length) });
    reserve(space, problem.size, ['active', 'listed']);
    reserve(space, 2 * problem.size, ['offers']);
    reserve(space, arcs.heads.length, ['ties']);
    reserve(space, targets.length, ['stiffness', 'highest', 'lowest']);
    for (let arc = 0; arc < arcs.heads.length; arc++)
      space.ties[arc] = arcs.weights[arc] + arcs.weights[arcs.reverse[arc]];
    this.size = problem.size;
    this.rowCount = targets.length;
    this.bits = random.below(2 ** 30);
    const moved = squares.reduce((total, square, row) => total + square / grains[row] ** 2, 0);
    this.load = Math.max(1, moved / (problem.size || 1));
  }

  get plan(): Uint8Array {
    return space.plan.slice(0, this.size);
  }

  get prices(): Float64Array {
    return space.prices.slice(0, this.rowCount);
  }

  /** Offers a flip to every unit within reach. Returns the work done. */
  sweep(temperature: number): number {
    const { starts, indices, values, plan, margins, offers, active } = space;
    const { shortfalls, prices, penalties, fines, stiffness } = space;
    let work = this.sweeps++ % SWEEPS_PER_REFRESH === 0 ? this.refreshOffers(temperature) : 0;
    const count = this.activeCount;
    let bits = (Math.imul(this.bits, 1664525) + 1013904223) | 0;
    work += 60 + 4 * count + 10 * this.rowCount;
    for (let step = 0, place = (bits >>> 4) % (count || 1); step < count; step++) {
      const unit = active[place];
      if (++place === count) place = 0;
      bits = (Math.imul(bits, 1664525) + 1013904223) | 0;
      const sign = 1 - 2 * plan[unit];
      const cost = sign * margins[unit];
      const allowance = temperature * ALLOWANCES[bits >>> 22];
      if (cost - offers[2 * unit + plan[unit]] > allowance) continue;
      let doubled = 0;
      const end = starts[unit + 1];
      for (let at = starts[unit]; at < end; at++) {
        const row = indices[at];
        const before = shortfalls[row];
        const growth = -sign * values[at];
        const price = prices[row] + stiffness[row] * (before + 0.5 * growth);
        const capped = price < penalties[row] ? price : penalties[row];
        doubled +=
          (capped + Math.abs(capped)) * growth + fines[row] * (growth + Math.abs(before + growth) - Math.abs(before));
      }
      work += 10 + 2 * (end - starts[unit]);
      if (cost + 0.5 * doubled >= allowance) continue;
      work += this.flip(unit, sign);
      this.cost += cost;
      if (this.cost < this.bestCost) work += this.keepIfBest();
    }
    this.bits = bits;
    return work;
  }

  /** Moves each row's price and fine. `done` is the share of the run that is over, and `pace` the last sweep's share. */
  adapt(temperature: number, done: number, pace: number): void {
    const { shortfalls, prices, penalties, fines, stiffness, grains } = space;
    const { rowCount } = this;
    let binding = 1;
    for (let row = 0; row < rowCount; row++)
      if ((prices[row] + fines[row]) * grains[row] > 0.1 * temperature) binding++;
    // The share of the time for which a row may be missed. By the end, all rows should often be met at once.
    const missed = FIRST_MISSED * (Math.min(0.3, 1 / binding) / FIRST_MISSED) ** done;
    const rate = clamp(FINE_RATE * pace, 0.002, 0.3);
    const decay = 1 - (rate * missed) / (1 - missed);
    for (let row = 0; row < rowCount; row++) {
      const moved = prices[row] + PRICE_RATE * stiffness[row] * shortfalls[row];
      const price = moved < 0 ? 0 : moved < penalties[row] ? moved : penalties[row];
      const fine =
        shortfalls[row] > 0 ? fines[row] + rate * (fines[row] + temperature / grains[row]) : fines[row] * decay;
      prices[row] = price;
      // A fine that decays for ever would end up among the denormal numbers, which are very slow.
      fines[row] = fine < 1e-200 ? 0 : fine < penalties[row] - price ? fine : penalties[row] - price;
    }
  }

  private flip(unit: number, sign: number): number {
    const { starts, indices, values, arcStarts, heads, ties, plan, margins, shortfalls, active, listed } = space;
    const end = starts[unit + 1];
    const lastArc = arcStarts[unit + 1];
    plan[unit] ^= 1;
    for (let at = starts[unit]; at < end; at++) shortfalls[indices[at]] -= sign * values[at];
    for (let arc = arcStarts[unit]; arc < lastArc; arc++) {
      const head = heads[arc];
      margins[head] -= sign * ties[arc];
      if (listed[head]) continue;
      listed[head] = 1;
      active[this.activeCount++] = head;
    }
    return 15 + end - starts[unit] + 2 * (lastArc - arcStarts[unit]);
  }

  private refreshOffers(temperature: number): number {
    const { starts, indices, values, plan, margins, offers, active, listed } = space;
    const { shortfalls, prices, penalties, fines, stiffness, grains, highest, lowest } = space;
    const { size, rowCount } = this;
    for (let row = 0; row < rowCount; row++) {
      stiffness[row] = (STIFFNESS * temperature) / (this.load * grains[row] * grains[row]);
      const price = prices[row] + stiffness[row] * shortfalls[row];
      const swing = 2 * stiffness[row] * grains[row] + 0.1 * prices[row];
      highest[row] = Math.max(0, price + swing) + fines[row];
      lowest[row] = clamp(price - swing, 0, penalties[row]);
    }
    let count = 0;
    for (let unit = 0; unit < size; unit++) {
      let adding = 0;
      let dropping = 0;
      for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) {
        const amount = values[at];
        adding += amount * (amount > 0 ? highest[indices[at]] : lowest[indices[at]]);
        dropping -= amount * (amount > 0 ? lowest[indices[at]] : highest[indices[at]]);
      }
      offers[2 * unit] = adding;
      offers[2 * unit + 1] = dropping;
      const uphill = plan[unit] ? -margins[unit] - dropping : margins[unit] - adding;
      listed[unit] = uphill <= WITHIN_REACH * temperature ? 1 : 0;
      if (listed[unit]) active[count++] = unit;
    }
    this.activeCount = count;
    return 200 + 6 * size + 2 * starts[size];
  }

  private keepIfBest(): number {
    const { shortfalls, penalties, plan } = space;
    const { rowCount, bestCost } = this;
    let total = this.cost;
    let row = 0;
    for (; row < rowCount && total < bestCost; row++)
      if (shortfalls[row] > 0) total += penalties[row] * shortfalls[row];
    if (total >= bestCost) return row;
    this.bestCost = total;
    (this.best ??= new Uint8Array(this.size)).set(plan.subarray(0, this.size));
    return row + 50 + (this.size >> 4);
  }
}
