import { basename } from 'node:path';
import type { Links } from '../../model/project.js';
import { InputError } from '../input-error.js';
import type { InputFile, MarxanProject, Scenario } from '../scenario.js';
import { readAmounts } from './amounts.js';
import { noLinks, readBoundary } from './boundary.js';
import { DATA_FILES, dataFileName, flagOf, numberOf } from './entries.js';
import { applyProportions, readFeatures } from './features.js';
import type { Listing } from './listing.js';
import { plainNotice } from './messages.js';
import { findDataFile, isFolder, shownPath } from './paths.js';
import { openSource } from './source.js';
import { openTable, type Table } from './table.js';
import { readUnits } from './units.js';
import { refuseUnsupportedKeys } from './unsupported.js';

/** What one reading of a project gathers as it goes. */
interface Reading {
  readonly scenario: Scenario;
  readonly notices: string[];
  readonly inputs: InputFile[];
}

/** Reads the data files that a scenario names. Throws an `InputError` at the first fault or unsupported setting. */
export function readData(scenario: Scenario): MarxanProject {
  const { entries, path, sha256 } = scenario;
  const notices: string[] = [];
  const inputs: InputFile[] = [{ role: 'scenario', name: basename(path), path, sha256 }];
  const reading = { scenario, notices, inputs };

  refuseUnsupportedKeys(entries, notices);
  const boundaryWeight = numberOf(entries, 'BLM', { fallback: 0 });
  const missLevel = readMissLevel(reading);
  const { units, listing: unitListing } = readUnits(openRequired(reading, 'units'), notices);
  const { features, listing: featureListing } = readFeatures(openRequired(reading, 'features'), notices);
  const listings = { units: unitListing, features: featureListing };
  const amounts = readAmounts(openRequired(reading, 'amounts'), listings, notices);
  const links = readLinks(reading, unitListing, boundaryWeight);

  const secondCopy = entries.get('MATRIXSPORDERNAME');
  return {
    units,
    features: applyProportions(features, amounts),
    amounts,
    links,
    boundaryWeight,
    missLevel,
    basePenaltyStart: secondCopy && findDataFile(scenario.inputDir, secondCopy.value) ? 'locked-holders' : 'all-locked',
    scenario,
    notices: notices.map(plainNotice),
    inputs,
  };
}

function readMissLevel({ scenario: { entries }, notices }: Reading): number {
  const remedy = 'It is the share of a target that is reported as met: write 95% as 0.95.';
  const level = numberOf(entries, 'MISSLEVEL', { fallback: 1, accepts: (share) => share >= 0, remedy });
  if (level > 1) notices.push(`${entries.get('MISSLEVEL')?.place}: MISSLEVEL is above 1. ${remedy}`);
  return level;
}

/** Opens a data file and records it among the inputs; undefined if it does not exist. */
function openData({ scenario, inputs }: Reading, role: InputFile['role'], name: string): Table | undefined {
  const path = findDataFile(scenario.inputDir, name);
  if (path === undefined) return undefined;
  const source = openSource(path, scenario.cwd);
  inputs.push({ role, name, path, sha256: source.sha256 });
  return openTable(source);
}

function openRequired(reading: Reading, role: keyof typeof DATA_FILES): Table {
  const { entries, inputDir, path, cwd } = reading.scenario;
  const name = dataFileName(entries, role);
  const table = openData(reading, role, name);
  if (table) return table;

  const placeOf = (key: string): string => entries.get(key)?.place ?? shownPath(path, cwd);
  if (!isFolder(inputDir)) {
    const written = entries.get('INPUTDIR')?.value ?? 'input';
    throw new InputError(
      `${placeOf('INPUTDIR')}: the input folder "${written}" does not exist. Set INPUTDIR to the folder that holds ${name}.`,
    );
  }
  const { key } = DATA_FILES[role];
  throw new InputError(
    `${placeOf(key)}: the ${role} file "${name}" is not in the folder "${shownPath(inputDir, cwd)}". Put it there, or correct ${key} or INPUTDIR.`,
  );
}

/** As in Marxan, a project may lack a boundary file even if it names one. */
function readLinks(reading: Reading, units: Listing, boundaryWeight: number): Links {
  const { scenario, notices } = reading;
  const directed = flagOf(scenario.entries, 'ASYMMETRICCONNECTIVITY');
  const entry = scenario.entries.get('BOUNDNAME');
  const table = entry && openData(reading, 'boundary', entry.value);
  const links = table ? readBoundary(table, units, directed, notices) : noLinks(units.count, directed);
  if (links.lengths.length > 0 || links.outerEdges.some(Boolean)) return links;

  const effect = boundaryWeight === 0 ? '' : ` BLM ${boundaryWeight} has NO EFFECT, so plans may be scattered.`;
  if (entry && !table) {
    const folder = shownPath(scenario.inputDir, scenario.cwd);
    notices.push(`${entry.place}: the boundary file "${entry.value}" is not in the folder "${folder}".${effect}`);
  } else if (effect) {
    notices.push(table ? `${table.shown} holds no boundaries.${effect}` : `No BOUNDNAME is given.${effect}`);
  }
  return links;
}
