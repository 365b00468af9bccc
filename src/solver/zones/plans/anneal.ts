import type { Random } from '../../../base/random.js';
import { choiceWorth, commonestZone, rowsByChoice, zoningTerms, type Zoning } from '../../../problem/zoning.js';
import type { Effort } from '../../effort.js';
import { followSchedule, type Schedule } from '../../plans/anneal.js';
import { Annealer } from '../../plans/annealer.js';
import { better, type Candidate } from '../../plans/plan-state.js';
import { repair, rowWorth } from '../../reduce/repair.js';
import { ZoneState } from './zone-state.js';

/** A descent ends after this many passes, which guards against circling on rounding errors. */
const MOST_PASSES = 30;

/** Cools a plan geometrically. What the annealer holds is only good until the next one starts. */
export function coolZones(
  zoning: Zoning,
  start: Uint8Array,
  prices: Float64Array,
  schedule: Schedule,
  random: Random,
  effort: Effort,
): Annealer {
  const { held, margins } = new ZoneState(zoning, start);
  const { arcs, charges } = zoning;
  const from = { rows: rowsByChoice(zoning), arcs, plan: start, held, margins, charges };
  return followSchedule(new Annealer(from, prices, random), schedule, zoningTerms(zoning), effort);
}

/** Cools a plan, and completes the last and the best plan that it met. */
export function annealZones(
  zoning: Zoning,
  start: Uint8Array,
  prices: Float64Array,
  schedule: Schedule,
  random: Random,
  effort: Effort,
): Candidate {
  const { plan, best, prices: learnt } = coolZones(zoning, start, prices, schedule, random, effort);
  const last = completeZones(zoning, plan, learnt, effort);
  return best ? better(last, completeZones(zoning, best, learnt, effort)) : last;
}

/** Repairs a plan, and then makes every move that lowers its objective. That is Infinity if the repair fails. */
export function completeZones(zoning: Zoning, start: Uint8Array, prices: Float64Array, effort: Effort): Candidate {
  const state = new ZoneState(zoning, start);
  const worth = rowWorth(zoning.targets, prices, state.margins[start[0]]);
  effort.add(5 * zoningTerms(zoning));
  for (let attempt = 0; ; attempt++) {
    repair(state, rowsByChoice(zoning), worth, effort);
    // Running totals can drift across a target. Later attempts only repair, from fresh totals.
    if (attempt === 0 && state.keepsHardRows()) descend(state, effort);
    const candidate = state.candidate();
    if (candidate.objective < Infinity || attempt === 2) return candidate;
  }
}

/** In each pass, the moves that gain most go first. */
function descend(state: ZoneState, effort: Effort): void {
  const { costs, penalties } = state.zoning;
  const anySoft = penalties.some((penalty) => penalty < Infinity);
  const changeBy = (choice: number): number => {
    const cost = state.costOfFlip(choice);
    return cost === Infinity || (cost >= 0 && !anySoft) ? cost : cost + state.shortfallOfFlip(choice, penalties);
  };
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const gains: { choice: number; change: number }[] = [];
    for (let choice = 0; choice < costs.length; choice++) {
      const change = changeBy(choice);
      if (change < 0) gains.push({ choice, change });
    }
    effort.add((anySoft ? 6 : 3) * zoningTerms(state.zoning));
    if (gains.length === 0) return;
    for (const { choice } of gains.sort((one, other) => one.change - other.change))
      if (changeBy(choice) < 0) state.flip(choice);
  }
}

/**
 * What a unit outside the commonest zone typically weighs in the objective: the cost of putting it there alone, or what the
 * rows pay for that if it is more. Temperatures are shares of this.
 */
export function typicalZoneWeight(zoning: Zoning, prices: Float64Array, plan: Uint8Array): number {
  const { zones, costs, charges, arcs } = zoning;
  const usual = commonestZone(plan, zones);
  const worth = choiceWorth(zoning, prices);
  const isUniform = plan.every((zone) => zone === usual);
  let [sum, count] = [0, 0];
  for (let unit = 0; unit < plan.length; unit++) {
    const zone = isUniform ? (usual + 1 + (unit % (zones - 1))) % zones : plan[unit];
    const [own, other] = [unit * zones + zone, unit * zones + usual];
    if (zone === usual || costs[own] === Infinity) continue;
    const cost = costs[other] < Infinity ? costs[own] - costs[other] : 0;
    const between = charges[zone * zones + usual];
    const edge =
      (Math.abs(between - charges[zone * zones + zone]) + Math.abs(between - charges[usual * zones + usual])) / 2;
    let weight = Math.abs(cost);
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) weight += edge * Math.abs(arcs.weights[arc]);
    sum += Math.max(weight, Math.abs(worth[own] - worth[other]));
    count++;
  }
  return sum / count || 1;
}
