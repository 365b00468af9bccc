import type { Random } from '../../../base/random.js';
import { lowestChoices, makeZoning, rowsByChoice, zoningTerms, type Zoning } from '../../../problem/zoning.js';
import { WORK } from '../../budgets.js';
import type { Effort } from '../../effort.js';
import { bestPatches, crossingPenalties } from '../../plans/crossover.js';
import { groupsFor } from '../../plans/evolve.js';
import { coarsePenalties, coolMerged, type Mergeable } from '../../plans/multilevel.js';
import { better, type Candidate } from '../../plans/plan-state.js';
import type { ZoneGuide } from '../bound/relaxation.js';
import { annealZones, completeZones, coolZones, typicalZoneWeight } from './anneal.js';
import { fusionOf } from './fusion.js';
import { mergeZoning } from './merge.js';
import { polish } from './polish.js';

export interface EvolveZonesTask {
  readonly guide: ZoneGuide;
  /** The plan to improve. Without one, a new plan is made. */
  readonly start: Candidate | undefined;
  /** Other good plans, to take parts from. */
  readonly others: readonly Candidate[];
}

/** The share of the cycles that polish, and of the others that anneal single units only. */
const POLISHING = 0.25;
const FLAT = 0.6;
/** First temperatures, as shares of a typical unit's weight: of single units, of merged ones, and of single units after those. */
const FLAT_TEMPERATURES = [0.01, 0.3] as const;
const MERGED_TEMPERATURES = [0.05, 0.33] as const;
const FINISHING = 0.12;

/** Improves a plan by cycles of annealing and polishing, keeping the best parts of the plan before and after each. */
export function evolveZones({ guide, start, others }: EvolveZonesTask, random: Random, effort: Effort): Candidate {
  const { zoning, prices, shares } = guide;
  const terms = zoningTerms(zoning);
  const cross = crossoverFor(zoning, prices);
  let best =
    start ??
    completeZones(
      zoning,
      lowestChoices(zoning, (choice) => -shares[choice]),
      prices,
      effort,
    );
  if (others.length > 0) best = cross(best, others[random.below(others.length)], effort);
  const weight = typicalZoneWeight(zoning, prices, best.plan);
  for (let cycles = 0; cycles === 0 || (!effort.stopped && effort.left > effort.spent / (2 * cycles + 2)); cycles++) {
    if (random.next() < POLISHING && best.objective < Infinity) {
      best = polish(guide, best, random, effort.part(Math.min(effort.left, WORK.zonePolish(terms))));
    } else if (zoning.arcs.heads.length === 0 || random.next() < FLAT) {
      const hot = random.between(...FLAT_TEMPERATURES) * weight;
      const work = Math.min(Math.max(effort.left, WORK.leastZoneAnneal(terms)), WORK.zoneAnneal(terms));
      best = cross(best, annealZones(zoning, best.plan, prices, { hot, cold: hot / 10, work }, random, effort), effort);
    } else best = cross(best, annealByLevels(guide, best.plan, random, effort), effort);
  }
  return best;
}

function annealByLevels({ zoning, prices }: ZoneGuide, start: Uint8Array, random: Random, effort: Effort): Candidate {
  const kind: Mergeable<Zoning> = {
    termsOf: zoningTerms,
    merge: mergeZoning,
    typicalWeight: (model, plan) => typicalZoneWeight(model, prices, plan),
    cool: (model, plan, schedule) => coolZones(model, plan, prices, schedule, random, effort).plan,
  };
  const cycle = {
    start,
    labels: start,
    hot: random.between(...MERGED_TEMPERATURES),
    groups: random.between(...groupsFor(zoning.size)),
  };
  const soft = makeZoning({ ...zoning, penalties: coarsePenalties(zoning, prices) });
  const { plan } = coolMerged(soft, kind, cycle, random, effort);
  const hot = FINISHING * typicalZoneWeight(zoning, prices, plan);
  const work = WORK.finestZoneAnneal(zoningTerms(zoning));
  return annealZones(zoning, plan, prices, { hot, cold: hot / 8, work }, random, effort);
}

/** Gives the better of two plans, with those patches of the other that improve it. */
function crossoverFor(
  zoning: Zoning,
  prices: Float64Array,
): (one: Candidate, other: Candidate, effort: Effort) => Candidate {
  const soft = makeZoning({ ...zoning, penalties: crossingPenalties(rowsByChoice(zoning), prices) });
  return (one, other, effort) => {
    const first = better(one, other);
    const { problem, fuse } = fusionOf(soft, first.plan, (first === one ? other : one).plan);
    effort.add(4 * zoningTerms(zoning));
    const selected = bestPatches(
      problem,
      new Uint8Array(problem.size),
      prices,
      effort.part(WORK.crossing(zoningTerms(zoning))),
    );
    return selected ? better(first, completeZones(zoning, fuse(selected), prices, effort)) : first;
  };
}
