import { byRowOf, type Problem } from '../../problem/problem.js';
import { indicesWhere, lowest } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import type { PlanState } from './plan-state.js';

/** What the relaxation says about where to look for better plans. */
export interface Guide {
  /** By row. */
  readonly prices: Float64Array;
  /** By unit: how far the bound rises if it is selected (positive) or dropped (negative). */
  readonly flipCosts: Float64Array;
}

/**
 * - `priced`: units that the relaxation is undecided about, or on which the plan goes against it.
 * - `edge`: units that are cheap to flip, given the plan's own shape.
 * - `windows`: patches of the map around such units.
 */
export type Shape = 'priced' | 'edge' | 'windows';

/** By unit: what the rows pay for it. */
export function unitWorth({ size, byUnit }: Problem, prices: Float64Array): Float64Array {
  const worth = new Float64Array(size);
  for (let unit = 0; unit < size; unit++) {
    let total = 0;
    for (let at = byUnit.starts[unit], end = byUnit.starts[unit + 1]; at < end; at++)
      total += prices[byUnit.indices[at]] * byUnit.values[at];
    worth[unit] = total;
  }
  return worth;
}

/** By unit: the size of its cost, its links and the budgets that it uses. */
export function unitWeights({ size, costIn, costOut, arcs, byUnit }: Problem, prices: Float64Array): Float64Array {
  const weights = new Float64Array(size);
  for (let unit = 0; unit < size; unit++) {
    let weight = Math.abs(costIn[unit] - costOut[unit]);
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) weight += arcs.weights[arc];
    // Limits are the last rows, and the only ones with negative amounts.
    for (let at = byUnit.starts[unit + 1] - 1; at >= byUnit.starts[unit] && byUnit.values[at] < 0; at--)
      weight -= prices[byUnit.indices[at]] * byUnit.values[at];
    weights[unit] = weight;
  }
  return weights;
}

/** By unit: how unpromising a flip is, from 0 up. */
export function reluctance(state: PlanState, guide: Guide, worth: Float64Array, shape: Shape): Float64Array {
  const { plan, margins } = state;
  const keys = new Float64Array(plan.length);
  for (let unit = 0; unit < plan.length; unit++) {
    const toSelect = shape === 'priced' ? guide.flipCosts[unit] : margins[unit] - worth[unit];
    keys[unit] = Math.max(0, plan[unit] ? -toSelect : toSelect);
  }
  return keys;
}

/** About `size` units to decide afresh, drawn at random with a leaning to the promising ones. */
export function drawNeighbourhood(
  state: PlanState,
  guide: Guide,
  worth: Float64Array,
  shape: Shape,
  size: number,
  random: Random,
): Int32Array {
  const { problem, plan } = state;
  if (size >= problem.size) return indicesWhere(problem.size, () => true);
  const keys = reluctance(state, guide, worth, shape);
  const softening = random.between(0.003, 0.1);
  let mean = 0;
  for (let unit = 0; unit < keys.length; unit++) mean += Math.abs(worth[unit]) / keys.length;
  for (let unit = 0; unit < keys.length; unit++)
    keys[unit] = (keys[unit] + softening * (mean || 1)) * (0.02 + random.next());
  if (problem.targets.length > 2 && random.next() < 0.6)
    favourSomeRows(problem, plan, guide.prices, worth, keys, random);

  const windowSize = shape === 'windows' ? Math.ceil(random.between(3, size / 2)) : 1;
  const chosen = new Uint8Array(problem.size);
  const seeds = Math.ceil(size / windowSize / 2);
  for (const side of [0, 1]) {
    const sideKeys = keys.map((key, unit) => (plan[unit] === side ? key : Infinity));
    for (const seed of lowest(sideKeys, seeds)) openWindow(problem, seed, windowSize, chosen);
  }
  return indicesWhere(problem.size, (unit) => chosen[unit] === 1);
}

/** Units can only stand in for each other if they serve the same rows, so draws those that serve a few related rows. */
function favourSomeRows(
  problem: Problem,
  plan: Uint8Array,
  prices: Float64Array,
  worth: Float64Array,
  keys: Float64Array,
  random: Random,
): void {
  const { byUnit } = problem;
  const byRow = byRowOf(problem);
  const served = new Float64Array(problem.size);
  const rows = new Set<number>();
  const wanted = random.between(1, Math.min(12, problem.targets.length / 2));
  let unit = random.below(problem.size);
  for (let tries = 0; tries < problem.size && !plan[unit]; tries++) unit = (unit + 1) % problem.size;
  // A walk from unit to row to unit, in which a row is taken by its share of the unit's worth.
  for (let steps = 0; steps < 40 && rows.size < wanted; steps++) {
    let left = random.next() * worth[unit];
    let at = byUnit.starts[unit];
    while (at < byUnit.starts[unit + 1] - 1 && (left -= prices[byUnit.indices[at]] * byUnit.values[at]) > 0) at++;
    const row = at < byUnit.starts[unit + 1] ? byUnit.indices[at] : random.below(problem.targets.length);
    const length = byRow.starts[row + 1] - byRow.starts[row];
    if (length === 0) continue;
    rows.add(row);
    unit = byRow.indices[byRow.starts[row] + random.below(length)];
  }
  for (const row of rows) {
    for (let at = byRow.starts[row]; at < byRow.starts[row + 1]; at++) {
      const holder = byRow.indices[at];
      served[holder] += 0.05 + (Math.abs((prices[row] * byRow.values[at]) / worth[holder]) || 0);
    }
  }
  for (let other = 0; other < problem.size; other++) keys[other] /= 0.002 + Math.min(1, served[other]);
}

function openWindow({ arcs }: Problem, seed: number, size: number, chosen: Uint8Array): void {
  const queue = [seed];
  chosen[seed] = 1;
  for (let at = 0; at < queue.length; at++) {
    for (let arc = arcs.starts[queue[at]]; arc < arcs.starts[queue[at] + 1] && queue.length < size; arc++) {
      if (chosen[arcs.heads[arc]]) continue;
      chosen[arcs.heads[arc]] = 1;
      queue.push(arcs.heads[arc]);
    }
  }
}
