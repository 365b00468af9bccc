import { heldBy, makeProblem, termsOf } from '../../problem/problem.js';
import type { GapTarget } from '../gap.js';
import { withCuts } from '../reduce/cuts.js';
import { expand, neighbourhoodOf } from '../reduce/subproblem.js';
import { tighten, wholeCore, type Core } from '../reduce/tighten.js';
import { gather, indicesWhere, lowest } from '../../base/arrays.js';
import type { Effort } from '../effort.js';
import { dive } from './dive.js';
import { complete } from './greedy.js';
import type { Guide } from './neighbourhoods.js';
import { better, type Candidate } from './plan-state.js';
import { overlookingSlackRows, resistance, typicalWeight } from './search-step.js';

/** A row is as good as hard if missing it by one unit costs this many typical units. */
const STEEP = 5;
const MOST_DIVING_UNITS = 3000;

export interface SoftGuide {
  readonly guide: Guide;
  readonly found: Candidate;
}

/**
 * A better guide for a problem with soft rows, which proves nothing. Soft rows allow no cuts, so the relaxation takes
 * slivers of the few units that hold a rare feature, and its prices mislead. Here the steep rows that the best plan meets
 * are made hard, and cut. Undefined if there are none.
 */
export function guideSoftRows(
  whole: Core,
  best: Candidate,
  gapTarget: GapTarget,
  effort: Effort,
): SoftGuide | undefined {
  const hardened = withSteepRowsHard(whole, best);
  effort.add(8 * termsOf(whole.problem));
  if (!hardened) return undefined;
  const { core, found: rounded } = tighten(hardened, best, gapTarget, undefined, effort.part(effort.left / 2));
  let found = better(best, complete(whole.problem, rounded.plan, whole.prices, effort));
  const flipCosts = whole.flipCosts.slice();
  core.units.forEach((unit, at) => (flipCosts[unit] = core.flipCosts[at]));
  if (core.problem.arcs.heads.length > 0 || effort.stopped)
    return { guide: { prices: whole.prices, flipCosts }, found };

  const start = Uint8Array.from(core.shares, (share) => Number(share > 0.5));
  const part = neighbourhoodOf(
    core.problem,
    start,
    heldBy(core.problem, start),
    lowest(resistance(core.flipCosts, start), MOST_DIVING_UNITS),
  );
  const dived = dive(part.problem, gather(core.prices, part.rows), effort);
  part.units.forEach((unit, at) => (flipCosts[core.units[unit]] = dived.flipCosts[at]));
  for (const level of [1e-6, 0.2, 0.35, 0.5]) {
    const plan = Uint8Array.from(dived.shares, (share) => Number(share > level));
    found = better(found, complete(whole.problem, expand(core, expand(part, plan)), whole.prices, effort));
  }
  return { guide: { prices: whole.prices, flipCosts }, found };
}

/** Soft rows that are amply met are left out, which makes every later step quicker. */
function withSteepRowsHard(whole: Core, best: Candidate): Core | undefined {
  const { problem, prices } = whole;
  const { targets, byUnit } = problem;
  const largest = new Float64Array(targets.length);
  for (let at = 0; at < byUnit.starts[problem.size]; at++)
    if (byUnit.values[at] > largest[byUnit.indices[at]]) largest[byUnit.indices[at]] = byUnit.values[at];
  const held = heldBy(problem, best.plan);
  const least = STEEP * typicalWeight(whole, best.plan);
  const penalties = problem.penalties.map((penalty, row) =>
    held[row] >= targets[row] && (penalty - prices[row]) * largest[row] > least ? Infinity : penalty,
  );
  if (penalties.every((penalty, row) => penalty === problem.penalties[row])) return undefined;
  const ample = overlookingSlackRows(problem, held, prices, 0.1);
  const rows = indicesWhere(targets.length, (row) => ample[row] < Infinity || problem.penalties[row] === Infinity);
  return wholeCore(withCuts(makeProblem({ ...problem, penalties }), rows, []), {
    ...whole,
    prices: gather(prices, rows),
  });
}
