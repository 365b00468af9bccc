import { LOCKED_OUT, type Units } from '../../../project/project.js';
import { IdIndex } from '../../tables/id-index.js';
import { describeLockColumns, describeNoDataCosts } from './likely-mistakes.js';
import { listIds, trimmed, type Listing } from '../../tables/listing.js';
import { counted } from '../../../base/messages.js';
import { skipRepeats } from '../../tables/repeats.js';
import { Rows, type Column } from '../../tables/rows.js';
import { findColumn, findKeyColumn, noteMisspeltColumns, rowCapacity, type Table } from '../../tables/table.js';
import { checkedChance } from './columns.js';

const [ID, COST, STATUS, X, Y, LOSS_CHANCE] = [0, 1, 2, 3, 4, 5];
const STATUS_REMEDY = 'Use 0 for a free unit, 2 to lock it in or 3 to lock it out.';

function unitColumns(table: Table): Column[] {
  const optional = (name: string, fallback: number): Column => ({ name, position: findColumn(table, name), fallback });
  return [
    { name: 'id', position: findKeyColumn(table, 'id', 'id,cost,status'), isId: true },
    { ...optional('cost', 1), required: true, remedy: 'To exclude this unit, give it a cost and status 3.' },
    { ...optional('status', 0), remedy: STATUS_REMEDY },
    optional('xloc', NaN),
    optional('yloc', NaN),
    optional('prob', 0),
  ];
}

/** Reads the planning unit file (PUNAME). */
export function readUnits(table: Table, notices: string[]): { units: Units; listing: Listing } {
  const columns = unitColumns(table);
  noteMisspeltColumns(
    table,
    columns.map(({ name }) => name),
    notices,
  );
  let { units, unlocated } = listUnits(table, columns);
  if (skipRepeatedUnits(table, columns, units.ids, notices)) ({ units, unlocated } = listUnits(table, columns));

  if (columns[COST].position < 0) notices.push(`${table.shown} has no "cost" column, so every unit costs 1.`);
  notices.push(
    ...describeUnlocated(table, unlocated),
    ...describeLockColumns(table),
    ...describeNoDataCosts(table.shown, units, 'Give each its real cost, or a cost of 0 and status 3.'),
  );
  return { units, listing: listUnitIds(table, columns, units.ids) };
}

export function describeUnlocated({ shown }: Table, count: number): string[] {
  return count > 0 ? [`${shown} lacks xloc or yloc for ${counted(count, 'unit')}, so no locations are used.`] : [];
}

export function listUnitIds(table: Table, columns: readonly Column[], ids: Float64Array): Listing {
  const findLines = (): number[] => {
    const again = new Rows(table, columns);
    return Array.from(ids, () => (again.next() ? again.line : 0));
  };
  return listIds(table, 'unit', ids, findLines);
}

/** The first of the columns holds the ids. True if the table must be read again. */
export function skipRepeatedUnits(
  table: Table,
  columns: readonly Column[],
  ids: Float64Array,
  notices: string[],
): boolean {
  const index = new IdIndex(ids);
  if (index.firstRepeat < 0) return false;
  const listedTwice = new Set(ids.filter((id, position) => index.find(id) !== position));
  const rows = new Rows(table, columns);
  return skipRepeats(table, rows, notices, () => listedTwice.has(rows.values[ID]));
}

/** The units, and how many of them lack a location. */
function listUnits(table: Table, columns: readonly Column[]): { units: Units; unlocated: number } {
  const located = columns[X].position >= 0 && columns[Y].position >= 0;
  const capacity = rowCapacity(table);
  const ids = new Float64Array(capacity);
  const costs = new Float64Array(capacity);
  const statuses = new Uint8Array(capacity);
  const x = new Float64Array(located ? capacity : 0);
  const y = new Float64Array(located ? capacity : 0);
  const lossChances = columns[LOSS_CHANCE].position >= 0 ? new Float64Array(capacity) : undefined;

  const rows = new Rows(table, columns);
  const { values } = rows;
  let count = 0;
  let unlocated = 0;
  for (; rows.next(); count++) {
    const status = values[STATUS];
    if (!Number.isInteger(status) || status < 0 || status > LOCKED_OUT) {
      rows.fault('status', () => `status is ${status}, but it must be 0, 1, 2 or 3. ${STATUS_REMEDY}`);
    }
    if (lossChances) lossChances[count] = checkedChance(rows, values[LOSS_CHANCE]);
    ids[count] = values[ID];
    costs[count] = values[COST];
    statuses[count] = status;
    if (!located) continue;
    x[count] = values[X];
    y[count] = values[Y];
    if (Number.isNaN(x[count] + y[count])) unlocated++;
  }

  const units: Units = {
    count,
    ids: trimmed(ids, count),
    costs: trimmed(costs, count),
    statuses: trimmed(statuses, count),
    ...(located && unlocated === 0 && { locations: { x: trimmed(x, count), y: trimmed(y, count) } }),
    ...(lossChances && { lossChances: trimmed(lossChances, count) }),
  };
  return { units, unlocated };
}
