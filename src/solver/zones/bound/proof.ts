import type { Zoning } from '../../../problem/zoning.js';
import { roundingShare } from '../../bound/linear-program.js';

/** Prices, and tolls that move a part of each link's charge onto its two units. Any values at all give a bound. */
export interface ZonePrices {
  /** By row, from 0 to its penalty. */
  readonly prices: Float64Array;
  /**
   * By link × zones + zone, for each 1 of the link's weight: what its first unit pays for lying in that zone, and what its
   * second unit does. Links are in the order of their arcs from the lower unit.
   */
  readonly firstTolls: Float64Array;
  readonly secondTolls: Float64Array;
}

export interface ZoneProof {
  /** Infinity if the prices show that there is no plan. */
  readonly bound: number;
  /** By choice: at least how far the bound rises if it is made. */
  readonly regrets: Float64Array;
  /** By unit: what its cheapest choice adds to the bound. */
  readonly least: Float64Array;
}

/**
 * A proven lower bound. With the rows priced and the tolls paid, each unit and each link is free to take its cheapest zones:
 *
 *     Σ price·target + Σ_units min (cost − priced amounts + tolls) + Σ_links min (charge − both tolls)
 *
 * Every sum gives up as much as rounding could have added to it.
 */
export function proveZoning(zoning: Zoning, { prices, firstTolls, secondTolls }: ZonePrices): ZoneProof {
  const { size, zones, costs, charges, targets } = zoning;
  const { starts, heads, weights } = zoning.arcs;
  const { starts: lines, indices, values } = zoning.byChoice;
  const regrets = costs.slice();
  let bound = zoning.constant;
  let magnitude = Math.abs(bound);
  for (let unit = 0, link = 0; unit < size; unit++) {
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      const head = heads[arc];
      if (head < unit) continue;
      const weight = Math.abs(weights[arc]);
      const sign = Math.sign(weights[arc]);
      let least = Infinity;
      let largest = 0;
      for (let zone = 0; zone < zones; zone++) {
        const toll = firstTolls[link + zone];
        largest = Math.max(largest, Math.abs(toll) + Math.abs(secondTolls[link + zone]));
        regrets[head * zones + zone] += weight * secondTolls[link + zone];
        if ((regrets[unit * zones + zone] += weight * toll) === Infinity) continue;
        for (let other = 0; other < zones; other++) {
          const rest = sign * charges[zone * zones + other] - toll - secondTolls[link + other];
          if (rest < least && costs[head * zones + other] < Infinity) least = rest;
        }
      }
      bound += weight * least;
      magnitude += weight * (Math.abs(least) + 4 * largest);
      link += zones;
    }
  }

  const share = roundingShare(size + heads.length + targets.length);
  // What the hard rows ask for at these prices, beyond the most that the units could give.
  let lacking = 0;
  const hardPrices = prices.map((price, row) => (zoning.penalties[row] < Infinity ? 0 : price));
  for (let row = 0; row < targets.length; row++) {
    bound += prices[row] * targets[row];
    magnitude += Math.abs(prices[row] * targets[row]);
    lacking += hardPrices[row] * (targets[row] - share * Math.abs(targets[row]));
  }
  const cheapest = new Float64Array(size);
  for (let unit = 0; unit < size; unit++) {
    let least = Infinity;
    let most = -Infinity;
    for (let choice = unit * zones; choice < (unit + 1) * zones; choice++) {
      if (costs[choice] === Infinity) continue;
      let [worth, hardWorth, sizes] = [0, 0, 0];
      for (let at = lines[choice], end = lines[choice + 1]; at < end; at++) {
        const paid = prices[indices[at]] * values[at];
        worth += paid;
        sizes += Math.abs(paid);
        hardWorth += hardPrices[indices[at]] * values[at];
      }
      regrets[choice] -= worth + share * (sizes + Math.abs(costs[choice]));
      least = Math.min(least, regrets[choice]);
      most = Math.max(most, hardWorth + 2 * share * sizes);
    }
    for (let choice = unit * zones; choice < (unit + 1) * zones; choice++) regrets[choice] -= least;
    bound += cheapest[unit] = least;
    magnitude += Math.abs(least);
    lacking -= most;
  }
  return { bound: lacking > 0 ? Infinity : bound - share * magnitude, regrets, least: cheapest };
}
