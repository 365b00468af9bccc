import type { Random } from '../../../base/random.js';
import { termsOf } from '../../../problem/problem.js';
import { listOf } from '../../../problem/shape.js';
import { WORK } from '../../budgets.js';
import type { Effort } from '../../effort.js';
import { better, type Candidate } from '../../plans/plan-state.js';
import type { Layout } from '../layout.js';
import { annealShaped, type ShapeGuide } from './anneal.js';
import { joiningCosts, shaped } from './join.js';
import { judged, prunedShaped } from './prune.js';

/** Its plans have only the problem's own columns. Without a start, it makes a new plan. */
export interface EvolveShapedTask {
  readonly guide: ShapeGuide;
  readonly start: Candidate | undefined;
  /** Plans to borrow from, which need not have the shape. */
  readonly others: readonly Uint8Array[];
}

/** The range of first temperatures and the last one, as shares of a typical unit's weight. */
const HOT = [0.04, 0.6] as const;
const COLD = 0.01;

/** Anneals again and again: from the relaxation, or from the best plan so far with a region taken from elsewhere. */
export function evolveShaped({ guide, start, others }: EvolveShapedTask, random: Random, effort: Effort): Candidate {
  const { layout, weight } = guide;
  const terms = termsOf(layout.problem);
  const anneals = Math.max(1, Math.round(Math.sqrt(effort.limit / WORK.shapedAnneal(terms))));
  const found = [...others];
  let best = start;
  for (let left = anneals; left > 0 && (left === anneals || !effort.exhausted); left--) {
    const isFresh = !best || best.objective === Infinity || (!start && left > anneals / 2);
    const donor = found.length > 0 && random.next() < 0.5 ? found[random.below(found.length)] : rounded(guide, random);
    const seed = isFresh || !best ? donor : withRegionOf(layout, best.plan, donor, random);
    const joined = shaped(layout, seed, joiningCosts(guide, random), () => random.next());
    effort.add(100 * terms);
    const schedule = { hot: weight * random.between(...HOT), cold: weight * COLD, work: effort.left / left };
    const candidate = prunedShaped(
      layout,
      annealShaped(guide, joined, schedule, random, effort),
      effort.part(0.1 * schedule.work),
    );
    if (isFresh && candidate.objective < Infinity) found.push(candidate.plan);
    best = best ? better(candidate, best) : candidate;
  }
  return best ?? judged(layout, new Uint8Array(layout.problem.size));
}

/** The units whose shares are above a level that is drawn at random, with a little luck for each. */
function rounded({ layout, shares }: ShapeGuide, random: Random): Uint8Array {
  const level = 0.1 + 0.7 * random.next();
  return Uint8Array.from(shares.subarray(0, layout.planSize), (share) =>
    Number(share * (0.8 + 0.4 * random.next()) > level),
  );
}

/** The plan, but for a region in which it follows the donor. The region lies around a unit on which they differ. */
function withRegionOf({ graph }: Layout, plan: Uint8Array, donor: Uint8Array, random: Random): Uint8Array {
  const differing = [...plan.keys()].filter((unit) => plan[unit] !== donor[unit]);
  const mixed = plan.slice();
  if (differing.length === 0) return mixed;
  const region = new Set([differing[random.below(differing.length)]]);
  const size = plan.length * random.between(0.02, 0.6);
  for (const unit of region) {
    mixed[unit] = donor[unit];
    if (region.size < size) for (const other of listOf(graph, unit)) region.add(other);
  }
  return mixed;
}
