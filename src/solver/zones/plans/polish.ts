import { lowest } from '../../../base/arrays.js';
import type { Random } from '../../../base/random.js';
import { choiceWorth, lowestChoices, zoningTerms } from '../../../problem/zoning.js';
import type { Effort } from '../../effort.js';
import { FIRST_SIZES, improve } from '../../plans/improve.js';
import { better, type Candidate } from '../../plans/plan-state.js';
import type { ZoneGuide } from '../bound/relaxation.js';
import { completeZones, typicalZoneWeight } from './anneal.js';
import { fusionOf } from './fusion.js';
import { ZoneState } from './zone-state.js';

/** How many units are offered another zone at once. */
const OFFERS = 1000;
/** Moves that differ by less than this share of a typical unit's weight are about equally likely to be offered. */
const BLUR = 0.02;

/** Offers the units that could move most cheaply one other zone each, and lets the binary search choose among the offers. */
export function polish(guide: ZoneGuide, best: Candidate, random: Random, effort: Effort): Candidate {
  const { zoning, prices, regrets } = guide;
  const { size, zones } = zoning;
  const { plan } = best;
  const proposal = propose(guide, plan, random);
  const { problem, units, fuse } = fusionOf(zoning, plan, proposal);
  const flipCosts = Float64Array.from(
    units,
    (unit) => regrets[unit * zones + proposal[unit]] - regrets[unit * zones + plan[unit]],
  );
  effort.add(10 * zoningTerms(zoning) + 60 * size * zones);
  const selected = improve(
    problem,
    new Uint8Array(problem.size),
    { prices, flipCosts },
    0,
    { ...FIRST_SIZES },
    random,
    effort,
  );
  return selected.includes(1) ? better(best, completeZones(zoning, fuse(selected), prices, effort)) : best;
}

/** A move is judged by a random mix of its priced cost in this plan, and its cost in the relaxation. */
function propose({ zoning, prices, regrets }: ZoneGuide, plan: Uint8Array, random: Random): Uint8Array {
  const { zones } = zoning;
  const { margins } = new ZoneState(zoning, plan);
  const worth = choiceWorth(zoning, prices);
  const blur = BLUR * typicalZoneWeight(zoning, prices, plan);
  const mix = random.next();
  const keys = margins.map((margin, choice) => {
    const unit = Math.floor(choice / zones);
    const from = unit * zones + plan[unit];
    if (from === choice || margin === Infinity) return Infinity;
    const inPlan = margin - worth[choice] - margins[from] + worth[from];
    return (Math.max(0, mix * inPlan + (1 - mix) * (regrets[choice] - regrets[from])) + blur) * (0.1 + random.next());
  });
  const next = lowestChoices(zoning, (choice) => keys[choice]);
  const proposal = plan.slice();
  const unitKeys = Float64Array.from(next, (zone, unit) => keys[unit * zones + zone]);
  for (const unit of lowest(unitKeys, OFFERS)) proposal[unit] = next[unit];
  return proposal;
}
