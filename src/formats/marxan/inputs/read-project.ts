import type { Project } from '../../../project/project.js';
import type { MarxanProject, Scenario } from '../scenario.js';
import { chancesOf, clumpingOf, readCostLimit, refuseZones, separationOf } from './advanced.js';
import { readAmounts } from './amounts.js';
import { DataFiles } from './data-files.js';
import { dataFileName, doubtsAbout, namingDoubts, numberOf } from '../input-dat/entries.js';
import { fillFromBlocks, readFeatureRows, type FeatureRow } from './feature-rows.js';
import { describeOddities, featuresFrom } from './features.js';
import { CONSTRAINT_KEYS } from '../input-dat/keys.js';
import { describeAbsentFeatures } from './likely-mistakes.js';
import { readLinks } from './links.js';
import { listIds, UNREADABLE, type Listing } from '../../tables/listing.js';
import { plainNotice } from '../../../base/messages.js';
import { findDataFile } from '../../../base/paths.js';
import { readPenalties } from './penalties.js';
import { applyPlanning } from './criteria-input.js';
import { readUnits } from './units.js';

/** Reads the data files that a scenario names. Throws one `InputError` that tells of every fault. */
export function readData(scenario: Scenario): MarxanProject {
  return namingDoubts(scenario.entries, () => readFiles(scenario));
}

function readFiles(scenario: Scenario): MarxanProject {
  const { entries } = scenario;
  const files = new DataFiles(scenario);
  const { faults, notices, inputs } = files;
  refuseZones(files);

  const boundaryWeight = faults.attempt(() => numberOf(entries, 'BLM', { fallback: 0 })) ?? 0;
  const missLevel = faults.attempt(() => readMissLevel(files)) ?? 1;
  const costLimit = faults.attempt(() => readCostLimit(files));
  const unitFile = faults.attempt(() => {
    const table = files.openRequired('units');
    return { table, ...readUnits(table, notices) };
  });
  const featureFile = faults.attempt(() => readFeatureFiles(files));
  const listings = { units: unitFile?.listing ?? UNREADABLE, features: featureFile?.listing ?? UNREADABLE };
  const amountFile = faults.attempt(() => readAmounts(files.openRequired('amounts'), listings, notices));
  const links = faults.attempt(() => readLinks(files, listings.units, boundaryWeight));
  const basePenalties = faults.attempt(() => {
    const table = files.openNamedBy('penalties', 'PENALTYNAME');
    return table && { basePenalties: readPenalties(table, listings.features, notices) };
  });
  if (!unitFile || !featureFile || !amountFile || !links) throw faults.toError();

  const { units } = unitFile;
  const { rows } = featureFile;
  const advanced = {
    ...faults.attempt(() => clumpingOf(files, rows, links)),
    ...separationOf(files, listings.features.shown, rows, units),
    ...faults.attempt(() => chancesOf(files, rows, units, amountFile)),
  };
  if (faults.count > 0) throw faults.toError();

  const secondCopy = entries.get('MATRIXSPORDERNAME');
  const plain: Project = {
    units,
    features: featuresFrom(rows, amountFile.amounts),
    amounts: amountFile.amounts,
    links,
    boundaryWeight,
    missLevel,
    basePenaltyStart: secondCopy && findDataFile(scenario.inputDir, secondCopy.value) ? 'locked-holders' : 'all-locked',
    ...basePenalties,
    ...costLimit,
    ...advanced,
  };
  const project = faults.attempt(() => applyPlanning(plain, files, unitFile.table, rows));
  if (!project || faults.count > 0) throw faults.toError();
  notices.push(...files.rowRemarks.notices(), ...describeAbsentFeatures(dataFileName(entries, 'amounts'), project));
  const doubts = doubtsAbout(entries, CONSTRAINT_KEYS);
  return { ...project, ...(doubts.length > 0 && { doubts }), scenario, notices: notices.map(plainNotice), inputs };
}

function readMissLevel({ scenario: { entries }, notices }: DataFiles): number {
  const remedy = 'It is the share of a target that is reported as met: write 95% as 0.95.';
  const level = numberOf(entries, 'MISSLEVEL', { fallback: 1, accepts: (share) => share >= 0, remedy });
  if (level > 1) notices.push(`${entries.get('MISSLEVEL')?.place}: MISSLEVEL is above 1. ${remedy}`);
  return level;
}

function readFeatureFiles(files: DataFiles): { rows: FeatureRow[]; listing: Listing } {
  const { notices, faults } = files;
  const table = files.openRequired('features');
  const own = readFeatureRows(table, 'id', notices);
  const listing = listIds(
    table,
    'feature',
    Float64Array.from(own, ({ id }) => id),
    () => own.map(({ line }) => line),
  );
  const filled = faults.attempt(() => {
    const blocks = files.openNamedBy('blocks', 'BLOCKDEFNAME');
    return blocks && fillFromBlocks(own, blocks, notices);
  });
  const rows = filled ?? own;
  notices.push(
    ...describeOddities(
      table.shown,
      rows,
      !['RELTARGET', 'ABSTARGET', 'LOGTARGETS', 'OBJECTIVE'].some((key) => files.scenario.entries.has(key)),
    ),
  );
  return { rows, listing };
}
