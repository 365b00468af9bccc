import { transpose, type Sparse } from '../../base/sparse.js';
import type { ZonedProject } from '../project.js';
import { UNLOCKED } from './zones.js';

const computed = new WeakMap<ZonedProject, Float64Array>();

/**
 * By feature, the price that Marxan with Zones puts on missing a target entirely: what a greedy choice of units spends to
 * meet that feature's needs alone, scaled up if they cannot be met. Never negative.
 */
export function zoneBasePenalties(project: ZonedProject): Float64Array {
  let penalties = project.basePenalties ?? computed.get(project);
  if (penalties) return penalties;
  const byFeature = transpose(project.amounts, project.features.count);
  const spends = spendsOf(project);
  penalties = project.features.ids.map((_, feature) => Math.max(0, greedySpend(project, byFeature, spends, feature)));
  computed.set(project, penalties);
  return penalties;
}

/** By unit: the plain sum of its costs, or, if it is locked, its cost in the dearest zone and all of its boundary. */
function spendsOf({ units, links, zones }: ZonedProject): Float64Array {
  const edges = links.outerEdges.slice();
  links.lengths.forEach((length, link) => {
    edges[links.from[link]] += length;
    edges[links.to[link]] += length;
  });
  return units.costs.map((cost, unit) =>
    zones.locks[unit] === UNLOCKED
      ? cost
      : Math.max(0, ...zones.costs.subarray(unit * zones.count, (unit + 1) * zones.count)) + edges[unit],
  );
}

function greedySpend(
  { features, zones }: ZonedProject,
  byFeature: Sparse,
  spends: Float64Array,
  feature: number,
): number {
  const needOf = (overall: Float64Array, byZone: Float64Array): number =>
    Math.max(
      overall[feature],
      zones.ids.reduce((sum, _, zone) => sum + byZone[zone * features.count + feature], 0),
    );
  const amountNeeded = needOf(features.targets, zones.targets);
  const occurrencesNeeded = needOf(features.occurrenceTargets, zones.occurrenceTargets);
  const { starts, indices: holders, values: amounts } = byFeature;
  let [held, occurrences, spent] = [0, 0, 0];
  const take = (at: number): void => {
    held += amounts[at];
    occurrences++;
    spent += spends[holders[at]];
  };
  const unlocked: number[] = [];
  for (let at = starts[feature]; at < starts[feature + 1]; at++) {
    if (amounts[at] === 0) continue;
    if (zones.locks[holders[at]] === UNLOCKED) unlocked.push(at);
    else take(at);
  }
  // Units that cost nothing come first, and the richest of them before the others.
  const yieldOf = (at: number): number => (spends[holders[at]] === 0 ? Infinity : amounts[at] / spends[holders[at]]);
  const order = (one: number, other: number): number =>
    yieldOf(one) === Infinity && yieldOf(other) === Infinity
      ? amounts[other] - amounts[one]
      : yieldOf(other) - yieldOf(one);
  for (const at of unlocked.sort(order)) {
    if (held >= amountNeeded && occurrences >= occurrencesNeeded) break;
    take(at);
  }
  const lack = (need: number, reached: number): number => (reached < need && reached > 0 ? need / reached : 0);
  return spent * (lack(amountNeeded, held) + lack(occurrencesNeeded, occurrences) || 1);
}
