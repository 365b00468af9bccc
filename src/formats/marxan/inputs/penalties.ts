import type { Listing } from '../../tables/listing.js';
import { counted } from '../../../base/messages.js';
import { describeRepeats } from '../../tables/repeats.js';
import { Rows } from '../../tables/rows.js';
import { firstColumns, type Table } from '../../tables/table.js';

/** Reads the base penalties (PENALTYNAME). A feature that is not listed gets 0. */
export function readPenalties(table: Table, features: Listing, notices: string[]): Float64Array {
  const [id, penalty] = firstColumns(table, ['spid', 'penalty'], notices);
  const rows = new Rows(table, [
    { name: 'the feature id', position: id, isId: true },
    { name: 'the penalty', position: penalty },
  ]);
  const penalties = new Float64Array(features.count).fill(NaN);
  let repeats = 0;
  while (rows.next()) {
    const [featureId, value] = rows.values;
    const feature = features.index.find(featureId);
    if (value < 0) rows.fault('negative', () => `the penalty is ${value}, but it cannot be negative. Use 0 for none.`);
    if (feature < 0) continue;
    if (penalties[feature] === value) repeats++;
    else if (penalties[feature] >= 0)
      rows.fault('repeat', () => `feature ${featureId} already has the penalty ${penalties[feature]}. Keep one row.`);
    penalties[feature] = value;
  }
  if (repeats > 0) notices.push(describeRepeats(table.shown, repeats));
  const unlisted = penalties.filter(Number.isNaN).length;
  if (unlisted > 0)
    notices.push(`${table.shown} gives no base penalty for ${counted(unlisted, 'feature')}, so 0 is used.`);
  return penalties.map((value) => value || 0);
}
