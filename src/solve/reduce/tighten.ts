import { FREE } from '../../model/problem-from-project.js';
import { termsOf, type Problem } from '../../model/problem.js';
import { flipCosts } from '../bound/flip-costs.js';
import { relax, type Relaxation } from '../bound/relaxation.js';
import { cutoffFor, type Goal } from '../exact/goal.js';
import { complete } from '../plans/greedy.js';
import type { Guide } from '../plans/neighbourhoods.js';
import { better, type Candidate } from '../plans/plan-state.js';
import { gather, indicesWhere } from '../util/arrays.js';
import type { Effort } from '../util/effort.js';
import { roundingCuts, withCuts } from './cuts.js';
import { fixDominated, fixEssential } from './forced.js';
import { excerpt, expand, fixUnits } from './subproblem.js';

/** A smaller, tighter problem that holds a best plan of the whole, unless that is no better than the best known. */
export interface Core extends Guide {
  readonly problem: Problem;
  /** The whole problem's number for each unit, and its plan for the other units. */
  readonly units: Int32Array;
  readonly base: Uint8Array;
  /** For the plans inside the core, and for those that were left out of it. */
  readonly bound: number;
  readonly outsideBound: number;
  /** The rows from here on are cuts. */
  readonly firstCut: number;
}

/** The whole problem as a core, with the plan that rounding its relaxation gives. */
export function firstCore(
  problem: Problem,
  tolerance: number,
  effort: Effort,
  onBound?: (bound: number) => void,
): { core: Core; found: Candidate } {
  const relaxation = relax(problem, { tolerance, onBound }, effort);
  const found = rounded(problem, relaxation, effort);
  const units = indicesWhere(problem.size, () => true);
  const whole = {
    problem,
    units,
    base: new Uint8Array(problem.size),
    outsideBound: Infinity,
    firstCut: problem.targets.length,
  };
  return { core: { ...whole, ...guideFrom(relaxation, found.objective, effort) }, found };
}

/** Fixes units by their flip costs and adds cuts, in turn, while that narrows the gap. Plans are of the whole problem. */
export function tighten(start: Core, best: Candidate, goal: Goal, effort: Effort): { core: Core; found: Candidate } {
  let core = start;
  let found = best;
  for (let idle = 0; idle < 2 && !effort.exhausted && core.bound < cutoffFor(goal, found.objective);) {
    const smaller = fixByFlipCosts(core, found, cutoffFor({ ...goal, gap: 0 }, found.objective));
    let { problem } = smaller;
    const gap = found.objective - core.bound;
    const aim = { tolerance: Math.min(1e-4, (1e-3 * gap) / Math.abs(core.bound) || 1e-4), prices: smaller.prices };
    effort.add(20 * termsOf(core.problem));
    let relaxation = relax(problem, aim, effort);
    for (let round = 0; round < 3 && !effort.exhausted; round++) {
      const { prices, shares } = relaxation;
      const cuts = roundingCuts(problem, shares);
      effort.add(40 * termsOf(problem));
      if (cuts.length === 0) break;
      const kept = indicesWhere(prices.length, (row) => row < smaller.firstCut || prices[row] > 0);
      const cutProblem = withCuts(problem, kept, cuts);
      const padded = new Float64Array(cutProblem.targets.length);
      padded.set(gather(prices, kept));
      const next = relax(cutProblem, { ...aim, prices: padded, shares }, effort);
      if (!(next.bound > relaxation.bound + 0.002 * gap)) break;
      [problem, relaxation] = [cutProblem, next];
    }
    const own = rounded(problem, relaxation, effort);
    found = better(found, { plan: expand(smaller, own.plan), objective: own.objective });
    const next = { ...smaller, problem, ...guideFrom(relaxation, found.objective, effort) };
    const progressed = found.objective - next.bound < 0.95 * gap || problem.size < 0.8 * core.problem.size;
    idle = progressed ? 0 : idle + 1;
    // A relaxation that was cut short proves less than the last, and its flip costs count from its own bound.
    if (next.bound < core.bound - 0.05 * gap) break;
    core = next;
  }
  return { core, found };
}

/** Fixes each unit that cannot flip without the bound reaching the cutoff, unless the best plan has it flipped. */
export function fixByFlipCosts(core: Core, best: Candidate, cutoff: number): Omit<Core, 'flipCosts' | 'bound'> {
  const { problem } = core;
  const plan = excerpt(core, best.plan);
  const fixed = new Int8Array(problem.size).fill(FREE);
  let { outsideBound } = core;
  for (let unit = 0; unit < problem.size; unit++) {
    const flippedBound = core.bound + Math.abs(core.flipCosts[unit]) * (1 - 1e-12);
    if (flippedBound < cutoff || plan[unit] !== Number(core.flipCosts[unit] < 0)) continue;
    fixed[unit] = plan[unit];
    outsideBound = Math.min(outsideBound, flippedBound);
  }
  fixEssential(problem, fixed);
  fixDominated(problem, fixed);
  const part = fixUnits(problem, fixed);
  return {
    problem: part.problem,
    units: part.units.map((unit) => core.units[unit]),
    base: expand(core, part.base),
    prices: gather(core.prices, part.rows),
    outsideBound,
    firstCut: part.rows.filter((row) => row < core.firstCut).length,
  };
}

function guideFrom(
  { bound, prices, network, selected }: Relaxation,
  objective: number,
  effort: Effort,
): Guide & { bound: number } {
  return { bound, prices, flipCosts: flipCosts(network, selected, objective - bound, effort) };
}

function rounded(problem: Problem, { shares, prices }: Relaxation, effort: Effort): Candidate {
  const level = (least: number): Candidate => {
    const plan = new Uint8Array(problem.size);
    for (let unit = 0; unit < problem.size; unit++) plan[unit] = shares[unit] > least ? 1 : 0;
    return complete(problem, plan, prices, effort);
  };
  return better(level(0.5), level(0));
}
