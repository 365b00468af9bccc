import { Random } from '../../src/base/random.js';
import { randomProject } from './random-project.js';

/**
 * A seeded project with two to four zones, and at most `mostPlans` plans. Its matrix has equal charges, any charges, or
 * negative and diagonal ones too. `tightness` scales the zones' targets, which conflict more often as it grows.
 */
export function randomZonedProject(seed, { mostPlans = 3000, leastUnits = 1, tightness = 1 } = {}) {
  const random = new Random(seed * 104729 + 7);
  const chance = (p) => random.next() < p;
  const count = 2 + random.below(3);
  const mostUnits = Math.floor(Math.log(mostPlans) / Math.log(count));
  // Seeds that leave 3 give numbers too far apart for a sum to be compared with another.
  const plain = randomProject(seed % 4 === 3 ? seed + 2 : seed, mostUnits, Math.min(leastUnits, mostUnits));
  const { units, features, amounts, links } = plain;
  const filled = (length, valueAt) => Float64Array.from({ length }, (_, at) => valueAt(at));

  const multipliers = filled(count, (zone) => (zone === 0 && chance(0.7) ? 0 : random.below(5) / 2));
  const permitted = new Uint8Array(units.count * count).fill(1);
  const locks = new Int16Array(units.count).fill(-1);
  for (let unit = 0; unit < units.count; unit++) {
    const zone = random.below(count);
    if (chance(0.08)) permitted.fill(0, unit * count, (unit + 1) * count)[unit * count + (locks[unit] = zone)] = 1;
    else if (chance(0.1)) permitted[unit * count + zone] = 0;
  }
  const boundaryCosts = new Float64Array(count * count);
  const kind = random.below(3);
  for (let one = 0; one < count; one++) {
    for (let other = 0; other <= one; other++) {
      const charge = [Number(one !== other), one === other ? 0 : random.below(5), random.below(7) - 2][kind];
      boundaryCosts[one * count + other] = boundaryCosts[other * count + one] = charge;
    }
  }
  const totals = new Float64Array(features.count);
  amounts.indices.forEach((feature, at) => (totals[feature] += amounts.values[at]));
  const share = () => [0, 0.5, 1, 1][random.below(4)];
  const zones = {
    count,
    ids: filled(count, (zone) => 10 * zone + 1),
    names: Array.from({ length: count }, (_, zone) => `zone${zone + 1}`),
    costs: filled(
      units.count * count,
      (choice) => units.costs[Math.floor(choice / count)] * multipliers[choice % count],
    ),
    permitted,
    locks,
    boundaryCosts,
    contributions: filled(count * features.count, (at) => (at < features.count ? 0 : share())),
    ...(chance(0.15) && { unitContributions: filled(amounts.values.length * count, share) }),
    targets: filled(count * features.count, (at) =>
      chance(0.25 * tightness) ? totals[at % features.count] * 0.4 * tightness * random.next() : 0,
    ),
    occurrenceTargets: filled(count * features.count, () => (chance(0.06 * tightness) ? 1 + random.below(2) : 0)),
    limits: [],
  };
  const pairs = new Map(
    [...links.lengths.keys()].map((link) => [[links.from[link], links.to[link]].sort().join(), link]),
  );
  const kept = (values) => values.filter((_, link) => [...pairs.values()].includes(link));
  return {
    ...plain,
    units: { ...units, statuses: new Uint8Array(units.count) },
    links: { ...links, directed: false, from: kept(links.from), to: kept(links.to), lengths: kept(links.lengths) },
    zones,
  };
}

/** Every plan that gives each unit a permitted zone. */
export function allZonePlans({ units, zones }) {
  let plans = [[]];
  for (let unit = 0; unit < units.count; unit++) {
    const open = [...zones.ids.keys()].filter((zone) => zones.permitted[unit * zones.count + zone]);
    plans = plans.flatMap((plan) => open.map((zone) => [...plan, zone]));
  }
  return plans;
}

/** Cost + Connection, by its definition. */
export function zonedObjective({ links, zones, boundaryWeight }, plan) {
  let total = 0;
  plan.forEach(
    (zone, unit) => (total += zones.costs[unit * zones.count + zone] + boundaryWeight * links.outerEdges[unit]),
  );
  links.lengths.forEach((length, link) => {
    total += boundaryWeight * length * zones.boundaryCosts[plan[links.from[link]] * zones.count + plan[links.to[link]]];
  });
  return total;
}

/** Each target of the features that have a penalty factor: what it asks for, and what a unit gives to it in a zone. */
export function zonedTargets({ units, features, amounts, zones }) {
  const all = [];
  for (let feature = 0; feature < features.count; feature++) {
    if (features.penaltyFactors[feature] === 0) continue;
    const places = Array.from({ length: units.count }, (_, unit) =>
      amounts.indices.findIndex(
        (own, at) => own === feature && at >= amounts.starts[unit] && at < amounts.starts[unit + 1],
      ),
    );
    const amountIn = (unit) => amounts.values[places[unit]] ?? 0;
    const add = (amount, occurrences, gives) => {
      if (amount > 0) all.push({ feature, target: amount, gives });
      if (occurrences > 0)
        all.push({ feature, target: occurrences, gives: (unit, zone) => Number(gives(unit, zone) > 0) });
    };
    add(features.targets[feature], features.occurrenceTargets[feature], (unit, zone) => {
      const byUnit = zones.unitContributions?.[places[unit] * zones.count + zone];
      return amountIn(unit) * (byUnit ?? zones.contributions[zone * features.count + feature]);
    });
    for (let own = 0; own < zones.count; own++) {
      const at = own * features.count + feature;
      add(zones.targets[at], zones.occurrenceTargets[at], (unit, zone) => (zone === own ? amountIn(unit) : 0));
    }
  }
  return all.map(({ feature, target, gives }) => ({
    feature,
    target,
    heldBy: (plan) => [...plan].reduce((sum, zone, unit) => sum + gives(unit, zone), 0),
  }));
}

/** Gives a plan's total share of the targets missed. A target that no plan reaches is lowered to the most that one holds. */
export function shareMissedIn(project, plans = allZonePlans(project)) {
  const targets = zonedTargets(project).map((own) => ({
    ...own,
    wanted: Math.min(
      own.target,
      plans.reduce((most, plan) => Math.max(most, own.heldBy(plan)), 0),
    ),
  }));
  return (plan) =>
    targets.reduce((sum, { target, wanted, heldBy }) => {
      const lacking = wanted - heldBy(plan);
      return sum + (lacking > 1e-14 * wanted ? lacking / target : 0);
    }, 0);
}
