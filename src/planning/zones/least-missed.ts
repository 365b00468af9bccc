import { figure, quantity } from '../../base/figures.js';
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

/** The share of the usual effort for each search here. */
const PATIENCE = 0.5;
/** Missing the least share again first costs this many times the objective. Each further search multiplies that. */
const FIRST_PRICE = 4;
const PRICE_GROWTH = 4;
const MOST_SEARCHES = 8;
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
 * Finds the cheapest plan that misses no more than `least` does, or than its gap allows. It minimises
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
  let best = measure(formulation, least.plan);
  const { share } = best;
  const accepted = Math.max(share, course.gap < 1 ? least.bound / (1 - course.gap) : 0) + SAME_SHARE;
  const better = (one: Measured, other: Measured): Measured =>
    other.share <= accepted && (other.share < one.share - SAME_SHARE || other.objective < one.objective) ? other : one;
  let price = (FIRST_PRICE * (Math.abs(best.objective) || 1)) / Math.max(share, 1);
  for (let searches = 1; ; searches++) {
    const priced = withSoftTargets(formulation, () => price);
    const zoning = makeZoning({ ...priced, constant: priced.constant - price * share });
    const search: Search = new ZoneSearch(zoning, course.gap, course.pool, () => course.tell(search));
    search.offer(best.plan);
    await course.findBest(search, PATIENCE);
    const found = measure(formulation, search.plan);
    best = better(best, found);
    const mayGoOn = !course.pool.stopped && (searches < MOST_SEARCHES || course.settings.gap !== undefined);
    if (found.share > accepted && mayGoOn) {
      const saving = (best.objective - found.objective) / (found.share - best.share);
      price = Math.max(PRICE_GROWTH * price, 2 * saving);
      continue;
    }
    const others = (await course.findOthers(search)).map((plan) => measure(formulation, plan));
    best = others.reduce(better, best);
    const plans = [
      best.plan,
      ...others.map(({ plan }) => plan).filter((plan) => Buffer.compare(plan, best.plan) !== 0),
    ];
    for (const plan of plans) verify(project, plan, 'soft', unreachableTargets);
    const proven = search.bound - price * (best.share - share);
    const bound = best.objective - proven <= ROUNDING * price * Math.max(share, 1) ? best.objective : proven;
    const leastShareMissed =
      least.bound >= least.objective ? best.share : Math.min(best.share, Math.max(0, least.bound));
    course.notices.push(...search.notices, describe(best, leastShareMissed));
    const solution = course.conclude(
      plans.slice(0, course.settings.runs),
      { objective: best.objective, bound },
      'hard',
    );
    return {
      ...solution,
      status: statusWith(solution.status, gapBetween(best.share, leastShareMissed), course.gap),
      unreachableTargets,
      conflict: { missedTargets: best.missed, shareMissed: best.share, leastShareMissed },
    };
  }
}

/** A status claims no more than is proven of the share missed. */
function statusWith(status: Status, shareGap: number, wantedGap: number): Status {
  if (shareGap <= OPTIMAL_GAP || (status !== 'optimal' && status !== 'gap-reached')) return status;
  return shareGap <= wantedGap ? 'gap-reached' : 'effort-limit';
}

function describe({ share, missed }: Measured, leastShare: number): string {
  const percent = (part: number): string => `${figure(100 * part)}%`;
  const finding =
    leastShare > 0 ? 'The targets conflict: no plan meets them all.' : 'No plan was found that meets every target.';
  const proof = leastShare > 0 ? `no plan misses less than ${percent(leastShare)}` : 'a longer search may miss less';
  const rest = missed.length > MOST_NAMED ? [`  and ${missed.length - MOST_NAMED} more`] : [];
  return [
    `${finding} The best plan misses ${quantity(missed.length, 'target')} by ${percent(share)} in all, and ${proof}. The bound is for plans that miss no more than it does.`,
    ...missed.slice(0, MOST_NAMED).map(describeMissed),
    ...rest,
  ].join('\n');
}
