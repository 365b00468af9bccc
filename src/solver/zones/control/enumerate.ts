import { lowestChoices, zoningTerms, type Zoning } from '../../../problem/zoning.js';
import { WORK } from '../../budgets.js';
import type { BestSoFar } from '../../control/incumbent.js';

/** Tries every plan, if they are so few that this is quicker than any search. Says whether it did. */
export function enumerateIfTiny(zoning: Zoning, incumbent: BestSoFar): boolean {
  const { size, zones, costs } = zoning;
  const zonesOf = (unit: number): number[] =>
    Array.from({ length: zones }, (_, zone) => zone).filter((zone) => costs[unit * zones + zone] < Infinity);
  let work = zoningTerms(zoning);
  for (let unit = 0; unit < size; unit++) if ((work *= zonesOf(unit).length) > WORK.enumeration) return false;
  const plan = lowestChoices(zoning, () => 0);
  const tryFrom = (unit: number): void => {
    if (unit === size) return void incumbent.offer(plan.slice());
    for (const zone of zonesOf(unit)) {
      plan[unit] = zone;
      tryFrom(unit + 1);
    }
  };
  tryFrom(0);
  incumbent.raise(incumbent.best.objective);
  return true;
}
