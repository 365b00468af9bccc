import { Heap } from '../../base/heap.js';
import type { Problem, Rows } from '../../problem/problem.js';
import type { Effort } from '../effort.js';

/** A plan under change. Its flips are numbered as the lines of its rows: by unit, or in a zoning by choice. */
export interface Flippable {
  costOfFlip(flip: number): number;
  shortfallOfFlip(flip: number, weights: Float64Array): number;
  flip(flip: number): void;
  forNearFlips(flip: number, visit: (near: number) => void): void;
  keepsHardRows(): boolean;
}

/** The prices, with a small positive one for each row that has none. `anyCost` sets its size if no row has a price. */
export function rowWorth(targets: Float64Array, prices: Float64Array, anyCost: number): Float64Array {
  let total = 0;
  for (let row = 0; row < targets.length; row++) total += Math.abs(prices[row] * targets[row]);
  const floor = (0.02 * (total || Math.abs(anyCost) || 1)) / targets.length;
  return targets.map((target, row) => prices[row] + floor / (Math.abs(target) || 1));
}

/** Tries to make a plan keep the hard rows. */
export function repair(state: Flippable, rows: Rows, worth: Float64Array, effort: Effort): void {
  const { targets } = rows;
  // Where a budget stands in the way of the other rows, they go first, and the budget is then won back elsewhere.
  for (const share of targets.some((target) => target < 0) ? [1, 0.1, 1e-4] : [1]) {
    if (state.keepsHardRows()) return;
    const weighted = worth.map((value, row) => (targets[row] < 0 ? share * value : value));
    removeShortfall(state, rows, weighted, effort);
  }
}

/** Makes the flip that removes most shortfall for its cost, again and again, until the hard rows are met. */
function removeShortfall(state: Flippable, { penalties, byUnit }: Rows, worth: Float64Array, effort: Effort): void {
  const count = byUnit.starts.length - 1;
  const hardWorth = worth.map((value, row) => (penalties[row] === Infinity ? value : 0));
  const softPenalties = penalties.map((penalty) => (penalty === Infinity ? 0 : penalty));
  const anySoft = softPenalties.some((penalty) => penalty > 0);
  const flipped = new Uint8Array(count);
  const heap = new Heap<number>();
  let looks = 0;
  const ratio = (flip: number): number => {
    looks++;
    const relief = -state.shortfallOfFlip(flip, hardWorth);
    return relief > 0
      ? (state.costOfFlip(flip) + (anySoft ? state.shortfallOfFlip(flip, softPenalties) : 0)) / relief
      : Infinity;
  };
  const offer = (flip: number): void => {
    const key = flipped[flip] ? Infinity : ratio(flip);
    if (key < Infinity) heap.push(flip, key);
  };
  let met = false;
  for (let progressed = true; progressed && !met;) {
    progressed = false;
    for (let flip = 0; flip < count; flip++) offer(flip);
    while (heap.size > 0 && !met) {
      const flip = heap.pop();
      const key = flipped[flip] ? Infinity : ratio(flip);
      if (key === Infinity) continue;
      if (key > heap.lowestKey + 0.01 * Math.abs(key)) {
        heap.push(flip, key);
        continue;
      }
      state.flip(flip);
      flipped[flip] = 1;
      progressed = true;
      met = state.keepsHardRows();
      state.forNearFlips(flip, offer);
    }
  }
  effort.add(looks * (40 + (2 * byUnit.starts[count]) / (count || 1)));
}

/** By unit: about what adding it costs, with half of its links and of the limits that it uses up. Always positive. */
export function mendingCosts({ costIn, costOut, arcs, byUnit, targets }: Problem): Float64Array {
  const shares = costIn.map((cost, unit) => {
    let total = Math.max(0, cost - costOut[unit]);
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) total += arcs.weights[arc] / 2;
    return total;
  });
  const mean = shares.reduce((sum, share) => sum + share, 0) / shares.length || 1;
  return shares.map((share, unit) => {
    let used = 0;
    for (let at = byUnit.starts[unit]; at < byUnit.starts[unit + 1]; at++) {
      const target = targets[byUnit.indices[at]];
      if (target < 0 && byUnit.values[at] < 0) used += byUnit.values[at] / target;
    }
    return share + mean * (1e-3 + used);
  });
}
