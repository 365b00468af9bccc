import { indicesWhere } from '../../../base/arrays.js';
import type { Random } from '../../../base/random.js';
import { makeProblem, termsOf } from '../../../problem/problem.js';
import { FREE } from '../../../problem/terms.js';
import { pushedCharges, temperatureOf } from '../../alternatives/pushes.js';
import {
  steerAlternatives,
  type AlternativesResult,
  type AlternativesTask,
  type Push,
} from '../../alternatives/steer.js';
import { WORK } from '../../budgets.js';
import type { Effort } from '../../effort.js';
import { fingerprint } from '../../plans/best-plans.js';
import type { Candidate } from '../../plans/plan-state.js';
import { hasShape, withoutUnits, type Layout } from '../layout.js';
import { annealShaped, type ShapeGuide } from './anneal.js';
import { joiningCosts, shaped } from './join.js';
import { prunedShaped } from './prune.js';

/** Its plans leave out the units that are fixed in, so that only real choices count towards their distance. */
export interface ShapedAlternativesTask extends AlternativesTask {
  readonly guide: ShapeGuide;
}

/** How many pushes of a single unit are tried from each known plan. */
const NUDGES = 40;

export function withoutFixed({ fixed }: Layout, { plan, objective }: Candidate): Candidate {
  return { plan: plan.map((value, unit) => (fixed[unit] === FREE ? value : 0)), objective };
}

export function findShapedAlternatives(
  task: ShapedAlternativesTask,
  random: Random,
  effort: Effort,
): AlternativesResult {
  return steerAlternatives(task, (from, push, own) => attempt(task.guide, from, push, random, own), random, effort);
}

/** The last resort: rules one unit of a known plan out, and makes up for it with a cold anneal. */
export function findNearShapedAlternatives(
  task: ShapedAlternativesTask,
  from: readonly Uint8Array[],
  random: Random,
  effort: Effort,
): Candidate[] {
  const { guide, uses } = task;
  const terms = termsOf(guide.layout.problem);
  const known = new Set(task.known);
  const sources = [...from];
  const found: Candidate[] = [];
  for (let idle = 0; found.length < task.wanted && idle < NUDGES && !effort.exhausted; idle++) {
    const push = { strength: 0.03, heat: 1, uses, plans: task.known.length, bans: 1 };
    const candidate = attempt(
      guide,
      sources[random.below(sources.length)],
      push,
      random,
      effort.part(WORK.mostNudge(terms)),
    );
    if (candidate.objective > task.limit || known.has(fingerprint(candidate.plan))) continue;
    known.add(fingerprint(candidate.plan));
    found.push(candidate);
    sources.push(candidate.plan);
    idle = 0;
  }
  return found;
}

function attempt(guide: ShapeGuide, from: Uint8Array, push: Push, random: Random, effort: Effort): Candidate {
  const { layout, weight } = guide;
  const { problem, fixed, planSize } = layout;
  const selected = indicesWhere(planSize, (unit) => from[unit] === 1 && fixed[unit] === FREE);
  const banned = Array.from(
    { length: Math.min(push.bans, selected.length) },
    () => selected[random.below(selected.length)],
  );
  const chargeOn = pushedCharges({ size: problem.size, arcs: { ...problem.arcs, ...layout.graph } }, push, random);
  const costIn = problem.costIn.map((cost, unit) =>
    unit < planSize ? cost + push.strength * weight * chargeOn(unit, unit) : cost,
  );
  const pushed = {
    ...guide,
    layout: { ...withoutUnits(layout, banned), problem: makeProblem({ ...problem, costIn }) },
  };
  const start = shaped(pushed.layout, from, joiningCosts(guide, random), () => random.next());
  effort.add(2e4 + 20 * termsOf(problem));
  if (!hasShape(layout, start)) return { plan: from, objective: Infinity };
  const hot = temperatureOf(push) * weight;
  const schedule = { hot, cold: hot / 6, work: Math.max(effort.left, WORK.leastShapedAnneal(termsOf(problem))) };
  return withoutFixed(layout, prunedShaped(layout, annealShaped(pushed, start, schedule, random, effort), effort));
}
