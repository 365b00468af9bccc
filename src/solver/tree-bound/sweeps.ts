/**
 * The proximal-point method on the relaxation with tree rows. Each share x and length y is tied to a centre, and lies one
 * step from it along the force that is left on it. A row's price is moved until the row is just met (Hildreth's method).
 * After each sweep over the rows, the centres follow the solution. Each function returns the work that it did.
 */
import { clip, space, totals } from './space.js';

/** A share this close to leaving 0 or 1 is expected to move with the next step. Of the others, this part is. */
const NEARLY_FREE = 0.02;
const CLIPPED_PART = 0.05;
/** A row without a price is passed over while it holds this share more than its target. */
const AMPLE = 0.03;

/** Keeps y ≥ |x − x'| on every link. Sweeps must go forwards and then backwards, or the solution swings ever wider. */
export function sweepLinks(backwards: boolean): number {
  const { firsts, seconds, shares, unclipped, unitSteps, lengths, linkSteps, flows, loads } = space;
  const { links } = totals;
  for (let left = links, link = backwards ? links - 1 : 0, step = backwards ? -1 : 1; left > 0; left--, link += step) {
    const first = firsts[link];
    const second = seconds[link];
    const bothSteps = unitSteps[first] + unitSteps[second];
    // Where the length and the difference would be without this link's own prices.
    const length = lengths[link] - linkSteps[link] * loads[link];
    const difference = shares[first] - shares[second] + bothSteps * flows[link];
    const size = Math.abs(difference);
    let load = 0;
    let flow = 0;
    if (size * linkSteps[link] <= -length * bothSteps) {
      load = -length / linkSteps[link];
      flow = difference / bothSteps;
    } else if (length < size) {
      load = (size - length) / (linkSteps[link] + bothSteps);
      flow = difference < 0 ? -load : load;
    }
    const change = flow - flows[link];
    lengths[link] = length + linkSteps[link] * load;
    loads[link] = load;
    flows[link] = flow;
    shares[first] = clip((unclipped[first] -= unitSteps[first] * change));
    shares[second] = clip((unclipped[second] += unitSteps[second] * change));
  }
  return 14 * links;
}

/** Moves the price of each of the problem's own rows. */
export function sweepRows(backwards: boolean): number {
  const { rowStarts, rowUnits, rowAmounts, targets, penalties, prices, held, shares, unclipped, unitSteps } = space;
  const { rows } = totals;
  let work = 10 * rows;
  for (let turn = 0; turn < rows; turn++) {
    const row = backwards ? rows - 1 - turn : turn;
    if (prices[row] === 0 && held[row] - targets[row] > AMPLE * Math.abs(targets[row])) continue;
    const end = rowStarts[row + 1];
    let shortfall = targets[row];
    let response = 0;
    for (let at = rowStarts[row]; at < end; at++) {
      const unit = rowUnits[at];
      shortfall -= rowAmounts[at] * shares[unit];
      response += rowAmounts[at] * rowAmounts[at] * responseOf(unit);
    }
    const price = Math.min(penalties[row], Math.max(0, prices[row] + shortfall / response));
    const change = price - prices[row];
    work += 3 * (end - rowStarts[row]);
    if (change === 0 || response === 0) continue;
    prices[row] = price;
    for (let at = rowStarts[row]; at < end; at++) {
      const unit = rowUnits[at];
      shares[unit] = clip((unclipped[unit] += change * unitSteps[unit] * rowAmounts[at]));
    }
    work += 2 * (end - rowStarts[row]);
  }
  return work;
}

/** About how far a unit's share moves for each 1 of force. */
export function responseOf(unit: number): number {
  return space.unitSteps[unit] * (Math.abs(space.unclipped[unit] - 0.5) < 0.5 + NEARLY_FREE ? 1 : CLIPPED_PART);
}

/** Moves the price of the sum of tree rows as a whole. As new rows come in, this makes the old ones fade. */
export function rescaleSum(): number {
  const { sumUnits, sumLinks, sumUses, shares, unclipped, unitSteps, lengths, linkSteps } = space;
  const { units, links, uses, sum } = totals;
  let shortfall = sum.target;
  let response = 0;
  for (let unit = 0; unit < units; unit++) {
    shortfall -= sumUnits[unit] * shares[unit];
    response += sumUnits[unit] * sumUnits[unit] * responseOf(unit);
  }
  for (let link = 0; link < links; link++) {
    shortfall -= sumLinks[link] * lengths[link];
    response += sumLinks[link] * sumLinks[link] * linkSteps[link];
  }
  if (!(response > 0)) return 2 * (units + links);
  const factor = 1 + Math.min(1, Math.max(-1, shortfall / response));
  for (let unit = 0; unit < units; unit++) {
    shares[unit] = clip((unclipped[unit] += (factor - 1) * unitSteps[unit] * sumUnits[unit]));
    sumUnits[unit] *= factor;
  }
  for (let link = 0; link < links; link++) {
    lengths[link] += (factor - 1) * linkSteps[link] * sumLinks[link];
    sumLinks[link] *= factor;
  }
  for (let at = 0; at < uses; at++) sumUses[at] *= factor;
  sum.magnitude *= factor;
  sum.target = factor * sum.target - 2 * Number.EPSILON * sum.magnitude;
  return 5 * units + 3 * links + uses;
}

/** Moves each share's centre to the share, and each length's centre by the part `pace` of the way. */
export function moveCentres(pace: number): number {
  const { shares, unclipped, shareCentres, lengths, lengthCentres } = space;
  const { units, links } = totals;
  for (let unit = 0; unit < units; unit++) {
    const share = shares[unit];
    shares[unit] = clip((unclipped[unit] += share - shareCentres[unit]));
    shareCentres[unit] = share;
  }
  for (let link = 0; link < links; link++) {
    const change = pace * (Math.max(0, lengths[link]) - lengthCentres[link]);
    lengths[link] += change;
    lengthCentres[link] += change;
  }
  return 2 * (units + links);
}

/** Mixes the part `weight` of the present prices and sum into their means. */
export function updateMeans(weight: number): number {
  const { sumUnits, sumLinks, meanUnits, meanLinks, sumUses, meanUses, prices, meanPrices, penalties } = space;
  const { units, links, rows, uses, sum, mean } = totals;
  const rest = 1 - weight;
  for (let unit = 0; unit < units; unit++) meanUnits[unit] = rest * meanUnits[unit] + weight * sumUnits[unit];
  for (let link = 0; link < links; link++) meanLinks[link] = rest * meanLinks[link] + weight * sumLinks[link];
  for (let at = 0; at < uses; at++) meanUses[at] = rest * meanUses[at] + weight * sumUses[at];
  for (let row = 0; row < rows; row++)
    meanPrices[row] = Math.min(penalties[row], rest * meanPrices[row] + weight * prices[row]);
  mean.magnitude = rest * mean.magnitude + weight * sum.magnitude;
  mean.target = rest * mean.target + weight * sum.target - 4 * Number.EPSILON * mean.magnitude;
  return units + links + rows + uses;
}
