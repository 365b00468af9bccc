import type { Effort } from '../effort.js';
import type { CutNetwork } from './min-cut.js';

/**
 * By unit: at least how far the bound rises if the unit is forced to the other side of the cut. Positive where that
 * means selecting it, negative where it means dropping it. Values beyond `enough` are not pursued.
 *
 * Forcing a unit gives it an endless surplus or demand, so the rise is the extra flow that it could then exchange with
 * its surroundings. Any part of that flow is a proof, and only paths among the nearest `reach` units are tried.
 */
export function flipCosts(
  network: CutNetwork,
  selected: Uint8Array,
  enough: number,
  effort: Effort,
  reach: number,
): Float64Array {
  const { room, balances, problem } = network;
  const { starts, heads, reverse } = problem.arcs;
  const costs = new Float64Array(problem.size);
  const seenBy = new Int32Array(problem.size).fill(-1);
  const visited = new Int32Array(reach);
  const parents = new Int32Array(reach);
  const via = new Int32Array(reach);
  const capacity = new Float64Array(reach);
  const taken = new Float64Array(reach);
  let work = 0;
  for (let unit = 0; unit < problem.size; unit++) {
    const sign = selected[unit] ? -1 : 1;
    if (sign * balances[unit] >= enough || sign * balances[unit] < 0) {
      costs[unit] = sign * Math.max(0, sign * balances[unit]);
      continue;
    }
    // A tree of paths is grown from the unit, and the most that it can carry is added up from the leaves.
    let count = 1;
    visited[0] = unit;
    seenBy[unit] = unit;
    for (let at = 0; at < count && count < reach; at++) {
      const from = visited[at];
      for (let arc = starts[from]; arc < starts[from + 1] && count < reach; arc++) {
        via[count] = sign > 0 ? arc : reverse[arc];
        if (seenBy[heads[arc]] === unit || room[via[count]] <= 0) continue;
        seenBy[heads[arc]] = unit;
        parents[count] = at;
        capacity[count] = room[via[count]];
        visited[count++] = heads[arc];
      }
      work += 4 + starts[from + 1] - starts[from];
    }
    for (let at = 0; at < count; at++) taken[at] = Math.max(0, sign * balances[visited[at]]);
    for (let at = count - 1; at > 0; at--) taken[parents[at]] += Math.min(taken[at], capacity[at]);
    costs[unit] = sign * taken[0];
    work += 2 * count;
  }
  effort.add(3 * (work + problem.size));
  return costs;
}
