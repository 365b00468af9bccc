import { FREE } from '../../problem/terms.js';
import { termsOf, type Problem } from '../../problem/problem.js';
import { flipCosts } from '../bound/flip-costs.js';
import { relax, type Relaxation } from '../bound/relaxation.js';
import { cutoffFor, type GapTarget } from '../gap.js';
import { roundedPlan } from '../plans/greedy.js';
import type { Guide } from '../plans/neighbourhoods.js';
import { better, type Candidate } from '../plans/plan-state.js';
import { clamp, gather, indicesWhere } from '../../base/arrays.js';
import { WORK } from '../budgets.js';
import type { Effort } from '../effort.js';
import { renewCuts, roundingCuts } from './cuts.js';
import { fixDominated, fixEssential } from './forced.js';
import { excerpt, expand, fixUnits, type Subproblem } from './subproblem.js';

/** What a relaxation leaves behind. Flip costs count from its bound. */
export interface Relaxed extends Guide {
  readonly bound: number;
  readonly shares: Float64Array;
}

/** A smaller, tighter problem that holds a best plan of the whole, unless that is no better than the best known. */
export interface Core extends Relaxed {
  readonly problem: Problem;
  /** The whole problem's number for each unit, and its plan for the other units. */
  readonly units: Int32Array;
  readonly base: Uint8Array;
  /** For the plans that were left out. */
  readonly outsideBound: number;
  /** The rows from here on are cuts. */
  readonly firstCut: number;
}

export interface Tightened {
  readonly core: Core;
  /** A plan of the whole problem. */
  readonly found: Candidate;
  /** False if more effort would probably narrow the gap further. */
  readonly settled: boolean;
}

/** Solves a problem's relaxation, and rounds it to a first plan. */
export function relaxAndRound(
  problem: Problem,
  tolerance: number,
  effort: Effort,
  onBound?: (bound: number) => void,
): { relaxed: Relaxed; found: Candidate } {
  const relaxation = relax(problem, { tolerance, onBound }, effort);
  const found = rounded(problem, relaxation, effort);
  return { relaxed: summarise(relaxation, found.objective, effort), found };
}

export function wholeCore(problem: Problem, relaxed: Relaxed): Core {
  const units = indicesWhere(problem.size, () => true);
  return {
    ...relaxed,
    problem,
    units,
    base: new Uint8Array(problem.size),
    outsideBound: Infinity,
    firstCut: problem.targets.length,
  };
}

/**
 * Fixes units by their flip costs and adds cuts, in turn, while that narrows the gap. Given `keepBelow`, the core holds
 * every plan with a lower objective than that, and not just a best one.
 */
export function tighten(
  start: Core,
  best: Candidate,
  gapTarget: GapTarget,
  keepBelow: number | undefined,
  effort: Effort,
): Tightened {
  let core = start;
  let found = best;
  while (core.bound < cutoffFor(gapTarget, keepBelow ?? found.objective)) {
    if (effort.exhausted) return { core, found, settled: false };
    const gap = (keepBelow ?? found.objective) - core.bound;
    const smaller = fixByFlipCosts(
      core,
      found,
      cutoffFor({ ...gapTarget, gap: 0 }, keepBelow ?? found.objective),
      keepBelow === undefined,
    );
    effort.add(12 * termsOf(core.problem));
    const { problem, relaxation } = cutRepeatedly(
      smaller,
      gap,
      effort.part(Math.max(effort.left, WORK.tighteningStep(termsOf(core.problem)))),
      effort,
    );
    if (!(relaxation.bound >= core.bound - 0.05 * gap)) break;
    const own = rounded(problem, relaxation, effort);
    found = better(found, { plan: expand(smaller, own.plan), objective: own.objective });
    const progressed = relaxation.bound - core.bound > 0.03 * gap || problem.size < 0.8 * core.problem.size;
    core = { ...smaller, problem, ...summarise(relaxation, keepBelow ?? found.objective, effort) };
    if (!progressed) break;
  }
  return { core, found, settled: true };
}

type Unsolved = Omit<Core, 'flipCosts' | 'bound'>;

/** Rounds of cuts between two attempts to fix units. */
const CUT_ROUNDS = 4;

function cutRepeatedly(
  core: Unsolved,
  gap: number,
  effort: Effort,
  overall: Effort,
): { problem: Problem; relaxation: Relaxation } {
  let { problem, prices, shares } = core;
  let relaxation: Relaxation | undefined;
  const tolerance = clamp((2e-3 * gap) / Math.abs(problem.constant + gap) || 1e-4, 1e-9, 1e-5);
  for (let round = 0; ; round++) {
    const cuts = roundingCuts(problem, shares);
    effort.add(5 * termsOf(problem) + 150 * cuts.reduce((sum, cut) => sum + cut.units.length, 0));
    if (relaxation && cuts.length === 0) return { problem, relaxation };
    const { problem: cutProblem, prices: start } =
      cuts.length > 0 ? renewCuts(problem, core.firstCut, prices, cuts) : { problem, prices: prices.slice() };
    const next = relax(cutProblem, { tolerance, prices: start, shares }, effort);
    if (relaxation && !(next.bound > relaxation.bound + 0.002 * gap)) return { problem, relaxation };
    [problem, relaxation] = [cutProblem, next];
    ({ prices, shares } = next);
    if (round + 1 === CUT_ROUNDS || overall.exhausted) return { problem, relaxation };
  }
}

/** Fixes each unit that cannot flip without the bound reaching the cutoff, unless the best plan has it flipped. */
function fixByFlipCosts(core: Core, best: Candidate, cutoff: number, dropDominated: boolean): Unsolved {
  const { problem } = core;
  const { fixed, bound } = priceOut(core, excerpt(core, best.plan), cutoff);
  fixEssential(problem, fixed);
  if (dropDominated) fixDominated(problem, fixed);
  const part = fixUnits(problem, fixed);
  return {
    ...narrowed(core, part),
    prices: gather(core.prices, part.rows),
    shares: gather(core.shares, part.units),
    outsideBound: Math.min(core.outsideBound, bound),
  };
}

/** A core's problem, and how it lies in the whole. */
export type Placed = Pick<Core, 'problem' | 'units' | 'base' | 'firstCut'>;

/** Places a subproblem of a core in the whole. */
export function narrowed(core: Placed, part: Subproblem): Placed {
  return {
    problem: part.problem,
    units: part.units.map((unit) => core.units[unit]),
    base: expand(core, part.base),
    firstCut: part.rows.filter((row) => row < core.firstCut).length,
  };
}

/** The units of `plan` that cannot flip without the bound reaching the cutoff, and the lowest such bound. */
function priceOut(
  { bound, flipCosts }: Relaxed,
  plan: Uint8Array,
  cutoff: number,
): { fixed: Int8Array; bound: number } {
  const fixed = new Int8Array(plan.length).fill(FREE);
  let least = Infinity;
  for (let unit = 0; unit < plan.length; unit++) {
    const flippedBound = bound + Math.abs(flipCosts[unit]) * (1 - 1e-12);
    if (flippedBound < cutoff || flipCosts[unit] === 0 || plan[unit] !== Number(flipCosts[unit] < 0)) continue;
    fixed[unit] = plan[unit];
    least = Math.min(least, flippedBound);
  }
  return { fixed, bound: least };
}

function summarise(
  { bound, prices, shares, network, selected }: Relaxation,
  objective: number,
  effort: Effort,
): Relaxed {
  // Far paths matter for fixing units, which only pays on problems small enough to branch on.
  const reach = selected.length > 50_000 ? 8 : 30;
  const enough = effort.stopped ? 0 : objective - bound;
  return { bound, prices, shares, flipCosts: flipCosts(network, selected, enough, effort, reach) };
}

function rounded(problem: Problem, relaxation: Relaxation, effort: Effort): Candidate {
  const generous = roundedPlan(problem, relaxation, 0, effort);
  return effort.stopped ? generous : better(roundedPlan(problem, relaxation, 0.5, effort), generous);
}
