import { termsOf, type Problem } from '../../model/problem.js';
import { clamp } from '../util/arrays.js';
import type { Effort } from '../util/effort.js';
import type { Random } from '../util/random.js';
import { complete } from './greedy.js';
import { better, PlanState, type Candidate } from './plan-state.js';

export interface Schedule {
  /** The first and the last temperature, in the objective's units. */
  readonly hot: number;
  readonly cold: number;
  /** How much work to spread the cooling over. */
  readonly work: number;
}

/** Uphill allowances at temperature 1: the quantiles of an exponential distribution. */
const ALLOWANCES = Float64Array.from({ length: 1024 }, (_, at) => -Math.log((at + 0.5) / 1024));

/**
 * Anneals with rows priced rather than fenced, so that a plan can cross a target as freely as it crosses anything else.
 * A row that is short by g charges at the margin
 *
 *     max(0, price + stiffness·g), and a fine as well while g > 0
 *
 * The price follows the shortfall. The fine grows while the row is missed, and weighs more as the run cools.
 */
export function anneal(
  problem: Problem,
  start: Uint8Array,
  prices: Float64Array,
  schedule: Schedule,
  random: Random,
  effort: Effort,
): Candidate {
  const annealer = new Annealer(problem, start, prices, random);
  const own = effort.part(schedule.work);
  own.add(4 * termsOf(problem));
  const ramp = 1;
  while (!own.exhausted) {
    const done = own.spent / own.limit;
    const temperature = schedule.hot * (schedule.cold / schedule.hot) ** done;
    const work = annealer.sweep(temperature);
    own.add(work);
    annealer.adapt(temperature, done ** ramp, work / own.limit);
  }
  const last = complete(problem, annealer.state.plan, annealer.prices, effort);
  return annealer.best ? better(last, complete(problem, annealer.best, annealer.prices, effort)) : last;
}

const KAPPA = 0.3,
  ETA = 0.1,
  ALPHA = 100,
  MISS = 1,
  MISS0 = 0.6;
class Annealer {
  readonly state: PlanState;
  readonly prices: Float64Array;
  /** The best plan seen that keeps the hard rows. */
  best: Uint8Array | undefined;
  private bestCost = Infinity;
  /** Costs and links, from those of the start. */
  private cost = 0;
  private readonly fines: Float64Array;
  private readonly stiffness: Float64Array;
  /** By row: the size of a typical amount. */
  private readonly grains: Float64Array;
  /** By unit: about the most that the rows could pay for a flip. Dearer flips are refused without a look at them. */
  private readonly offers: Float64Array;
  /** How many typical amounts a flip moves. */
  private readonly load: number;
  private sweeps = 0;
  private bits: number;

  constructor(
    private readonly problem: Problem,
    start: Uint8Array,
    prices: Float64Array,
    random: Random,
  ) {
    const { starts, indices, values } = problem.byUnit;
    this.state = new PlanState(problem, start);
    this.prices = prices.slice();
    this.fines = new Float64Array(prices.length);
    this.stiffness = new Float64Array(prices.length);
    this.offers = new Float64Array(2 * problem.size);
    this.bits = random.below(2 ** 30);
    const sums = new Float64Array(prices.length);
    const squares = new Float64Array(prices.length);
    for (let at = 0; at < starts[problem.size]; at++) {
      sums[indices[at]] += Math.abs(values[at]);
      squares[indices[at]] += values[at] * values[at];
    }
    this.grains = squares.map((square, row) => square / sums[row] || 1);
    const load = squares.reduce((total, square, row) => total + square / this.grains[row] ** 2, 0);
    this.load = Math.max(1, load / (problem.size || 1));
  }

  /** Offers every unit a flip. Returns the work done. */
  sweep(temperature: number): number {
    const { problem, state, prices, fines, stiffness, offers } = this;
    const { starts, indices, values } = problem.byUnit;
    const { targets, penalties, size } = problem;
    const { plan, held, margins } = state;
    let work = 50 + 3 * size + 12 * targets.length;
    if (this.sweeps++ % 8 === 0) work += this.refreshOffers(temperature);
    let bits = this.bits;
    for (let step = 0, unit = (bits >>> 4) % size; step < size; step++, unit = unit + 1 === size ? 0 : unit + 1) {
      bits = (Math.imul(bits, 1664525) + 1013904223) | 0;
      const sign = 1 - 2 * plan[unit];
      const cost = sign * margins[unit];
      const allowance = temperature * ALLOWANCES[bits >>> 22];
      if (cost - offers[2 * unit + plan[unit]] > allowance) continue;
      let change = cost;
      const end = starts[unit + 1];
      for (let at = starts[unit]; at < end; at++) {
        const row = indices[at];
        const before = targets[row] - held[row];
        const growth = -sign * values[at];
        const after = before + growth;
        const price = prices[row] + stiffness[row] * (before + 0.5 * growth);
        const capped = price < penalties[row] ? price : penalties[row];
        change +=
          0.5 * ((capped + Math.abs(capped)) * growth + fines[row] * (growth + Math.abs(after) - Math.abs(before)));
      }
      work += 10 + 2 * (end - starts[unit]);
      if (change >= allowance) continue;
      state.flip(unit);
      this.cost += cost;
      work += 15 + end - starts[unit] + 2 * (problem.arcs.starts[unit + 1] - problem.arcs.starts[unit]);
      if (this.cost < this.bestCost) work += this.keepIfBest();
    }
    this.bits = bits;
    return work;
  }

  /** Moves each row's price and fine. `done` is the share of the run that is over, and `pace` the last sweep's share. */
  adapt(temperature: number, done: number, pace: number): void {
    const { prices, fines, stiffness, grains } = this;
    const { targets, penalties } = this.problem;
    let binding = 1;
    for (let row = 0; row < targets.length; row++)
      if (prices[row] + fines[row] > (0.1 * temperature) / grains[row]) binding++;
    // The share of the time for which a row may be missed. By the end, all rows should often be met at once.
    const missed = MISS0 * (Math.min(0.3, MISS / binding) / MISS0) ** done;
    const rate = clamp(ALPHA * pace, 0.002, 0.3);
    for (let row = 0; row < targets.length; row++) {
      const shortfall = targets[row] - this.state.held[row];
      prices[row] = clamp(prices[row] + ETA * stiffness[row] * shortfall, 0, penalties[row]);
      if (shortfall > 0) fines[row] += rate * (fines[row] + temperature / grains[row]);
      else fines[row] *= 1 - (rate * missed) / (1 - missed);
      fines[row] = Math.min(fines[row], penalties[row] - prices[row]);
    }
  }

  private refreshOffers(temperature: number): number {
    const { problem, prices, fines, stiffness, grains, offers } = this;
    const { starts, indices, values } = problem.byUnit;
    const highest = new Float64Array(prices.length);
    const lowest = new Float64Array(prices.length);
    for (let row = 0; row < prices.length; row++) {
      stiffness[row] = (KAPPA * temperature) / (this.load * grains[row] ** 2);
      const shortfall = problem.targets[row] - this.state.held[row];
      const price = prices[row] + stiffness[row] * shortfall;
      const swing = 2 * stiffness[row] * grains[row] + 0.1 * prices[row];
      highest[row] = Math.max(0, price + swing) + fines[row];
      lowest[row] = clamp(price - swing, 0, problem.penalties[row]);
    }
    for (let unit = 0; unit < problem.size; unit++) {
      let adding = 0;
      let dropping = 0;
      for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) {
        const amount = values[at];
        adding += amount * (amount > 0 ? highest[indices[at]] : lowest[indices[at]]);
        dropping -= amount * (amount > 0 ? lowest[indices[at]] : highest[indices[at]]);
      }
      offers[2 * unit] = adding;
      offers[2 * unit + 1] = dropping;
    }
    return 200 + 4 * problem.size + 2 * starts[problem.size];
  }

  private keepIfBest(): number {
    const { targets, penalties } = this.problem;
    const { held, plan } = this.state;
    let total = this.cost;
    let row = 0;
    for (; row < targets.length && total < this.bestCost; row++)
      if (held[row] < targets[row]) total += penalties[row] * (targets[row] - held[row]);
    if (total >= this.bestCost) return row;
    this.bestCost = total;
    (this.best ??= new Uint8Array(plan.length)).set(plan);
    return row + plan.length / 16;
  }
}
