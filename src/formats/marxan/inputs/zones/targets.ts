import { sumLines, type Sparse } from '../../../../base/sparse.js';
import type { Zones } from '../../../../project/zones/zones.js';
import type { DataFiles } from '../data-files.js';
import { EVERY_FEATURE, ZoneRows, type Listings, type ZoneFile } from './zone-rows.js';

export interface ZoneTargets extends Pick<Zones, 'targets' | 'occurrenceTargets'> {
  /** Whether a row has no type, which only version 2.01 allows. */
  readonly omitsTypes: boolean;
}

const SHARED = {
  role: 'zone-targets',
  numbers: [['target'], ['targettype', 'target_type', 'type']],
  withoutRows: 'it sets no target',
  lastIsOptional: true,
} as const;
/** In the order in which they are applied. */
const FILES: readonly ZoneFile[] = [
  { ...SHARED, key: 'ZONETARGETNAME', ids: ['zone', 'feature'] },
  { ...SHARED, key: 'ZONETARGET2NAME', ids: ['zone'] },
];

const [AMOUNT, SHARE_OF_AMOUNT, OCCURRENCES, SHARE_OF_OCCURRENCES] = [0, 1, 2, 3];
const TYPES = 'Use 0 for an amount, 1 for a share of the total, 2 for occurrences or 3 for a share of them.';

/** By feature. */
interface Totals {
  readonly amounts: Float64Array;
  /** The units with an amount above 0. */
  readonly holders: Float64Array;
  /** The units that are listed, even with 0. */
  readonly rows: Float64Array;
}

/** Reads the zone target files. `amounts` is undefined if their file could not be read. */
export function readZoneTargets(files: DataFiles, listings: Listings, amounts: Sparse | undefined): ZoneTargets {
  const featureCount = listings.feature.count;
  const size = listings.zone.count * featureCount;
  const totals = totalsOf(amounts, featureCount);
  // The amounts come first, and then the occurrences.
  const given = new Float64Array(2 * size).fill(NaN);
  const isForEveryFeature = new Uint8Array(2 * size);
  let omitsTypes = false;

  const readRow = (rows: ZoneRows, idCount: number): void => {
    const [zone, feature = EVERY_FEATURE] = rows.positions;
    const [value, written] = rows.values.subarray(idCount);
    omitsTypes ||= Number.isNaN(written);
    const type = checkedType(rows, value, written);
    const start = (type < OCCURRENCES ? 0 : size) + zone * featureCount;
    const [first, end] = feature === EVERY_FEATURE ? [0, featureCount] : [feature, feature + 1];
    for (let own = first; own < end; own++) {
      // A row for one feature is meant as an exception to an earlier row for all.
      if (feature !== EVERY_FEATURE && isForEveryFeature[start + own]) given[start + own] = NaN;
      isForEveryFeature[start + own] = Number(feature === EVERY_FEATURE);
      rows.put(given, start + own, targetFrom(rows, Math.max(0, value), type, totals, own));
    }
  };
  for (const file of FILES) {
    files.faults.attempt(() => {
      const rows = ZoneRows.open(files, file, listings);
      while (rows?.next()) readRow(rows, file.ids.length);
    });
  }
  const all = given.map((target) => target || 0);
  return { targets: all.slice(0, size), occurrenceTargets: all.slice(size), omitsTypes };
}

function totalsOf(amounts: Sparse | undefined, featureCount: number): Totals {
  const [holders, rows] = [new Float64Array(featureCount), new Float64Array(featureCount)];
  amounts?.indices.forEach((feature, at) => {
    rows[feature]++;
    if (amounts.values[at] > 0) holders[feature]++;
  });
  return { amounts: amounts ? sumLines(amounts, featureCount) : new Float64Array(featureCount), holders, rows };
}

function checkedType(rows: ZoneRows, value: number, type: number): number {
  if (Number.isNaN(type)) {
    rows.remark('type', () => 'the target has no type, so it is read as an amount. For a share, add the targettype 1.');
    return AMOUNT;
  }
  if (![AMOUNT, SHARE_OF_AMOUNT, OCCURRENCES, SHARE_OF_OCCURRENCES].includes(type))
    rows.fault('type', () => `targettype is ${type}, which is not allowed. ${TYPES}`);
  if ((type === SHARE_OF_AMOUNT || type === SHARE_OF_OCCURRENCES) && value > 1)
    rows.remark('share', () => `target is ${value}, but type ${type} makes it a share. Write 30% as 0.3.`);
  return type;
}

function targetFrom(rows: ZoneRows, value: number, type: number, totals: Totals, feature: number): number {
  if (type === AMOUNT) return value;
  if (type === SHARE_OF_AMOUNT) return value * totals.amounts[feature];
  if (type === OCCURRENCES) return Math.ceil(value);
  // In binary, 0.07 × 100 comes to a little more than 7.
  const target = Math.ceil(Number((value * totals.holders[feature]).toPrecision(14)));
  const theirs = Math.ceil(value * totals.rows[feature]);
  if (theirs !== target)
    rows.remark(
      'occurrences',
      () =>
        `${value} of the ${totals.holders[feature]} units that hold the feature is ${target}. Marxan with Zones would ask for ${theirs}, because it ${totals.rows[feature] > totals.holders[feature] ? 'counts amounts of 0 too' : 'rounds wrongly'}.`,
    );
  return target;
}
