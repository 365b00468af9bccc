import { grainsOf, type Problem } from '../../problem/problem.js';
import { clamp } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { loadSweeps, type LoadedSweeps } from '../annealing/load.js';
import { PlanState } from './plan-state.js';

/** Uphill allowances at temperature 1: the quantiles of an exponential distribution. */
const ALLOWANCES = Float64Array.from({ length: 1024 }, (_, at) => -Math.log((at + 0.5) / 1024));
/** How many times over a fine could grow by e in the course of a run. */
const FINE_RATE = 100;
/** The share of the time for which a row may be missed at the start. */
const FIRST_MISSED = 0.6;

/**
 * Flips units with rows priced rather than fenced, so that a plan can cross a target as freely as it crosses anything
 * else. A row that is short by g charges at the margin
 *
 *     max(0, price + stiffness·g), and a fine as well while g > 0
 *
 * The price follows the shortfall. The fine grows while the row is missed, and weighs more as the run cools.
 */
export class Annealer {
  private readonly size: number;
  private readonly rowCount: number;
  private readonly space: LoadedSweeps['space'];
  private readonly sweeps: LoadedSweeps['sweeps'];

  constructor(problem: Problem, start: Uint8Array, prices: Float64Array, random: Random) {
    const { size, byUnit, arcs, targets, penalties } = problem;
    const { held, margins } = new PlanState(problem, start);
    const rows = targets.length;
    const { grains, squares } = grainsOf(problem);
    const { space, sweeps } = loadSweeps({
      starts: byUnit.starts,
      indices: byUnit.indices,
      values: byUnit.values,
      arcStarts: arcs.starts,
      heads: arcs.heads,
      ties: arcs.heads.length,
      plan: start,
      best: size,
      margins,
      offers: 2 * size,
      active: size,
      listed: size,
      shortfalls: targets.map((target, row) => target - held[row]),
      prices,
      penalties,
      fines: new Float64Array(rows),
      stiffness: rows,
      grains,
      highest: rows,
      lowest: rows,
      allowances: ALLOWANCES,
    });
    const { ties } = space;
    const { weights, reverse } = arcs;
    for (let arc = 0; arc < weights.length; arc++) ties[arc] = weights[arc] + weights[reverse[arc]];
    const moved = squares.reduce((total, square, row) => total + square / grains[row] ** 2, 0);
    sweeps.begin(size, rows, Math.max(1, moved / (size || 1)), random.below(2 ** 30));
    this.size = size;
    this.rowCount = rows;
    this.space = space;
    this.sweeps = sweeps;
  }

  get plan(): Uint8Array {
    return this.space.plan.slice(0, this.size);
  }

  /** The best plan seen that keeps the hard rows. */
  get best(): Uint8Array | undefined {
    return this.sweeps.leastCost() < Infinity ? this.space.best.slice(0, this.size) : undefined;
  }

  get prices(): Float64Array {
    return this.space.prices.slice(0, this.rowCount);
  }

  /** Offers a flip to every unit within reach. Returns the work done. */
  sweep(temperature: number): number {
    return this.sweeps.sweep(temperature);
  }

  /** Moves each row's price and fine. `done` is the share of the run that is over, and `pace` the last sweep's share. */
  adapt(temperature: number, done: number, pace: number): void {
    const binding = 1 + this.sweeps.countBinding(temperature);
    // The share of the time for which a row may be missed. By the end, all rows should often be met at once.
    const missed = FIRST_MISSED * (Math.min(0.3, 1 / binding) / FIRST_MISSED) ** done;
    const rate = clamp(FINE_RATE * pace, 0.002, 0.3);
    this.sweeps.moveCharges(temperature, rate, 1 - (rate * missed) / (1 - missed));
  }
}
