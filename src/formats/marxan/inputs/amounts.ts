import { lineStarts, transpose, type Sparse } from '../../../base/sparse.js';
import { amountLayout, type AmountLayout } from './amount-layout.js';
import { trimmed, type Listing } from '../../tables/listing.js';
import { counted } from '../../../base/messages.js';
import { describeRepeats } from '../../tables/repeats.js';
import { checkedChance } from './columns.js';
import { headerError, type Table } from '../../tables/table.js';

interface Listings {
  readonly units: Listing;
  readonly features: Listing;
}

/** Amounts in the order of their file, with units and features by position. */
interface AmountList {
  readonly units: Int32Array;
  readonly features: Int32Array;
  readonly values: Float64Array;
}

/**
 * Reads the amounts file (PUVSPRNAME) as a line per unit. Features ascend in each, whatever the order of the file.
 * With a `prob` column, `presence` holds that for each amount.
 */
export function readAmounts(
  table: Table,
  listings: Listings,
  notices: string[],
): { amounts: Sparse; presence?: Float64Array } {
  const layout = amountLayout(table, notices);
  const list = listAmounts(table, layout, listings, notices);
  let amounts: Sparse = {
    starts: lineStarts(list.units, listings.units.count),
    indices: list.features,
    values: list.values,
  };
  let conflicting = false;
  if (!isStrictlyOrdered(list)) {
    const matrix = transpose(groupByFeature(list, listings.features.count), listings.units.count);
    amounts = dropRepeats(matrix, () => (conflicting = true));
    const repeats = list.values.length - amounts.values.length;
    if (repeats > 0) notices.push(describeRepeats(table.shown, repeats));
  }
  if (!conflicting && !layout.hasChances) return { amounts };
  const presence = matchRows(layout, listings, amounts);
  return layout.hasChances ? { amounts, presence } : { amounts };
}

/** Planners subset the units and the features on purpose, so amounts for those that are not listed are skipped. */
function listAmounts(table: Table, layout: AmountLayout, listings: Listings, notices: string[]): AmountList {
  const units = new Int32Array(layout.capacity);
  const features = new Int32Array(layout.capacity);
  const values = new Float64Array(layout.capacity);
  const unitIndex = listings.units.index;
  const featureIndex = listings.features.index;
  let count = 0;
  let skipped = 0;
  let firstSkipped = '';

  layout.forEach((featureId, unitId, amount, rows) => {
    const feature = featureIndex.find(featureId);
    const unit = unitIndex.find(unitId);
    if (feature < 0 || unit < 0) {
      if (skipped++ > 0) return;
      firstSkipped =
        feature < 0
          ? `line ${rows.line}, feature ${featureId} is not in ${listings.features.shown}`
          : `line ${rows.line}, unit ${unitId} is not in ${listings.units.shown}`;
      return;
    }
    if (amount < 0) {
      rows.fault(
        'negative',
        () => `amount is ${amount}, but it cannot be negative. If it stands for missing data, remove it.`,
      );
    }
    units[count] = unit;
    features[count] = feature;
    values[count++] = amount;
  });

  if (skipped > 0 && count === 0 && listings.units.complete && listings.features.complete) {
    throw headerError(
      table,
      `no amount is for a listed feature in a listed unit (${firstSkipped}). Check the ids, and that the columns are species,pu,amount.`,
    );
  }
  if (count === 0) notices.push(`${table.shown} holds no amounts.`);
  if (skipped > 0) {
    notices.push(
      `${table.shown}: skipped ${counted(skipped, 'amount')} for features or units that are not listed (first: ${firstSkipped}).`,
    );
  }
  return { units: trimmed(units, count), features: trimmed(features, count), values: trimmed(values, count) };
}

function isStrictlyOrdered({ units, features }: AmountList): boolean {
  for (let at = 1; at < units.length; at++) {
    if (units[at] < units[at - 1] || (units[at] === units[at - 1] && features[at] <= features[at - 1])) return false;
  }
  return true;
}

function groupByFeature(list: AmountList, featureCount: number): Sparse {
  const starts = lineStarts(list.features, featureCount);
  const next = starts.slice();
  const indices = new Int32Array(list.values.length);
  const values = new Float64Array(list.values.length);
  for (let at = 0; at < values.length; at++) {
    const to = next[list.features[at]]++;
    indices[to] = list.units[at];
    values[to] = list.values[at];
  }
  return { starts, indices, values };
}

/** Keeps the first of each run of one feature in one unit, reusing the matrix's arrays. */
function dropRepeats(matrix: Sparse, onConflict: () => void): Sparse {
  const { starts, indices, values } = matrix;
  let kept = 0;
  for (let unit = 0, at = 0; unit < starts.length - 1; unit++) {
    for (const end = starts[unit + 1]; at < end; at++) {
      if (kept === starts[unit] || indices[kept - 1] !== indices[at]) {
        indices[kept] = indices[at];
        values[kept++] = values[at];
      } else if (values[kept - 1] !== values[at]) onConflict();
    }
    starts[unit + 1] = kept;
  }
  return { starts, indices: trimmed(indices, kept), values: trimmed(values, kept) };
}

/**
 * Reads the file again, to give each amount its chance and to find the rows that disagree. A sound file without chances
 * is spared this, and so no line numbers are kept for it.
 */
function matchRows(layout: AmountLayout, listings: Listings, { starts, indices, values }: Sparse): Float64Array {
  const chances = new Float64Array(values.length);
  const firstLines = new Int32Array(values.length);
  layout.forEach((featureId, unitId, amount, rows, chance) => {
    const [unit, feature] = [listings.units.index.find(unitId), listings.features.index.find(featureId)];
    if (unit < 0 || feature < 0) return;
    const at = indices.indexOf(feature, starts[unit]);
    if (firstLines[at] === 0) [firstLines[at], chances[at]] = [rows.line, checkedChance(rows, chance)];
    else if (amount !== values[at]) {
      rows.fault(
        'conflict',
        () =>
          `feature ${featureId} has amount ${amount} in unit ${unitId}, but line ${firstLines[at]} gives ${values[at]}. Keep one row, with their sum if both count.`,
      );
    } else if (chance !== chances[at]) {
      rows.fault(
        'conflict',
        () =>
          `feature ${featureId} has prob ${chance} in unit ${unitId}, but line ${firstLines[at]} gives ${chances[at]}. Keep one row.`,
      );
    }
  });
  return chances;
}
