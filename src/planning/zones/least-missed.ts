import { clamp } from '../../base/arrays.js';
import { percentInFull, quantity } from '../../base/figures.js';
import { describeMissed } from '../../criteria/requirements.js';
import { ArcBuilder } from '../../problem/problem.js';
import { makeZoning } from '../../problem/zoning.js';
import type { Search } from '../../solver/control/search.js';
import { gapBetween, OPTIMAL_GAP } from '../../solver/gap.js';
import { ZoneSearch } from '../../solver/zones/control/search.js';
import { verify } from '../assess.js';
import type { Course } from '../course.js';
import type { Solution, Status } from '../settings-and-solution.js';
import { withSoftTargets, type ZoneFormulation } from './formulate.js';
import { measure, type Measured } from './measure.js';

/** The shares of the usual effort for finding the least share missed, and for each search at a price. */
const PATIENCE = 0.45;
const PRICED_PATIENCE = 0.25;
/** Missing the least share again first costs this many times the objective. Each further search multiplies that. */
const FIRST_PRICE = 4;
const PRICE_GROWTH = 4;
const MOST_SEARCHES = 6;
/** Without a requested gap, a cheaper plan may miss this much more than is proven needed. The last sliver is the dearest. */
const SHARE_TOLERANCE = 0.005;
/** Total shares that differ by less than this are the same but for rounding. */
const SAME_SHARE = 1e-11;
/** The share of the priced terms that is lost when they are added to the objective and taken off again. */
const ROUNDING = 1e-13;
const MOST_NAMED = 20;

/** Seeks the least total share of the targets missed, whatever that costs. `isCertain` if some is known to be. */
export async function missLeast(formulation: ZoneFormulation, course: Course, isCertain: boolean): Promise<Search> {
  const { size, costs, charges } = formulation.zoning;
  const zoning = makeZoning({
    ...withSoftTargets(formulation, () => 1),
    constant: 0,
    costs: costs.map((cost) => (cost < Infinity ? 0 : Infinity)),
    arcs: new ArcBuilder(0).build(size),
    charges: new Float64Array(charges.length),
  });
  const search = new ZoneSearch(zoning, course.gap, course.pool);
  await course.withHalfTheTime(() => course.findBest(search, isCertain ? PATIENCE : 1));
  return search;
}

/**
 * Finds the cheapest plan that misses no more than `least` does or, where that is not proven the least, than the gap allows.
 * It minimises
 *
 *     objective + price × (share missed − the share that `least` misses)
 *
 * and raises the price until the best plan misses no more. A bound on that sum also bounds the objective of such plans.
 */
export async function cheapestMissingLeast(
  formulation: ZoneFormulation,
  least: Search,
  course: Course,
): Promise<Solution> {
  const { project, unreachableTargets } = formulation;
  const { gap, runs } = course.settings;
  let best = measure(formulation, least.plan);
  let found = best;
  const { share } = best;
  const isLeast = gapBetween(least.objective, least.bound) <= OPTIMAL_GAP;
  const accepted = Math.max(share, isLeast ? 0 : least.bound * (1 + (gap ?? SHARE_TOLERANCE))) + SAME_SHARE;
  const cheaper = (one: Measured, other: Measured): Measured =>
    other.share <= accepted && other.objective < one.objective ? other : one;
  const searches: { price: number; search: Search }[] = [];
  const boundFor = ({ objective, share: own }: Measured): number =>
    searches.reduce((highest, { price, search }) => {
      const bound = search.bound - price * (own - share);
      return Math.max(highest, objective - bound <= ROUNDING * price * Math.max(share, 1) ? objective : bound);
    }, -Infinity);
  const tell = (): void => course.tell({ objective: best.objective, bound: boundFor(best) });

  let price = (FIRST_PRICE * (Math.abs(best.objective) || 1)) / Math.max(share, 1);
  let search: Search;
  do {
    const priced = withSoftTargets(formulation, () => price);
    search = new ZoneSearch(
      makeZoning({ ...priced, constant: priced.constant - price * share }),
      course.gap,
      course.pool,
      tell,
    );
    searches.push({ price, search });
    // The plan of `least` is scattered, and a search that starts from it stays so.
    if (searches.length > 1) search.offer(found.plan);
    await course.withHalfTheTime(() => course.findBest(search, PRICED_PATIENCE));
    search.offer(best.plan);
    found = measure(formulation, search.plan);
    best = cheaper(best, found);
    price *= PRICE_GROWTH;
  } while (found.share > accepted && !course.isOutOfTime && (searches.length < MOST_SEARCHES || gap !== undefined));

  const others = (await course.findOthers(search)).map((plan) => measure(formulation, plan));
  best = others.reduce(cheaper, best);
  const plans = [best, ...others.filter(({ plan }) => Buffer.compare(plan, best.plan) !== 0)].map(({ plan }) => plan);
  for (const plan of plans) verify(project, plan, 'soft', unreachableTargets);
  const leastShareMissed = isLeast ? best.share : clamp(least.bound, 0, best.share);
  course.notices.push(...search.notices, describe(best, leastShareMissed));
  const solution = course.conclude(plans.slice(0, runs), { objective: best.objective, bound: boundFor(best) }, 'hard');
  return {
    ...solution,
    status: statusWith(solution.status, gapBetween(best.share, leastShareMissed), course.gap),
    unreachableTargets,
    conflict: { missedTargets: best.missed, shareMissed: best.share, leastShareMissed },
  };
}

/** A status claims no more than is proven of the share missed. */
function statusWith(status: Status, shareGap: number, wantedGap: number): Status {
  if (shareGap <= OPTIMAL_GAP || (status !== 'optimal' && status !== 'gap-reached')) return status;
  return shareGap <= wantedGap ? 'gap-reached' : 'effort-limit';
}

function describe({ share, missed }: Measured, leastShare: number): string {
  const finding =
    leastShare > 0 ? 'The targets conflict: no plan meets them all.' : 'No plan was found that meets every target.';
  const proof =
    leastShare > 0 ? `no plan misses less than ${percentInFull(leastShare)}` : 'a longer search may miss less';
  const rest = missed.length > MOST_NAMED ? [`  and ${missed.length - MOST_NAMED} more`] : [];
  return [
    `${finding} The best plan misses ${quantity(missed.length, 'target')} by ${percentInFull(share)} in all, and ${proof}. The bound is for plans that miss no more than it does.`,
    ...missed.slice(0, MOST_NAMED).map(describeMissed),
    ...rest,
  ].join('\n');
}
