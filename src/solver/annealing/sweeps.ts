/**
 * The annealer's inner loops. This file is both TypeScript and AssemblyScript: it is compiled to WebAssembly, and also
 * runs as it stands where that cannot be used. Both give the same results to the last digit, so long as it keeps to plain
 * arithmetic, divides no integers and gives `f64` as the type of a fraction that starts as a whole number.
 */
import { copyPlan, space } from './space.js';

/** A unit whose flip costs more than this many temperatures is left out of the sweeps, until that changes. */
export const WITHIN_REACH = 7;
export const SWEEPS_PER_REFRESH = 8;
/** What a typical flip's shortfall costs, in temperatures. */
export const STIFFNESS = 0.3;
/** The share of a row's marginal charge that passes into its price at each sweep. */
export const PRICE_RATE = 0.1;

let unitCount = 0;
let rowCount = 0;
let activeCount = 0;
let sweepsToRefresh = 0;
let randomBits = 0;
/** How many typical amounts a flip moves. */
let grainsPerFlip: f64 = 0;
/** The plan's costs and links, and the best plan's objective, both less the costs and links of the start. */
let planCost: f64 = 0;
let bestCost: f64 = 0;

export function begin(units: i32, rows: i32, grainsMoved: f64, seed: i32): void {
  unitCount = units;
  rowCount = rows;
  grainsPerFlip = grainsMoved;
  randomBits = seed;
  sweepsToRefresh = 0;
  planCost = 0;
  bestCost = Infinity;
}

/** Infinity until a plan has kept the hard rows. */
export function leastCost(): f64 {
  return bestCost;
}

/** Offers a flip to every unit within reach. Returns the work done. */
export function sweep(temperature: f64): i32 {
  const starts = space.starts;
  const plan = space.plan;
  const margins = space.margins;
  const offers = space.offers;
  const active = space.active;
  const allowances = space.allowances;
  let work = sweepsToRefresh === 0 ? refreshOffers(temperature) : 0;
  sweepsToRefresh--;
  const count = activeCount;
  let bits = nextBits(randomBits);
  let total = planCost;
  work += 60 + 4 * count + 10 * rowCount;
  for (let step = 0, place = count > 0 ? (bits >>> 4) % count : 0; step < count; step++) {
    const unit = active[place];
    if (++place === count) place = 0;
    bits = nextBits(bits);
    const sign: f64 = 1 - 2 * plan[unit];
    const cost = sign * margins[unit];
    const allowance = temperature * allowances[bits >>> 22];
    if (cost - offers[2 * unit + plan[unit]] > allowance) continue;
    work += 10 + 2 * (starts[unit + 1] - starts[unit]);
    if (cost + chargeOfFlip(unit, sign) >= allowance) continue;
    work += flip(unit, sign);
    total += cost;
    if (total < bestCost) work += keepIfBest(total);
  }
  randomBits = bits;
  planCost = total;
  return work;
}

/** The number of rows whose charge for a typical amount can be felt at this temperature. */
export function countBinding(temperature: f64): i32 {
  const prices = space.prices;
  const fines = space.fines;
  const grains = space.grains;
  let binding = 0;
  for (let row = 0, rows = rowCount; row < rows; row++)
    binding += (prices[row] + fines[row]) * grains[row] > 0.1 * temperature ? 1 : 0;
  return binding;
}

/** Each price follows its row's shortfall. A fine grows at `rate` while the row is missed, and else shrinks by `decay`. */
export function moveCharges(temperature: f64, rate: f64, decay: f64): void {
  const shortfalls = space.shortfalls;
  const prices = space.prices;
  const penalties = space.penalties;
  const fines = space.fines;
  const stiffness = space.stiffness;
  const grains = space.grains;
  for (let row = 0, rows = rowCount; row < rows; row++) {
    const price = within(prices[row] + PRICE_RATE * stiffness[row] * shortfalls[row], penalties[row]);
    const fine =
      shortfalls[row] > 0 ? fines[row] + rate * (fines[row] + temperature / grains[row]) : fines[row] * decay;
    prices[row] = price;
    // A fine that decays for ever would end up among the denormal numbers, which are very slow.
    fines[row] = fine < 1e-200 ? 0 : fine < penalties[row] - price ? fine : penalties[row] - price;
  }
}

/** The product stays below 2⁵³, so JavaScript works it out exactly. */
export function nextBits(bits: i32): i32 {
  return (bits * 1664525 + 1013904223) | 0;
}

function within(price: f64, penalty: f64): f64 {
  return price < 0 ? 0 : price < penalty ? price : penalty;
}

/** What the rows charge for a flip. It uses 2·max(0, x) = x + |x|, which needs no branch. */
function chargeOfFlip(unit: i32, sign: f64): f64 {
  const indices = space.indices;
  const values = space.values;
  const shortfalls = space.shortfalls;
  const prices = space.prices;
  const penalties = space.penalties;
  const fines = space.fines;
  const stiffness = space.stiffness;
  let doubled: f64 = 0;
  for (let at = space.starts[unit], end = space.starts[unit + 1]; at < end; at++) {
    const row = indices[at];
    const before = shortfalls[row];
    const growth = -sign * values[at];
    const price = prices[row] + stiffness[row] * (before + 0.5 * growth);
    const capped = price < penalties[row] ? price : penalties[row];
    doubled +=
      (capped + Math.abs(capped)) * growth + fines[row] * (growth + Math.abs(before + growth) - Math.abs(before));
  }
  return 0.5 * doubled;
}

function flip(unit: i32, sign: f64): i32 {
  const indices = space.indices;
  const values = space.values;
  const shortfalls = space.shortfalls;
  const heads = space.heads;
  const ties = space.ties;
  const margins = space.margins;
  const listed = space.listed;
  const first = space.starts[unit];
  const end = space.starts[unit + 1];
  const firstArc = space.arcStarts[unit];
  const lastArc = space.arcStarts[unit + 1];
  space.plan[unit] ^= 1;
  for (let at = first; at < end; at++) shortfalls[indices[at]] -= sign * values[at];
  for (let arc = firstArc; arc < lastArc; arc++) {
    const head = heads[arc];
    margins[head] -= sign * ties[arc];
    if (listed[head]) continue;
    listed[head] = 1;
    space.active[activeCount++] = head;
  }
  return 15 + end - first + 2 * (lastArc - firstArc);
}

/** Works out the range of what each row charges at the margin. */
export function refreshCharges(temperature: f64): void {
  const prices = space.prices;
  const stiffness = space.stiffness;
  const grains = space.grains;
  for (let row = 0; row < rowCount; row++) {
    stiffness[row] = (STIFFNESS * temperature) / (grainsPerFlip * grains[row] * grains[row]);
    const price = prices[row] + stiffness[row] * space.shortfalls[row];
    const swing = 2 * stiffness[row] * grains[row] + 0.1 * prices[row];
    space.highest[row] = Math.max(0, price + swing) + space.fines[row];
    space.lowest[row] = within(price - swing, space.penalties[row]);
  }
}

/** Works out each unit's offers, and lists those within reach. */
function refreshOffers(temperature: f64): i32 {
  const starts = space.starts;
  const indices = space.indices;
  const values = space.values;
  const plan = space.plan;
  const margins = space.margins;
  const offers = space.offers;
  const active = space.active;
  const listed = space.listed;
  const highest = space.highest;
  const lowest = space.lowest;
  const units = unitCount;
  refreshCharges(temperature);
  let count = 0;
  for (let unit = 0; unit < units; unit++) {
    let adding: f64 = 0;
    let dropping: f64 = 0;
    for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) {
      const amount = values[at];
      adding += amount * (amount > 0 ? highest[indices[at]] : lowest[indices[at]]);
      dropping -= amount * (amount > 0 ? lowest[indices[at]] : highest[indices[at]]);
    }
    offers[2 * unit] = adding;
    offers[2 * unit + 1] = dropping;
    // Every unit is written to the list, and the next overwrites one that is out of reach. That is quicker than a branch.
    const sign: f64 = 1 - 2 * plan[unit];
    const near = sign * margins[unit] - offers[2 * unit + plan[unit]] <= WITHIN_REACH * temperature ? 1 : 0;
    listed[unit] = near;
    active[count] = unit;
    count += near;
  }
  activeCount = count;
  sweepsToRefresh = SWEEPS_PER_REFRESH;
  return 200 + 6 * units + 2 * starts[units];
}

export function keepIfBest(cost: f64): i32 {
  const shortfalls = space.shortfalls;
  const penalties = space.penalties;
  let total = cost;
  let row = 0;
  for (; row < rowCount && total < bestCost; row++) if (shortfalls[row] > 0) total += penalties[row] * shortfalls[row];
  if (total >= bestCost) return row;
  bestCost = total;
  copyPlan(space.plan, space.best, unitCount);
  return row + 50 + (unitCount >> 4);
}
