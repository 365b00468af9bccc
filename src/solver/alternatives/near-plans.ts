import type { Problem } from '../../problem/problem.js';
import { lowest } from '../../base/arrays.js';
import { Heap } from '../../base/heap.js';
import type { Guide } from '../plans/neighbourhoods.js';
import { PlanState } from '../plans/plan-state.js';

/** Swaps are tried among this many units on each side. */
const SWAPPED = 200;

/** The `count` best plans that are one flip or one swap away from a plan and keep the hard rows. */
export function nearPlans(problem: Problem, plan: Uint8Array, { flipCosts }: Guide, count: number): Uint8Array[] {
  const state = new PlanState(problem, plan);
  const moves = new Heap<number[]>();
  const changeOf = (unit: number): number => state.costOfFlip(unit) + state.shortfallOfFlip(unit, problem.penalties);
  const changes = Float64Array.from(plan, (_, unit) => changeOf(unit));
  for (const unit of lowest(changes, count)) if (changes[unit] < Infinity) moves.push([unit], changes[unit]);

  const [entering, leaving] = [0, 1].map((side) =>
    lowest(
      flipCosts.map((cost, unit) => (plan[unit] === side ? Math.abs(cost) : Infinity)),
      SWAPPED,
    ).filter((unit) => plan[unit] === side),
  );
  for (const added of entering.filter((unit) => changes[unit] < Infinity)) {
    state.flip(added);
    for (const dropped of leaving) {
      const change = changes[added] + changeOf(dropped);
      if (change < Infinity) moves.push([added, dropped], change);
    }
    state.flip(added);
  }
  return Array.from({ length: Math.min(count, moves.size) }, () => {
    const near = plan.slice();
    for (const unit of moves.pop()) near[unit] ^= 1;
    return near;
  });
}
