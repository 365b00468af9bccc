import { indicesWhere } from '../../../base/arrays.js';
import { lowestChoices, choicesOf, type Zoning } from '../../../problem/zoning.js';
import type { Effort } from '../../effort.js';
import type { ZonePrices } from './proof.js';

/** One step in this many counts towards the mean. */
const STEPS_PER_SAMPLE = 4;
/** A row without a price still moves at this share of the speed of a typical one. */
const LEAST_PACE = 0.1;
/** Prices step this many times as far as would be safe if every unit could move. Most units rest in one zone. */
const BOLDNESS = 2;

/** The lengths of a point's parts: shares, pair shares, prices, and the tolls of first and second units. */
function partLengths({ costs, arcs, zones, targets }: Zoning, edges: Float64Array | undefined): number[] {
  const tolls = (zones * arcs.heads.length) / 2;
  return [costs.length, edges ? 0 : zones * tolls, targets.length, tolls, edges ? 0 : tolls];
}

export function pointLength(zoning: Zoning, edges: Float64Array | undefined): number {
  return partLengths(zoning, edges).reduce((sum, length) => sum + length);
}

/** A point of `zoning` with other prices, which may be for more or fewer rows. */
export function withPrices(
  zoning: Zoning,
  edges: Float64Array | undefined,
  point: Float64Array,
  prices: Float64Array,
): Float64Array {
  const [shares, pairs, rows] = partLengths(zoning, edges);
  const changed = new Float64Array(point.length - rows + prices.length);
  changed.set(point.subarray(0, shares + pairs));
  changed.set(prices, shares + pairs);
  changed.set(point.subarray(shares + pairs + rows), shares + pairs + prices.length);
  return changed;
}

/**
 * The primal-dual hybrid gradient method on a zoning's linear relaxation. Each unit spreads a share of 1 over its zones, and
 * each link over its pairs of zones. Shares move against their priced costs. Prices rise with their rows' shortfalls, and
 * tolls with the disagreement between a link and its unit. With edge charges, links need no shares of their own.
 */
export class PrimalDual {
  readonly shares: Float64Array;
  readonly prices: Float64Array;
  private readonly pairShares: Float64Array;
  private readonly firstTolls: Float64Array;
  private readonly secondTolls: Float64Array;
  /** By link: the first choice of each of its units, and its weight. */
  private readonly firsts: Int32Array;
  private readonly seconds: Int32Array;
  private readonly weights: Float64Array;
  /** By choice: its share carried on by its last move, and its cost with the tolls. */
  private readonly ahead: Float64Array;
  private readonly tolled: Float64Array;
  /** By row: what the shares ahead hold, the sum of its amounts' sizes, and the size that its price is expected to have. */
  private readonly held: Float64Array;
  private readonly totals: Float64Array;
  private readonly paces: Float64Array;
  private readonly unitSteps: Float64Array;
  /** The size that tolls are expected to have, and that of all costs together. */
  private readonly tollPace: number;
  private readonly costScale: number;

  constructor(
    private readonly zoning: Zoning,
    private readonly edges: Float64Array | undefined,
    private readonly point: Float64Array,
    isNew: boolean,
  ) {
    const { size, zones, costs, charges, targets, arcs, byChoice } = zoning;
    let end = 0;
    [this.shares, this.pairShares, this.prices, this.firstTolls, this.secondTolls] = partLengths(zoning, edges).map(
      (length) => point.subarray(end, (end += length)),
    );
    const forward = indicesWhere(arcs.heads.length, (arc) => arcs.heads[arc] > arcs.heads[arcs.reverse[arc]]);
    this.firsts = forward.map((arc) => zones * arcs.heads[arcs.reverse[arc]]);
    this.seconds = forward.map((arc) => zones * arcs.heads[arc]);
    this.weights = Float64Array.from(forward, (arc) => arcs.weights[arc]);
    this.ahead = new Float64Array(costs.length);
    this.tolled = new Float64Array(costs.length);
    this.held = new Float64Array(targets.length);
    this.totals = new Float64Array(targets.length);
    this.paces = new Float64Array(targets.length);
    this.unitSteps = new Float64Array(size);
    for (let at = 0; at < byChoice.starts[costs.length]; at++)
      this.totals[byChoice.indices[at]] += Math.abs(byChoice.values[at]);
    this.tollPace = (Math.max(...charges) - Math.min(...charges)) / 2 || 1;
    const cheapest = lowestChoices(zoning, (choice) => costs[choice]);
    let spans = 0.1 * this.tollPace * this.weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
    for (let choice = 0; choice < costs.length; choice++) {
      const first = choice - (choice % zones);
      if (costs[choice] < Infinity) spans += (costs[choice] - costs[first + cheapest[first / zones]]) / zones;
    }
    const fined = targets.reduce(
      (sum, target, row) => sum + (zoning.penalties[row] < Infinity ? zoning.penalties[row] * Math.abs(target) : 0),
      0,
    );
    this.costScale = spans || fined || 1;
    if (!isNew) return;
    this.shares.set(choicesOf(cheapest, zones));
    for (let link = 0; link < forward.length && !edges; link++) {
      const pair = cheapest[this.firsts[link] / zones] * zones + cheapest[this.seconds[link] / zones];
      this.pairShares[link * zones * zones + pair] = 1;
    }
  }

  duals(): ZonePrices {
    const { prices, firstTolls, edges } = this;
    return { prices, firstTolls, secondTolls: edges ? firstTolls.map((toll) => -toll) : this.secondTolls };
  }

  /** Takes up to `wanted` steps and moves to their mean. Returns how many it took. */
  advance(wanted: number, weights: Record<'prices' | 'tolls', number>, effort: Effort): number {
    const { prices: priceWeight, tolls: tollWeight } = weights;
    const { point, zoning } = this;
    const tollStep = tollWeight * this.tollPace;
    this.setSteps(priceWeight, tollStep);
    const work =
      2 * zoning.byChoice.starts[zoning.costs.length] +
      12 * zoning.costs.length +
      3 * this.pairShares.length +
      4 * this.firstTolls.length +
      3 * this.secondTolls.length +
      5 * this.prices.length +
      50;
    const sums = new Float64Array(point.length);
    // A step of no length works out the tolled costs.
    this.moveLinks(0);
    let samples = 0;
    do {
      for (let step = 0; step < STEPS_PER_SAMPLE; step++) {
        this.moveShares();
        this.movePrices(priceWeight);
        this.moveLinks(tollStep);
      }
      for (let at = 0; at < sums.length; at++) sums[at] += point[at];
      effort.add(STEPS_PER_SAMPLE * work + sums.length);
    } while (++samples * STEPS_PER_SAMPLE < wanted && !effort.stopped && effort.spent < 1.3 * effort.limit);
    for (let at = 0; at < sums.length; at++) point[at] = sums[at] / samples;
    this.prices.forEach((price, row) => (this.prices[row] = Math.min(price, zoning.penalties[row])));
    return samples * STEPS_PER_SAMPLE;
  }

  /** The weights under which prices, and tolls, would have moved as far since `before` as the shares that they act on. */
  balance(before: Float64Array): { prices: number; tolls: number } {
    const { shares, prices, firstTolls, paces, totals, weights, firsts, seconds, tollPace } = this;
    const { zones, byChoice } = this.zoning;
    const firstPrice = shares.length + this.pairShares.length;
    let [priceMoves, pricedMoves, tollMoves, tolledMoves] = [0, 0, 0, 0];
    for (let row = 0; row < prices.length; row++)
      priceMoves += (totals[row] * (prices[row] - before[firstPrice + row]) ** 2) / paces[row];
    for (let choice = 0; choice < shares.length; choice++) {
      const move = (shares[choice] - before[choice]) ** 2;
      for (let at = byChoice.starts[choice]; at < byChoice.starts[choice + 1] && move > 0; at++)
        pricedMoves += move * paces[byChoice.indices[at]] * Math.abs(byChoice.values[at]);
    }
    for (let link = 0, at = 0; link < weights.length; link++) {
      const weight = Math.abs(weights[link]);
      for (let zone = 0; zone < zones; zone++, at++) {
        const [first, second] = [firsts[link] + zone, seconds[link] + zone];
        tollMoves += (2 * weight * (firstTolls[at] - before[firstPrice + prices.length + at]) ** 2) / tollPace;
        tolledMoves +=
          weight * tollPace * ((shares[first] - before[first]) ** 2 + (shares[second] - before[second]) ** 2);
      }
    }
    return { prices: Math.sqrt(priceMoves / pricedMoves), tolls: Math.sqrt(tollMoves / tolledMoves) };
  }

  /** A unit's step is 1 ÷ the pull that its rows and links can have on it, which keeps the method stable. */
  private setSteps(priceWeight: number, tollStep: number): void {
    const { paces, prices, totals, unitSteps } = this;
    const { size, zones, arcs, byChoice } = this.zoning;
    const paid = prices.reduce((sum, price, row) => sum + price * totals[row], 0);
    const typical = Math.max(paid, paid > 0 ? 0.01 * this.costScale : this.costScale / LEAST_PACE) / prices.length;
    for (let row = 0; row < paces.length; row++) paces[row] = prices[row] + (LEAST_PACE * typical) / (totals[row] || 1);
    for (let unit = 0; unit < size; unit++) {
      let pull = 0;
      for (let choice = unit * zones; choice < (unit + 1) * zones; choice++) {
        let own = 0;
        for (let at = byChoice.starts[choice]; at < byChoice.starts[choice + 1]; at++)
          own += paces[byChoice.indices[at]] * Math.abs(byChoice.values[at]);
        pull = Math.max(pull, priceWeight * own);
      }
      for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++)
        pull += tollStep * Math.abs(arcs.weights[arc]);
      unitSteps[unit] = 1 / (pull + (1e-6 * this.costScale) / size);
    }
  }

  private moveShares(): void {
    const { shares, prices, ahead, tolled, held, unitSteps } = this;
    const { size, zones } = this.zoning;
    const { starts, indices, values } = this.zoning.byChoice;
    held.fill(0);
    for (let unit = 0, first = 0; unit < size; unit++, first += zones) {
      const end = first + zones;
      const step = unitSteps[unit];
      let top = -Infinity;
      for (let choice = first; choice < end; choice++) {
        let cost = tolled[choice];
        for (let at = starts[choice], last = starts[choice + 1]; at < last; at++)
          cost -= prices[indices[at]] * values[at];
        const moved = shares[choice] - step * cost;
        ahead[choice] = moved;
        if (moved > top) top = moved;
      }
      // The nearest shares that add up to 1 are the parts above a level, which is found by raising it from below.
      let level = top - 1;
      for (let count = zones + 1; ;) {
        let sum = -1;
        let above = 0;
        for (let choice = first; choice < end; choice++) {
          if (ahead[choice] <= level) continue;
          sum += ahead[choice];
          above++;
        }
        if (above >= count || above <= 1) break;
        count = above;
        level = sum / above;
      }
      for (let choice = first; choice < end; choice++) {
        const share = ahead[choice] > level ? ahead[choice] - level : 0;
        const carried = 2 * share - shares[choice];
        shares[choice] = share;
        ahead[choice] = carried;
        if (carried === 0) continue;
        for (let at = starts[choice], last = starts[choice + 1]; at < last; at++)
          held[indices[at]] += carried * values[at];
      }
    }
  }

  private movePrices(weight: number): void {
    const { prices, paces, totals, held } = this;
    const { targets, penalties } = this.zoning;
    for (let row = 0; row < prices.length; row++) {
      const price = prices[row] + (BOLDNESS * weight * paces[row] * (targets[row] - held[row])) / (totals[row] || 1);
      prices[row] = Math.max(0, Math.min(price, penalties[row]));
    }
  }

  private moveLinks(step: number): void {
    this.tolled.set(this.zoning.costs);
    if (this.edges) this.moveEdgeTolls(this.edges, step / 2);
    else this.movePairs(step && 1 / (2 * step), step / (this.zoning.zones + 1));
  }

  /** A toll is at most its zone's edge charge, and what one unit pays the other is paid. */
  private moveEdgeTolls(edges: Float64Array, step: number): void {
    const { firstTolls, firsts, seconds, weights, ahead, tolled } = this;
    const { zones } = this.zoning;
    for (let link = 0, at = 0; link < weights.length; link++) {
      const first = firsts[link];
      const second = seconds[link];
      const weight = weights[link];
      for (let zone = 0; zone < zones; zone++, at++) {
        const moved = firstTolls[at] + step * (ahead[first + zone] - ahead[second + zone]);
        const edge = edges[zone];
        // The same as clamping to ±edge, without a branch.
        const toll = 0.5 * (Math.abs(moved + edge) - Math.abs(moved - edge));
        firstTolls[at] = toll;
        tolled[first + zone] += weight * toll;
        tolled[second + zone] -= weight * toll;
      }
    }
  }

  private movePairs(pairStep: number, tollStep: number): void {
    const { pairShares, firstTolls, secondTolls, firsts, seconds, weights, ahead, tolled } = this;
    const { zones, charges } = this.zoning;
    const arriving = new Float64Array(zones);
    for (let link = 0, at = 0, pair = 0; link < weights.length; link++, at += zones) {
      const first = firsts[link];
      const second = seconds[link];
      const weight = Math.abs(weights[link]);
      const sign = weights[link] < 0 ? -1 : 1;
      for (let zone = 0, cell = 0; zone < zones; zone++) {
        const toll = firstTolls[at + zone];
        let leaving = 0;
        for (let other = 0; other < zones; other++, pair++, cell++) {
          const moved = pairShares[pair] - pairStep * (sign * charges[cell] - toll - secondTolls[at + other]);
          const doubled = moved + Math.abs(moved);
          const carried = doubled - pairShares[pair];
          pairShares[pair] = 0.5 * doubled;
          leaving += carried;
          arriving[other] += carried;
        }
        tolled[first + zone] += weight * (firstTolls[at + zone] = toll + tollStep * (ahead[first + zone] - leaving));
      }
      for (let zone = 0; zone < zones; zone++) {
        tolled[second + zone] +=
          weight * (secondTolls[at + zone] += tollStep * (ahead[second + zone] - arriving[zone]));
        arriving[zone] = 0;
      }
    }
  }
}
