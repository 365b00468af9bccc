import { gather, indicesWhere, lowest, valueAtRank } from '../../../base/arrays.js';
import type { Random } from '../../../base/random.js';
import { choicesOf, makeZoning, planOfChoices, zoningTerms, type Zoning } from '../../../problem/zoning.js';
import { WORK } from '../../budgets.js';
import type { Effort } from '../../effort.js';
import {
  steerAlternatives,
  type AlternativesResult,
  type AlternativesTask,
  type Push,
} from '../../alternatives/steer.js';
import { fingerprint } from '../../plans/best-plans.js';
import type { Candidate } from '../../plans/plan-state.js';
import { pushedCharges, temperatureOf } from '../../alternatives/pushes.js';
import { excerpt, expand } from '../../reduce/subproblem.js';
import type { ZoneGuide } from '../bound/relaxation.js';
import { restrictZoning } from '../restrict.js';
import { annealZones, completeZones, typicalZoneWeight } from './anneal.js';
import { ZoneState } from './zone-state.js';

/** Its plans select the choices that they make outside the zone `usual`, so that they can be compared as binary plans are. */
export interface ZoneAlternativesTask extends AlternativesTask {
  readonly guide: ZoneGuide;
  readonly usual: number;
}

/** At least this many moves are open to an attempt. */
const LEAST_MOVES = 200;

export function findZoneAlternatives(task: ZoneAlternativesTask, random: Random, effort: Effort): AlternativesResult {
  const { guide, usual, best } = task;
  const { zoning, prices } = guide;
  const { zones } = zoning;
  const weight = typicalZoneWeight(zoning, prices, planOfChoices(zoning, best.plan, usual));
  const attempt = (from: Uint8Array, push: Push, own: Effort): Candidate => {
    const start = planOfChoices(zoning, from, usual);
    const [charge, hot] = [push.strength * weight, temperatureOf(push) * weight];
    const allowed = movesWithin(guide, start, charge + 3 * hot);
    const made = push.bans > 0 ? indicesWhere(from.length, (choice) => from[choice] === 1) : [];
    for (let ban = 0; ban < push.bans && made.length > 0; ban++)
      ruleOut(guide, made[random.below(made.length)], start, allowed);
    const part = restrictZoning(zoning, allowed);
    const chargeOn = pushedCharges(part.zoning, push, random);
    const costs = part.zoning.costs.map((cost, choice) => {
      const [unit, zone] = [Math.floor(choice / zones), choice % zones];
      return zone === usual ? cost : cost + charge * chargeOn(unit, part.units[unit] * zones + zone);
    });
    own.add(20000 + 12 * zoningTerms(zoning));
    const schedule = { hot, cold: hot / 6, work: Math.max(0.3 * own.limit, own.left - 20 * zoningTerms(zoning)) };
    const pushed = makeZoning({ ...part.zoning, costs });
    const { plan } = annealZones(pushed, excerpt(part, start), gather(prices, part.rows), schedule, random, own);
    return asChoices(task, completeZones(zoning, expand(part, plan), prices, own));
  };
  return steerAlternatives(task, attempt, random, effort);
}

/** The last resort: makes one cheap move from a known plan, mends the plan without undoing that, and then prunes it. */
export function findNearZoneAlternatives(
  task: ZoneAlternativesTask,
  from: readonly Uint8Array[],
  effort: Effort,
): Candidate[] {
  const { zoning, prices } = task.guide;
  const known = new Set(task.known);
  const sources = [...from];
  const found: Candidate[] = [];
  let foundAt = effort.spent;
  for (const source of sources) {
    const state = new ZoneState(zoning, planOfChoices(zoning, source, task.usual));
    const changes = zoning.costs.map((_, choice) =>
      isMade(zoning, state.plan, choice) ? Infinity : state.costOfFlip(choice),
    );
    for (const choice of lowest(changes, LEAST_MOVES).filter((move) => changes[move] < Infinity)) {
      if (
        found.length === task.wanted ||
        effort.exhausted ||
        effort.spent - foundAt > WORK.vainSwaps(zoningTerms(zoning))
      )
        return found;
      const [unit, zone] = [Math.floor(choice / zoning.zones), choice % zoning.zones];
      const costs = zoning.costs.slice().fill(Infinity, unit * zoning.zones, (unit + 1) * zoning.zones);
      costs[choice] = zoning.costs[choice];
      const mended = completeZones(makeZoning({ ...zoning, costs }), state.plan.with(unit, zone), prices, effort);
      const candidate = asChoices(task, completeZones(zoning, mended.plan, prices, effort));
      if (candidate.objective > task.limit || known.has(fingerprint(candidate.plan))) continue;
      known.add(fingerprint(candidate.plan));
      found.push(candidate);
      sources.push(candidate.plan);
      foundAt = effort.spent;
    }
  }
  return found;
}

function asChoices({ guide, usual }: ZoneAlternativesTask, { plan, objective }: Candidate): Candidate {
  return { plan: choicesOf(plan, guide.zoning.zones, usual), objective };
}

function isMade({ zones }: Zoning, plan: Uint8Array, choice: number): boolean {
  return plan[Math.floor(choice / zones)] === choice % zones;
}

/** By choice: 1 if the plan makes it, or if the relaxation puts its cost within `reach` of the one that the plan makes. */
function movesWithin({ zoning, regrets }: ZoneGuide, plan: Uint8Array, reach: number): Uint8Array {
  const { size, zones } = zoning;
  const changes = regrets.map((regret, choice) => {
    const unit = Math.floor(choice / zones);
    return isMade(zoning, plan, choice) ? -Infinity : regret - regrets[unit * zones + plan[unit]];
  });
  const limit = Math.max(reach, valueAtRank(changes.slice(), Math.min(changes.length - 1, size + LEAST_MOVES)));
  const allowed = new Uint8Array(changes.length);
  changes.forEach((change, choice) => (allowed[choice] = Number(change <= limit && zoning.costs[choice] < Infinity)));
  return allowed;
}

/** Moves the choice's unit to its next best zone, and keeps it from moving back. */
function ruleOut(
  { zoning: { zones }, regrets }: ZoneGuide,
  choice: number,
  plan: Uint8Array,
  allowed: Uint8Array,
): void {
  const unit = Math.floor(choice / zones);
  const others = regrets.slice(unit * zones, (unit + 1) * zones).with(choice % zones, Infinity);
  const [next] = lowest(others, 1);
  if (others[next] === Infinity) return;
  plan[unit] = next;
  allowed[choice] = 0;
  allowed[unit * zones + next] = 1;
}
