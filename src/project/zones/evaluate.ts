import { sumOf } from '../../base/sparse.js';
import type { Evaluation, ZoneMeasures } from '../evaluation.js';
import { meets, type Plan, type ZonedProject } from '../project.js';
import { absentFeatures, asksForShareOfNothing } from '../targets.js';
import { zoneBasePenalties } from './base-penalty.js';
import { contributionOf, zoneTargetsOf, type ZoneTarget } from './measures.js';
import type { Zones } from './zones.js';

export type ZonedEvaluation = Evaluation & { readonly zones: ZoneMeasures };

/** Measures a plan as Marxan with Zones does, except that a partly met target of occurrences is charged in proportion. */
export function evaluateZones(project: ZonedProject, plan: Plan): ZonedEvaluation {
  const { units, features, zones } = project;
  const unitCounts = new Float64Array(zones.count);
  const costs = new Float64Array(zones.count);
  const unitCosts = new Float64Array(units.count);
  for (let unit = 0; unit < units.count; unit++) {
    unitCosts[unit] = zones.costs[unit * zones.count + plan[unit]];
    unitCounts[plan[unit]]++;
    costs[plan[unit]] += unitCosts[unit];
  }
  const cost = sumOf(unitCosts);
  const { sharedLengths, ...links } = measureLinks(project, plan);
  const { byZone, ...overall } = measureHoldings(project, plan);
  const holdings = { ...overall, zones: { unitCounts, costs, sharedLengths, ...byZone } };
  const targets = measureTargets(project, holdings);
  const objective = cost + project.boundaryWeight * links.connectivity;
  const unused = { separated: new Float64Array(features.count), prospects: [] };
  const totals = { objective, score: objective + targets.penalty, cost, selectedUnits: units.count };
  return { ...totals, ...links, ...targets, ...holdings, ...unused };
}

/** By choice: how many of the plans put the unit in the zone. There must be at least one. */
export function choiceCounts({ count }: Zones, plans: readonly Plan[]): Int32Array {
  const counts = new Int32Array(plans[0].length * count);
  for (const plan of plans) for (let unit = 0; unit < plan.length; unit++) counts[unit * count + plan[unit]]++;
  return counts;
}

type Holdings = Pick<ZonedEvaluation, 'held' | 'occurrences' | 'zones'>;

/** How much of a target's kind the plan holds, in the target's zone or overall. */
export function heldTowards({ feature, zone, kind }: ZoneTarget, holdings: Holdings): number {
  const { held, occurrences } = zone === undefined ? holdings : holdings.zones;
  return (kind === 'amount' ? held : occurrences)[(zone ?? 0) * holdings.held.length + feature];
}

function measureLinks(
  { links, zones }: ZonedProject,
  plan: Plan,
): Pick<Evaluation, 'connectivity' | 'linkLengths'> & Pick<ZoneMeasures, 'sharedLengths'> {
  const { from, to, lengths, outerEdges } = links;
  const sharedLengths = new Float64Array(zones.count ** 2);
  const outer = sumOf(outerEdges);
  let [inside, between, charged] = [0, 0, 0];
  for (let link = 0; link < lengths.length; link++) {
    const one = plan[from[link]];
    const other = plan[to[link]];
    charged += lengths[link] * zones.boundaryCosts[one * zones.count + other];
    if (one === other) {
      inside += lengths[link];
      continue;
    }
    between += lengths[link];
    sharedLengths[one * zones.count + other] += lengths[link];
    sharedLengths[other * zones.count + one] += lengths[link];
  }
  plan.forEach((zone, unit) => (sharedLengths[zone * zones.count + zone] += outerEdges[unit]));
  const edge = between + outer;
  return {
    connectivity: outer + charged,
    linkLengths: { total: inside + edge, inside, edge, outside: 0 },
    sharedLengths,
  };
}

function measureHoldings(
  project: ZonedProject,
  plan: Plan,
): Pick<Evaluation, 'held' | 'occurrences'> & { byZone: Pick<ZoneMeasures, 'held' | 'contributed' | 'occurrences'> } {
  const { amounts, features, zones } = project;
  const [held, occurrences] = [new Float64Array(features.count), new Float64Array(features.count)];
  const size = zones.count * features.count;
  const byZone = {
    held: new Float64Array(size),
    contributed: new Float64Array(size),
    occurrences: new Float64Array(size),
  };
  // What rounding has taken from each sum, which would otherwise grow with the number of units.
  const [lost, lostInZone] = [new Float64Array(features.count), new Float64Array(size)];
  for (let unit = 0; unit < plan.length; unit++) {
    const zone = plan[unit];
    for (let at = amounts.starts[unit]; at < amounts.starts[unit + 1]; at++) {
      const feature = amounts.indices[at];
      const amount = amounts.values[at];
      const counted = amount * contributionOf(project, at, zone);
      const own = zone * features.count + feature;
      addCompensated(held, lost, feature, counted);
      addCompensated(byZone.held, lostInZone, own, amount);
      byZone.contributed[own] += counted;
      if (counted > 0) occurrences[feature]++;
      if (amount > 0) byZone.occurrences[own]++;
    }
  }
  return { held, occurrences, byZone };
}

function addCompensated(sums: Float64Array, lost: Float64Array, at: number, value: number): void {
  const corrected = value - lost[at];
  const sum = sums[at] + corrected;
  lost[at] = sum - sums[at] - corrected;
  sums[at] = sum;
}

function measureTargets(
  project: ZonedProject,
  holdings: Holdings,
): Pick<Evaluation, 'penalty' | 'shortfall' | 'missingFeatures' | 'leastShareMet' | 'sharesMet' | 'reportedMet'> {
  const { features, missLevel } = project;
  const sharesMet = new Float64Array(features.count).fill(1);
  const reportedMet = new Uint8Array(features.count).fill(1);
  if (missLevel === 0) for (const feature of absentFeatures(project)) reportedMet[feature] = 0;
  for (let feature = 0; feature < features.count; feature++)
    if (asksForShareOfNothing(project, feature)) reportedMet[feature] = sharesMet[feature] = 0;
  let [penalty, shortfall] = [0, 0];
  for (const zoneTarget of zoneTargetsOf(project)) {
    const { feature, target } = zoneTarget;
    const held = heldTowards(zoneTarget, holdings);
    if (!meets(held, missLevel * target)) reportedMet[feature] = 0;
    if (meets(held, target)) continue;
    shortfall += target - held;
    sharesMet[feature] = Math.min(sharesMet[feature], held / target);
    penalty += priceOfMissing(project, feature) * (1 - held / target);
  }
  const missingFeatures = reportedMet.reduce((count, met) => count + 1 - met, 0);
  const leastShareMet = sharesMet.reduce((least, share) => Math.min(least, share), 1);
  return { penalty, shortfall, missingFeatures, leastShareMet, sharesMet, reportedMet };
}

/** MarZone's Missing_Values: 1 for a feature that misses an overall target, and otherwise 1 for each zone target missed. */
export function missingValues(project: ZonedProject, evaluation: ZonedEvaluation): number {
  const byFeature = new Int32Array(project.features.count);
  const missed = zoneTargetsOf(project).filter(
    (own) => !meets(heldTowards(own, evaluation), project.missLevel * own.target),
  );
  for (const { feature } of missed) byFeature[feature]++;
  for (const { feature, zone } of missed) if (zone === undefined) byFeature[feature] = 1;
  return sumOf(byFeature.map((count, feature) => Math.max(count, 1 - evaluation.reportedMet[feature])));
}

/** What the Score charges for the whole of any one of a feature's targets. */
export function priceOfMissing(project: ZonedProject, feature: number): number {
  const factor = project.features.penaltyFactors[feature];
  return factor > 0 ? factor * zoneBasePenalties(project)[feature] : 0;
}
