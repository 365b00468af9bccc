import { grainsOf, type Arcs, type Rows } from '../../problem/problem.js';
import { clamp } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { loadSweeps, type LoadedSweeps } from '../annealing/load.js';

/** Uphill allowances at temperature 1: the quantiles of an exponential distribution. */
const ALLOWANCES = Float64Array.from({ length: 1024 }, (_, at) => -Math.log((at + 0.5) / 1024));
/** How many times over a fine could grow by e in the course of a run. */
const FINE_RATE = 100;
/** The share of the time for which a row may be missed at the start. */
const FIRST_MISSED = 0.6;

/** A plan with its running totals. In a zoning, the rows' lines and the margins are by choice. */
export interface AnnealingStart {
  readonly rows: Rows;
  readonly arcs: Arcs;
  readonly plan: Uint8Array;
  readonly held: Float64Array;
  readonly margins: Float64Array;
  /** Those of a zoning. */
  readonly charges?: Float64Array;
}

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
  private readonly isZoning: boolean;

  constructor({ rows, arcs, plan, held, margins, charges }: AnnealingStart, prices: Float64Array, random: Random) {
    const { byUnit, targets, penalties } = rows;
    const [size, rowCount] = [plan.length, targets.length];
    const { grains, squares } = grainsOf(rows);
    const { space, sweeps } = loadSweeps({
      starts: byUnit.starts,
      indices: byUnit.indices,
      values: byUnit.values,
      arcStarts: arcs.starts,
      heads: arcs.heads,
      ties: arcs.heads.length,
      plan,
      best: size,
      margins,
      offers: 2 * margins.length,
      active: size,
      listed: size,
      shortfalls: targets.map((target, row) => target - held[row]),
      prices,
      penalties,
      fines: new Float64Array(rowCount),
      stiffness: rowCount,
      grains,
      highest: rowCount,
      lowest: rowCount,
      charges: charges ?? 0,
      allowances: ALLOWANCES,
    });
    const { ties } = space;
    const { weights, reverse } = arcs;
    if (charges) ties.set(weights);
    else for (let arc = 0; arc < weights.length; arc++) ties[arc] = weights[arc] + weights[reverse[arc]];
    const moved = squares.reduce((total, square, row) => total + square / grains[row] ** 2, 0);
    const seed = random.below(2 ** 30);
    sweeps.begin(size, rowCount, Math.max(1, moved / (size || 1)), seed);
    if (charges) sweeps.beginZones(size, Math.sqrt(charges.length), rowCount, seed);
    this.size = size;
    this.rowCount = rowCount;
    this.space = space;
    this.sweeps = sweeps;
    this.isZoning = charges !== undefined;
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
    return this.isZoning ? this.sweeps.sweepZones(temperature) : this.sweeps.sweep(temperature);
  }

  /** Moves each row's price and fine. `done` is the share of the run that is over, and `pace` the last sweep's share. */
  adapt(temperature: number, done: number, pace: number): void {
    const { rate, decay } = fineRates(this.sweeps.countBinding(temperature), done, pace);
    this.sweeps.moveCharges(temperature, rate, decay);
  }
}

/** How fast a fine grows while its row is missed, and by what it shrinks otherwise. `binding` counts the rows that matter. */
export function fineRates(binding: number, done: number, pace: number): { rate: number; decay: number } {
  // The share of the time for which a row may be missed. By the end, all rows should often be met at once.
  const missed = FIRST_MISSED * (Math.min(0.3, 1 / (1 + binding)) / FIRST_MISSED) ** done;
  const rate = clamp(FINE_RATE * pace, 0.002, 0.3);
  return { rate, decay: 1 - (rate * missed) / (1 - missed) };
}
