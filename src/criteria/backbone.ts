import { Heap } from '../base/heap.js';
import type { Neighbours } from '../project/lookups.js';

/**
 * A small linked part of a linked group, which holds `start` and touches every other unit of the group. With it kept,
 * the others can come and go one by one. It is grown by the unit that reaches most new ones, with some luck.
 */
export function backboneOf(
  group: readonly number[],
  start: readonly number[],
  neighbours: Neighbours,
  random: () => number,
): number[] {
  const unreached = new Set(group);
  const backbone: number[] = [];
  const fringe = new Heap<{ unit: number; gain: number }>();
  const gainOf = (unit: number): number => neighbours[unit].filter((other) => unreached.has(other)).length;
  const offer = (unit: number): void => {
    const gain = gainOf(unit);
    if (gain > 0) fringe.push({ unit, gain }, -gain - 2 * random());
  };
  const take = (unit: number): void => {
    backbone.push(unit);
    neighbours[unit].filter((other) => unreached.delete(other)).forEach(offer);
  };
  for (const unit of start) unreached.delete(unit);
  start.forEach(take);
  while (fringe.size > 0) {
    const { unit, gain } = fringe.pop();
    if (gainOf(unit) === gain) take(unit);
    else offer(unit);
  }
  return backbone;
}
