import { counted } from '../../../../base/messages.js';
import { FEATURE_COLUMNS } from '../../../../criteria/input.js';
import type { Listing } from '../../../tables/listing.js';
import { Rows } from '../../../tables/rows.js';
import { firstColumns } from '../../../tables/table.js';
import type { DataFiles } from '../data-files.js';
import type { FeatureRow } from '../features.js';
import { readPenalties } from '../penalties.js';

type CriterionColumn = (typeof FEATURE_COLUMNS)[number];

/** Whether a positive value asks something of a plan, for the columns where it may not. */
const ASKS: Partial<Record<CriterionColumn, (row: FeatureRow) => boolean>> = {
  sepnum: ({ sepnum, sepdistance }) => sepnum > 1 && sepdistance > 0,
  sepdistance: () => false,
  // Only objectives within a budget weigh features.
  weight: () => false,
};

/** Refuses what features cannot ask of zones, and says where Marxan with Zones would read their file otherwise. */
export function reviewFeatures(files: DataFiles, rows: readonly FeatureRow[], { shown }: Listing): void {
  const { faults, notices } = files;
  for (const column of FEATURE_COLUMNS) {
    for (const row of rows.filter((own) => own[column] > 0 && (ASKS[column]?.(own) ?? true)))
      faults.add(
        shown,
        row.line,
        column,
        () =>
          `${column} is ${row[column]}, but a project with zones cannot have a ${column}. Set it to 0, or remove the column.`,
      );
  }
  if (rows.some(({ weight }) => weight >= 0)) notices.push(`${shown}: the "weight" column has no effect with zones.`);
  const kept = rows.some(({ prop }) => prop > 0) ? rows.filter(({ prop, target }) => prop <= 0 && target > 0) : [];
  if (kept.length > 0)
    notices.push(
      `${shown}: target is used for ${counted(kept.length, 'feature')} without a prop (first: id ${kept[0].id}). Marxan with Zones 4 would drop it, because another feature has a prop.`,
    );
  if (files.scenario.entries.has('BLOCKDEFNAME'))
    notices.push(
      `${files.placeOf('BLOCKDEFNAME')}: the block definitions are applied as in Marxan. Marxan with Zones 4 would not read them.`,
    );
}

/** Reads the base penalties (PENALTYNAME) by id. Marxan with Zones goes by the order of the rows. */
export function readZonePenalties(files: DataFiles, features: Listing): Float64Array | undefined {
  const table = files.openNamedBy('penalties', 'PENALTYNAME');
  if (!table) return undefined;
  const penalties = readPenalties(table, features, files.notices);
  const [position] = firstColumns(table, ['spid', 'penalty'], []);
  const rows = new Rows(table, [{ name: 'the feature id', position, isId: true }]);
  for (let feature = 0; rows.next(); feature++) {
    if (features.index.find(rows.values[0]) === feature) continue;
    rows.remark(
      'order',
      () =>
        `the rows are not in the order of ${features.shown}. Each penalty goes to the feature with its id, where Marxan with Zones would go by that order.`,
    );
    break;
  }
  return penalties;
}
