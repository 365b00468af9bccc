import { InputError } from '../../../../base/input-error.js';
import { keysRefusedWithZones, readZoneLimits } from '../../../../criteria/with-zones.js';
import type { ZonedProject } from '../../../../project/project.js';
import { zoneTargetsOf } from '../../../../project/zones/measures.js';
import { UNREADABLE } from '../../../tables/listing.js';
import { numberOf } from '../../input-dat/entries.js';
import { readAmounts } from '../amounts.js';
import { inputOf, keysOf } from '../criteria-input.js';
import type { DataFiles } from '../data-files.js';
import { featuresFrom, readFeatureFiles } from '../features.js';
import { readBoundaryFile } from '../links.js';
import { costsByChoice, describeBoundaryCharges, readBoundaryCosts, readMultipliers } from './charges.js';
import { describeContributions, readContributions } from './contributions.js';
import { readZonePenalties, reviewFeatures } from './features.js';
import { readPlaces } from './locks.js';
import { readCostNames, readZoneNames } from './names.js';
import { readZoneTargets } from './targets.js';
import { readCostedUnits } from './units.js';

/** Reads the data files of a folder for Marxan with Zones. Throws one `InputError` that tells of every fault. */
export function readZonedProject(files: DataFiles, missLevel: number): ZonedProject {
  const { faults, notices } = files;
  const { entries } = files.scenario;
  refuseOtherOptions(files);
  const boundaryWeight = faults.attempt(() => numberOf(entries, 'BLM', { fallback: 1 })) ?? 1;
  const zoneNames = faults.attempt(() => readZoneNames(files));
  const costNames = faults.attempt(() => readCostNames(files));
  const unitFile = faults.attempt(() => readCostedUnits(files.openRequired('units'), costNames?.names ?? [], notices));
  const featureFile = faults.attempt(() => readFeatureFiles(files));
  if (featureFile) reviewFeatures(files, featureFile.rows, featureFile.listing);
  const listings = {
    zone: zoneNames?.listing ?? UNREADABLE,
    cost: costNames?.listing ?? UNREADABLE,
    unit: unitFile?.listing ?? UNREADABLE,
    feature: featureFile?.listing ?? UNREADABLE,
  };
  const plainListings = { units: listings.unit, features: listings.feature };
  const amounts = faults.attempt(() => readAmounts(files.openRequired('amounts'), plainListings, notices))?.amounts;
  // The default BLM does not show that boundaries were meant to count.
  const meantWeight = entries.has('BLM') || entries.has('BOUNDNAME') ? boundaryWeight : 0;
  const links = faults.attempt(() => readBoundaryFile(files, listings.unit, meantWeight));
  const multipliers = faults.attempt(() => readMultipliers(files, listings, costNames?.names ?? []));
  const boundaryCosts = faults.attempt(() => readBoundaryCosts(files, listings));
  const contributions = faults.attempt(() => readContributions(files, listings, amounts));
  const { omitsTypes, ...targets } = readZoneTargets(files, listings, amounts);
  const places = faults.attempt(() => readPlaces(files, listings, unitFile));
  const basePenalties = faults.attempt(() => readZonePenalties(files, listings.feature));
  if (faults.count > 0 || !zoneNames || !unitFile || !featureFile || !amounts || !links) throw faults.toError();
  if (!multipliers || !boundaryCosts || !contributions || !places) throw faults.toError();

  const { ids, names } = zoneNames;
  const costs = costsByChoice(unitFile.costs, multipliers);
  const plain: ZonedProject = {
    units: unitFile.units,
    features: featuresFrom(featureFile.rows, amounts),
    amounts,
    links,
    boundaryWeight,
    missLevel,
    basePenaltyStart: 'locked-holders',
    ...(basePenalties && { basePenalties }),
    zones: {
      count: ids.length,
      ids,
      names,
      costs,
      costCount: costNames?.names.length,
      boundaryCosts,
      ...places,
      ...contributions,
      ...targets,
      limits: [],
    },
  };
  notices.push(
    ...describeBoundaryCharges(files, links, boundaryWeight, boundaryCosts, omitsTypes),
    ...describeContributions(files, plain),
  );
  if (zoneTargetsOf(plain).length === 0)
    notices.push(
      `No target is set. Targets go in a column of ${listings.feature.shown} named "target", "prop" or "targetocc", or in the file of ZONETARGETNAME.`,
    );
  const read = { plain, unitTable: unitFile.table, listings: plainListings, featureRows: featureFile.rows };
  const limits = faults.attempt(() => readZoneLimits(plain.zones, inputOf(files, read)));
  if (faults.count > 0 || !limits) throw faults.toError();
  return { ...plain, zones: { ...plain.zones, limits } };
}

function refuseOtherOptions(files: DataFiles): void {
  const { entries } = files.scenario;
  const keys = [...keysRefusedWithZones(keysOf(files)), ...['CONNECTIONFILESNAME'].filter((key) => entries.has(key))];
  for (const key of keys) {
    files.faults.attempt(() => {
      const remedy = entries.get(key)?.line === 0 ? 'Leave it out.' : 'Remove this line.';
      throw new InputError(`${files.placeOf(key)}: ${key} cannot be used in a project with zones. ${remedy}`);
    });
  }
}
