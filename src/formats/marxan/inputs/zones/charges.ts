import { listed } from '../../../../base/listed.js';
import { quote } from '../../../../base/messages.js';
import type { Links } from '../../../../project/project.js';
import type { DataFiles } from '../data-files.js';
import { ZoneRows, type Listings, type ZoneFile } from './zone-rows.js';

// Marxan with Zones would charge an unknown id in these two files to the first zone or cost, so it cannot be skipped.
const ZONE_COSTS: ZoneFile = {
  key: 'ZONECOSTNAME',
  role: 'zone-costs',
  ids: ['zone', 'cost'],
  numbers: [['multiplier', 'fraction']],
  withoutRows: 'nothing costs anything',
  needsKnownIds: true,
};
const BOUNDARY_COSTS: ZoneFile = {
  key: 'ZONEBOUNDCOSTNAME',
  role: 'zone-boundary-costs',
  ids: ['zone', 'zone'],
  numbers: [['cost', 'fraction', 'multiplier']],
  withoutRows: 'no boundary is charged for',
  needsKnownIds: true,
};

/** Reads the zone cost file (ZONECOSTNAME), as a multiplier by zone × the number of costs + cost. */
export function readMultipliers(files: DataFiles, listings: Listings, costNames: readonly string[]): Float64Array {
  const costCount = listings.cost.count;
  const given = new Float64Array(listings.zone.count * costCount).fill(NaN);
  const rows = ZoneRows.open(files, ZONE_COSTS, listings);
  if (!rows) {
    files.notices.push(
      'No ZONECOSTNAME is given, so a unit costs the same in every zone, and cost has NO EFFECT on the plan. Name a file with the columns zoneid,costid,multiplier.',
    );
    return given.fill(1);
  }
  while (rows.next()) rows.put(given, rows.positions[0] * costCount + rows.positions[1], rows.values[2]);
  const unused = costNames.filter((_, cost) =>
    given.every((value, at) => at % costCount !== cost || Number.isNaN(value)),
  );
  if (unused.length > 0 && rows.count > 0)
    files.notices.push(`${rows.shown} has no row for ${listed(unused.map(quote))}, so no zone is charged for that.`);
  return given.map((value) => value || 0);
}

/** By choice: what a unit costs in a zone. */
export function costsByChoice(costs: readonly Float64Array[], multipliers: Float64Array): Float64Array {
  const zoneCount = multipliers.length / costs.length;
  const sums = new Float64Array(costs[0].length * zoneCount);
  costs.forEach((column, cost) => {
    for (let zone = 0; zone < zoneCount; zone++) {
      const multiplier = multipliers[zone * costs.length + cost];
      for (let unit = 0; unit < column.length; unit++) sums[unit * zoneCount + zone] += multiplier * column[unit];
    }
  });
  return sums;
}

/** Reads the zone boundary cost file (ZONEBOUNDCOSTNAME). A row sets both directions. */
export function readBoundaryCosts(files: DataFiles, listings: Listings): Float64Array {
  const { count } = listings.zone;
  const given = new Float64Array(count * count).fill(NaN);
  const rows = ZoneRows.open(files, BOUNDARY_COSTS, listings);
  if (!rows) return given.fill(1);
  while (rows.next()) {
    const [one, other] = rows.positions;
    rows.put(given, one * count + other, rows.values[2]);
    given[other * count + one] = rows.values[2];
  }
  return given.map((value) => value || 0);
}

/**
 * Says where boundaries do not count as the folder's author is likely to expect. Version 2.01 does not multiply the zone
 * boundary costs by BLM, and charges BLM along the first zone where there are none.
 */
export function describeBoundaryCharges(
  files: DataFiles,
  { lengths }: Links,
  weight: number,
  boundaryCosts: Float64Array,
  omitsTargetTypes: boolean,
): string[] {
  const { entries } = files.scenario;
  const hasFile = entries.has(BOUNDARY_COSTS.key);
  const signs = [
    ...(entries.has('AVAILABLEZONE') ? ['it has AVAILABLEZONE'] : []),
    ...(omitsTargetTypes ? ['a zone target has no type'] : []),
  ];
  const looksOld = (): string => `This folder looks written for Marxan with Zones 2.01, because ${listed(signs)}.`;
  const isCharged = boundaryCosts.some(Boolean);
  if (lengths.length === 0)
    return hasFile && isCharged
      ? [
          `${files.placeOf(BOUNDARY_COSTS.key)}: the zone boundary costs have NO EFFECT, because no units are linked. Name a boundary file with BOUNDNAME.`,
        ]
      : [];
  if (weight !== 0 && !(hasFile && isCharged)) {
    const cause = hasFile
      ? 'Every zone boundary cost is 0'
      : 'No ZONEBOUNDCOSTNAME is given, so a boundary costs the same within zones as between them';
    const old =
      signs.length > 0 && !hasFile
        ? ` ${looksOld()} That version charged BLM for each boundary of the first zone.`
        : '';
    return [
      `${cause}, and BLM ${weight} has NO EFFECT on the plan.${old} To keep zones compact, give a cost for each pair of them, in a file with the columns zoneid1,zoneid2,cost.`,
    ];
  }
  // A BLM that was given for this run is meant as we read it.
  if (!hasFile || !isCharged || entries.get('BLM')?.line === 0) return [];
  if (weight === 0) signs.push('it has zone boundary costs and BLM 0');
  if (signs.length === 0 || weight === 1) return [];
  const effect = weight === 0 ? 'they have NO EFFECT' : `they are multiplied by ${weight}`;
  return [
    `${files.placeOf('BLM')}: ${looksOld()} That version applies the zone boundary costs in full, whatever BLM is. Here, as in version 4, ${effect}. To weigh them as 2.01 does, set BLM 1.`,
  ];
}
