import type { Project } from '../../../project/project.js';
import type { MarxanProject, Scenario } from '../scenario.js';
import { readAmounts } from './amounts.js';
import { DataFiles } from './data-files.js';
import { doubtsAbout, namingDoubts, numberOf } from '../input-dat/entries.js';
import { featuresFrom, readFeatureFiles } from './features.js';
import { CONSTRAINT_KEYS } from '../input-dat/keys.js';
import { describeAbsentFeatures } from './likely-mistakes.js';
import { readLinks } from './links.js';
import { UNREADABLE } from '../../tables/listing.js';
import { plainNotice } from '../../../base/messages.js';
import { findDataFile } from '../../../base/paths.js';
import { readPenalties } from './penalties.js';
import { readUnits } from './units.js';
import { readZonedProject } from './zones/read-zoned.js';
import { CRITERIA } from '../../../criteria/list.js';
import { inputOf, keysOf, readCriteria } from './criteria-input.js';

/** Reads the data files that a scenario names. Throws one `InputError` that tells of every fault. */
export function readData(scenario: Scenario): MarxanProject {
  return namingDoubts(scenario.entries, () => readFiles(scenario));
}

function readFiles(scenario: Scenario): MarxanProject {
  const files = new DataFiles(scenario);
  const { notices, inputs } = files;
  const missLevel = files.faults.attempt(() => readMissLevel(files)) ?? 1;
  const project = (scenario.dialect === 'marzone' ? readZonedProject : readPlainProject)(files, missLevel);
  notices.push(...files.rowRemarks.notices(), ...describeAbsentFeatures(files.nameOf('amounts'), project));
  const doubts = doubtsAbout(scenario.entries, CONSTRAINT_KEYS);
  return { ...project, ...(doubts.length > 0 && { doubts }), scenario, notices: notices.map(plainNotice), inputs };
}

function readPlainProject(files: DataFiles, missLevel: number): Project {
  const { scenario, faults, notices } = files;
  const { entries } = scenario;
  const boundaryWeight = faults.attempt(() => numberOf(entries, 'BLM', { fallback: 0 })) ?? 0;
  const fromKeys = {};
  for (const criterion of CRITERIA) faults.attempt(() => Object.assign(fromKeys, criterion.readKeys?.(keysOf(files))));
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

  const { units, table: unitTable } = unitFile;
  const { rows: featureRows } = featureFile;
  const { amounts, presence } = amountFile;
  const secondCopy = entries.get('MATRIXSPORDERNAME');
  const plain: Project = {
    units,
    features: featuresFrom(featureRows, amounts),
    amounts,
    links,
    boundaryWeight,
    missLevel,
    basePenaltyStart: secondCopy && findDataFile(scenario.inputDir, secondCopy.value) ? 'locked-holders' : 'all-locked',
    ...basePenalties,
    ...fromKeys,
  };
  return readCriteria(files, inputOf(files, { plain, unitTable, listings, featureRows, presence }));
}

function readMissLevel({ scenario: { dialect, entries }, notices }: DataFiles): number {
  const remedy = 'It is the share of a target that is reported as met: write 95% as 0.95.';
  const level = numberOf(entries, 'MISSLEVEL', { fallback: 1, accepts: (share) => share >= 0, remedy });
  const effect = dialect === 'marzone' ? ', so targets that are met can be reported as missed' : '';
  if (level > 1) notices.push(`${entries.get('MISSLEVEL')?.place}: MISSLEVEL is above 1${effect}. ${remedy}`);
  return level;
}
