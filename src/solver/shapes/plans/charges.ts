import { clamp } from '../../../base/arrays.js';
import { grainsOf, type Problem } from '../../../problem/problem.js';
import { PRICE_RATE, STIFFNESS } from '../../annealing/sweeps.js';
import { fineRates } from '../../plans/annealer.js';

/**
 * What the rows charge a plan. They are priced as in `plans/annealer.ts`, but the charge is kept as a function of the
 * shortfall, so that a move of many flips can be judged as a whole.
 */
export class Charges {
  readonly prices: Float64Array;
  private readonly fines: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly grains: Float64Array;
  private readonly penalties: Float64Array;
  /** How many typical amounts a flip moves. */
  private readonly grainsPerFlip: number;

  constructor(problem: Problem, prices: Float64Array, units: number) {
    const { grains, squares } = grainsOf(problem);
    this.prices = prices.slice();
    this.fines = new Float64Array(prices.length);
    this.stiffness = new Float64Array(prices.length);
    this.grains = grains;
    this.penalties = problem.penalties;
    this.grainsPerFlip = Math.max(1, squares.reduce((sum, square, row) => sum + square / grains[row] ** 2, 0) / units);
  }

  /** The change in a row's charge when its shortfall moves. */
  between(row: number, before: number, after: number): number {
    const [stiffness, penalty] = [this.stiffness[row], this.penalties[row]];
    const from = this.prices[row] + stiffness * before;
    const to = this.prices[row] + stiffness * after;
    const fine = this.fines[row] * ((after > 0 ? after : 0) - (before > 0 ? before : 0));
    if (from <= 0 && to <= 0) return fine;
    if (from >= 0 && to >= 0 && from <= penalty && to <= penalty) return fine + 0.5 * (from + to) * (after - before);
    return fine + (areaUpTo(to, penalty) - areaUpTo(from, penalty)) / stiffness;
  }

  /** About the most that a row pays for a further amount, and the least that it charges for a loss. */
  highest(row: number, shortfall: number): number {
    return (
      Math.max(0, 1.1 * this.prices[row] + this.stiffness[row] * (shortfall + 2 * this.grains[row])) + this.fines[row]
    );
  }

  lowest(row: number, shortfall: number): number {
    const price = 0.9 * this.prices[row] + this.stiffness[row] * (shortfall - 2 * this.grains[row]);
    return clamp(price, 0, this.penalties[row]);
  }

  /** What it charges at the margin. */
  marginal(row: number, shortfall: number): number {
    const price = clamp(this.prices[row] + this.stiffness[row] * shortfall, 0, this.penalties[row]);
    return shortfall > 0 ? price + this.fines[row] : price;
  }

  coolTo(temperature: number): void {
    const { stiffness, grains } = this;
    for (let row = 0; row < grains.length; row++)
      stiffness[row] = (STIFFNESS * temperature) / (this.grainsPerFlip * grains[row] * grains[row]);
  }

  /** Moves each row's price and fine. `done` is the share of the run that is over, and `pace` the last sweep's share. */
  adapt(shortfalls: Float64Array, temperature: number, done: number, pace: number): void {
    const { prices, fines, grains, penalties, stiffness } = this;
    let binding = 0;
    for (let row = 0; row < prices.length; row++)
      if ((prices[row] + fines[row]) * grains[row] > 0.1 * temperature) binding++;
    const { rate, decay } = fineRates(binding, done, pace);
    for (let row = 0; row < prices.length; row++) {
      prices[row] = clamp(prices[row] + PRICE_RATE * stiffness[row] * shortfalls[row], 0, penalties[row]);
      const fine =
        shortfalls[row] > 0 ? fines[row] + rate * (fines[row] + temperature / grains[row]) : fines[row] * decay;
      fines[row] = fine < 1e-200 ? 0 : Math.min(fine, penalties[row] - prices[row], 1e100);
    }
  }
}

/** The integral from 0 of a price that is kept between 0 and the penalty. */
function areaUpTo(price: number, penalty: number): number {
  return price <= 0 ? 0 : price <= penalty ? 0.5 * price * price : penalty * (price - 0.5 * penalty);
}
