import { termsOf, type Problem } from '../../problem/problem.js';
import type { Effort } from '../effort.js';
import type { Random } from '../../base/random.js';
import { Annealer } from './annealer.js';
import { complete } from './greedy.js';
import { better, PlanState, type Candidate } from './plan-state.js';

export interface Schedule {
  /** The first and the last temperature, in the objective's units. */
  readonly hot: number;
  readonly cold: number;
  /** How much work to spread the cooling over. */
  readonly work: number;
}

/** Cools a plan geometrically. What the annealer holds is only good until the next one starts. */
export function cool(
  problem: Problem,
  start: Uint8Array,
  prices: Float64Array,
  schedule: Schedule,
  random: Random,
  effort: Effort,
): Annealer {
  const { held, margins } = new PlanState(problem, start);
  const annealer = new Annealer({ rows: problem, arcs: problem.arcs, plan: start, held, margins }, prices, random);
  return followSchedule(annealer, schedule, termsOf(problem), effort);
}

/** `terms` is the size of the annealer's problem, whose loading counts as part of the schedule's work. */
export function followSchedule(annealer: Annealer, schedule: Schedule, terms: number, effort: Effort): Annealer {
  const own = effort.part(schedule.work);
  own.add(4 * terms);
  while (!own.exhausted) {
    const done = own.spent / own.limit;
    const temperature = schedule.hot * (schedule.cold / schedule.hot) ** done;
    const work = annealer.sweep(temperature);
    own.add(work);
    annealer.adapt(temperature, done, work / own.limit);
  }
  return annealer;
}

/** Cools a plan, and completes the last and the best plan that it met. */
export function anneal(
  problem: Problem,
  start: Uint8Array,
  prices: Float64Array,
  schedule: Schedule,
  random: Random,
  effort: Effort,
): Candidate {
  const { plan, best, prices: learnt } = cool(problem, start, prices, schedule, random, effort);
  const last = complete(problem, plan, learnt, effort);
  return best ? better(last, complete(problem, best, learnt, effort)) : last;
}
