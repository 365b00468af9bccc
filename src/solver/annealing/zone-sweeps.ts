/**
 * The annealer's loops for a zoning, with "move to another zone" in place of "flip". Rows charge as in sweeps.ts, and the
 * same rules keep this file fit for WebAssembly. A choice's margin is its cost with the links to its unit's neighbours.
 */
import { space } from './space.js';
import { keepIfBest, leastCost, nextBits, refreshCharges, SWEEPS_PER_REFRESH, WITHIN_REACH } from './sweeps.js';

let unitCount = 0;
let zoneCount = 0;
let rowCount = 0;
let activeCount = 0;
let sweepsToRefresh = 0;
let randomBits = 0;
/** The plan's costs and links, less those of the start. */
let planCost: f64 = 0;

/** Call it after `begin`. */
export function beginZones(units: i32, zones: i32, rows: i32, seed: i32): void {
  unitCount = units;
  zoneCount = zones;
  rowCount = rows;
  randomBits = seed;
  sweepsToRefresh = 0;
  planCost = 0;
}

/** Offers every unit within reach its other zones, from a random one on, until it takes one. Returns the work done. */
export function sweepZones(temperature: f64): i32 {
  const starts = space.starts;
  const plan = space.plan;
  const margins = space.margins;
  const offers = space.offers;
  const active = space.active;
  const allowances = space.allowances;
  const zones = zoneCount;
  let work = sweepsToRefresh === 0 ? refreshOffers(temperature) : 0;
  sweepsToRefresh--;
  const count = activeCount;
  let bits = nextBits(randomBits);
  let total = planCost;
  work += 60 + (2 + 2 * zones) * count + 10 * rowCount;
  for (let step = 0, place = count > 0 ? (bits >>> 4) % count : 0; step < count; step++) {
    const unit = active[place];
    if (++place === count) place = 0;
    bits = nextBits(bits);
    const first = unit * zones;
    const from = first + plan[unit];
    const allowance = temperature * allowances[bits >>> 22];
    const limit = allowance + margins[from] + offers[2 * from + 1];
    let to = first + ((((bits >>> 12) & 1023) * zones) >> 10);
    for (let left = zones; left > 0; left--) {
      if (++to === first + zones) to = first;
      if (margins[to] - offers[2 * to] > limit || to === from) continue;
      const cost = margins[to] - margins[from];
      work += 12 + 3 * (starts[from + 1] - starts[from] + starts[to + 1] - starts[to]);
      if (cost + chargeOfMove(from, to) >= allowance) continue;
      work += move(unit, from, to);
      total += cost;
      if (total < leastCost()) work += keepIfBest(total);
      break;
    }
  }
  randomBits = bits;
  planCost = total;
  return work;
}

/** What the rows charge for leaving one choice for another. A row that stands in both is charged for the difference. */
function chargeOfMove(from: i32, to: i32): f64 {
  const indices = space.indices;
  const values = space.values;
  const shortfalls = space.shortfalls;
  const prices = space.prices;
  const penalties = space.penalties;
  const fines = space.fines;
  const stiffness = space.stiffness;
  const lastLost = space.starts[from + 1];
  const lastGained = space.starts[to + 1];
  let lost = space.starts[from];
  let gained = space.starts[to];
  let doubled: f64 = 0;
  while (lost < lastLost || gained < lastGained) {
    const lostRow = lost < lastLost ? indices[lost] : rowCount;
    const gainedRow = gained < lastGained ? indices[gained] : rowCount;
    const row = lostRow < gainedRow ? lostRow : gainedRow;
    let growth: f64 = 0;
    if (lostRow === row) growth += values[lost++];
    if (gainedRow === row) growth -= values[gained++];
    const before = shortfalls[row];
    const price = prices[row] + stiffness[row] * (before + 0.5 * growth);
    const capped = price < penalties[row] ? price : penalties[row];
    doubled +=
      (capped + Math.abs(capped)) * growth + fines[row] * (growth + Math.abs(before + growth) - Math.abs(before));
  }
  return 0.5 * doubled;
}

function move(unit: i32, from: i32, to: i32): i32 {
  const starts = space.starts;
  const indices = space.indices;
  const values = space.values;
  const shortfalls = space.shortfalls;
  const margins = space.margins;
  const charges = space.charges;
  const listed = space.listed;
  const zones = zoneCount;
  const chargesBefore = (from - unit * zones) * zones;
  const chargesAfter = (to - unit * zones) * zones;
  const firstArc = space.arcStarts[unit];
  const lastArc = space.arcStarts[unit + 1];
  space.plan[unit] = to - unit * zones;
  for (let at = starts[from], end = starts[from + 1]; at < end; at++) shortfalls[indices[at]] += values[at];
  for (let at = starts[to], end = starts[to + 1]; at < end; at++) shortfalls[indices[at]] -= values[at];
  for (let arc = firstArc; arc < lastArc; arc++) {
    const head = space.heads[arc];
    const weight = space.ties[arc];
    for (let zone = 0, choice = head * zones; zone < zones; zone++, choice++)
      margins[choice] += weight * (charges[chargesAfter + zone] - charges[chargesBefore + zone]);
    if (listed[head]) continue;
    listed[head] = 1;
    space.active[activeCount++] = head;
  }
  return 15 + starts[from + 1] - starts[from] + starts[to + 1] - starts[to] + (1 + zones) * (lastArc - firstArc);
}

/** Works out about the most that the rows could pay for taking each choice and for leaving it, and lists the units within reach. */
function refreshOffers(temperature: f64): i32 {
  const starts = space.starts;
  const indices = space.indices;
  const values = space.values;
  const margins = space.margins;
  const offers = space.offers;
  const highest = space.highest;
  const lowest = space.lowest;
  const zones = zoneCount;
  refreshCharges(temperature);
  let count = 0;
  for (let unit = 0, choice = 0; unit < unitCount; unit++) {
    const from = choice + space.plan[unit];
    let least: f64 = Infinity;
    for (let zone = 0; zone < zones; zone++, choice++) {
      let taking: f64 = 0;
      let leaving: f64 = 0;
      for (let at = starts[choice], end = starts[choice + 1]; at < end; at++) {
        const amount = values[at];
        taking += amount * (amount > 0 ? highest[indices[at]] : lowest[indices[at]]);
        leaving -= amount * (amount > 0 ? lowest[indices[at]] : highest[indices[at]]);
      }
      offers[2 * choice] = taking;
      offers[2 * choice + 1] = leaving;
      if (choice !== from && margins[choice] - taking < least) least = margins[choice] - taking;
    }
    const near = least - margins[from] - offers[2 * from + 1] <= WITHIN_REACH * temperature ? 1 : 0;
    space.listed[unit] = near;
    space.active[count] = unit;
    count += near;
  }
  activeCount = count;
  sweepsToRefresh = SWEEPS_PER_REFRESH;
  return 200 + 5 * unitCount * zones + 2 * starts[unitCount * zones];
}
