import { termsOf, type Problem } from '../../model/problem.js';
import { excerpt, expand, neighbourhoodOf } from '../reduce/subproblem.js';
import { clamp, gather, indicesWhere, lowest } from '../util/arrays.js';
import type { Effort } from '../util/effort.js';
import type { Random } from '../util/random.js';
import { anneal } from './anneal.js';
import { complete, dropIdlePatches } from './greedy.js';
import { PlanState, type Candidate } from './plan-state.js';
import { typicalWeight, type Guided } from './search-step.js';

export interface AlternativesTask {
  readonly guided: Guided;
  readonly best: Candidate;
  /** The highest objective that is accepted. */
  readonly limit: number;
  /** By unit: how many of the plans so far select it. */
  readonly uses: Int32Array;
  /** The fingerprints of those plans. */
  readonly known: readonly number[];
  readonly wanted: number;
  /** The work to spend on each attempt. */
  readonly attemptWork: number;
  /** How hard to push away from earlier plans, as a share of a unit's typical weight. */
  readonly strength: number;
}

export interface AlternativesResult {
  readonly found: Candidate[];
  readonly strength: number;
}

/** A 52-bit hash of a plan. Equal plans have equal fingerprints. */
export function fingerprint(plan: Uint8Array): number {
  let high = 1;
  let low = 1;
  for (let unit = 0; unit < plan.length; unit++) {
    if (!plan[unit]) continue;
    high = Math.imul(high ^ (high >>> 15) ^ unit, 0x2c1b3c6d) + 1;
    low = Math.imul((low ^ (low >>> 13)) + unit, 0x297a2d39) + 1;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** The share of the room above the best plan that an attempt aims to use. */
const AIM = 0.85;

/**
 * Finds plans unlike the earlier ones, by annealing with a charge on each unit that they use. The charge and the heat
 * follow one strength, which is steered so that the plans use most of the spread.
 */
export function findAlternatives(task: AlternativesTask, random: Random, effort: Effort): AlternativesResult {
  const { guided, best, limit } = task;
  const uses = task.uses.slice();
  const known = new Set(task.known);
  const weight = typicalWeight(guided.problem, best.plan);
  const found: Candidate[] = [];
  let { strength } = task;
  let repeats = 0;
  while (found.length < task.wanted && !effort.exhausted) {
    const start = repeats > 0 && found.length > 0 ? found[random.below(found.length)] : best;
    const push = {
      strength,
      weight,
      uses,
      plans: known.size,
      bans: repeats > 0 ? 1 + random.below(Math.min(repeats, 3)) : 0,
    };
    const candidate = attempt(guided, start.plan, push, random, effort.part(task.attemptWork));
    const used = (candidate.objective - best.objective) / (limit - best.objective) || 0;
    strength = clamp(strength * clamp((AIM / Math.max(used, 1e-3)) ** 0.4, 0.5, 1.6), 1e-4, 2);
    const print = fingerprint(candidate.plan);
    if (known.has(print)) repeats++;
    if (known.has(print) || !(candidate.objective <= limit)) continue;
    repeats >>= 1;
    known.add(print);
    found.push(candidate);
    for (let unit = 0; unit < uses.length; unit++) uses[unit] += candidate.plan[unit];
  }
  return { found, strength };
}

interface Push {
  readonly strength: number;
  readonly weight: number;
  readonly uses: Int32Array;
  readonly plans: number;
  /** How many of the start's units to rule out, for when the charge alone leads back to known plans. */
  readonly bans: number;
}

function attempt(
  { problem, prices, flipCosts }: Guided,
  from: Uint8Array,
  push: Push,
  random: Random,
  effort: Effort,
): Candidate {
  const charge = push.strength * push.weight;
  const hot = Math.min(0.2, 0.7 * push.strength) * push.weight;
  const start = from.slice();
  const banned = new Set<number>();
  const selected = push.bans > 0 ? indicesWhere(problem.size, (unit) => start[unit] === 1) : [];
  for (let ban = 0; ban < push.bans && selected.length > 0; ban++) banned.add(selected[random.below(selected.length)]);
  for (const unit of banned) start[unit] = 0;

  const costs = new Float64Array(problem.size);
  for (let unit = 0; unit < problem.size; unit++) costs[unit] = start[unit] ? -flipCosts[unit] : flipCosts[unit];
  const reach = charge + 3 * hot;
  const mobile = indicesWhere(problem.size, (unit) => costs[unit] <= reach);
  const units = (mobile.length >= 200 ? mobile : lowest(costs, 200)).filter((unit) => !banned.has(unit));
  const part = neighbourhoodOf(problem, start, new PlanState(problem, start).held, units);
  const costIn = part.problem.costIn.slice();
  for (let unit = 0; unit < costIn.length; unit++) costIn[unit] += (charge * push.uses[units[unit]]) / push.plans;
  const charged: Problem = { ...part.problem, costIn };
  effort.add(20000 + 6 * termsOf(problem));
  const schedule = { hot, cold: hot / 6, work: Math.max(0.3 * effort.limit, effort.left - 14 * termsOf(problem)) };
  const annealed = anneal(charged, excerpt(part, start), gather(prices, part.rows), schedule, random, effort);
  return dropIdlePatches(problem, complete(problem, expand(part, annealed.plan), prices, effort));
}
