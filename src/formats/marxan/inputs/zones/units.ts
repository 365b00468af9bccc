import { intendedBy, quote } from '../../../../base/messages.js';
import type { Units } from '../../../../project/project.js';
import { Faults, Remarks } from '../../../tables/faults.js';
import { trimmed, type Listing } from '../../../tables/listing.js';
import { Rows, type Column } from '../../../tables/rows.js';
import {
  findColumn,
  findKeyColumn,
  headerError,
  noteMisspeltColumns,
  rowCapacity,
  type Table,
} from '../../../tables/table.js';
import { linesOf } from '../../../text/source.js';
import { describeNoDataCosts } from '../likely-mistakes.js';
import { describeUnlocated, listUnitIds, skipRepeatedUnits } from '../units.js';

export interface CostedUnits {
  readonly table: Table;
  readonly units: Units;
  /** By cost, and then by unit. */
  readonly costs: readonly Float64Array[];
  readonly listing: Listing;
}

const COST_REMEDY = 'Give every unit each of its costs, with 0 for none.';

/** Reads the planning unit file (PUNAME) of a project with zones, which has a column for each cost. */
export function readCostedUnits(table: Table, costNames: readonly string[], notices: string[]): CostedUnits {
  const id = findKeyColumn(table, 'id', ['id', ...costNames].join());
  const costPositions = costNames.map((name) => findCostColumn(table, name, costNames, notices));
  noteMisspeltColumns(
    table,
    ['xloc', 'yloc', ...costPositions.map((position) => table.header[position])].filter(Boolean),
    notices,
  );
  const place = [findColumn(table, 'xloc'), findColumn(table, 'yloc')];
  const isLocated = !place.includes(-1);
  const positions = [...new Set([id, ...costPositions, ...(isLocated ? place : [])])].filter((at) => at >= 0);
  const columns = positions.map((position): Column => {
    const name = table.header[position];
    if (position === id) return { name, position, isId: true };
    return costPositions.includes(position)
      ? { name, position, remedy: COST_REMEDY }
      : { name, position, fallback: NaN };
  });
  let cells = readColumns(table, columns);
  if (skipRepeatedUnits(table, columns, cells[0], notices)) cells = readColumns(table, columns);

  const [ids] = cells;
  const cellsAt = (position: number): Float64Array => cells[positions.indexOf(position)] ?? ids.map(() => 1);
  const costs = costPositions.map(cellsAt);
  const sums = new Float64Array(ids.length);
  for (const column of costs) {
    column.forEach((cost, unit) => (sums[unit] += cost));
    notices.push(...describeNoDataCosts(table.shown, { ids, costs: column }, 'Give each its real cost.'));
  }
  const [x, y] = place.map(cellsAt);
  const unlocated = isLocated ? x.filter((east, unit) => Number.isNaN(east + y[unit])).length : 0;
  notices.push(...describeUnlocated(table, unlocated));
  const units = {
    count: ids.length,
    ids,
    costs: sums,
    statuses: new Uint8Array(ids.length),
    ...(isLocated && unlocated === 0 && { locations: { x, y } }),
  };
  return { table, units, costs, listing: listUnitIds(table, columns, ids) };
}

/** -1 if there is none, and every unit then costs 1. */
function findCostColumn(table: Table, name: string, costNames: readonly string[], notices: string[]): number {
  const { header, shown } = table;
  // R writes a point for each sign in a column's name, and Marxan with Zones reads only a name's first word.
  const spellings = (text: string): string[] =>
    [text, text.replace(/[^\p{L}\d_]/gu, '.'), text.split(/\s/)[0]].map((own) => own.toLowerCase());
  const position = name ? findColumn(table, ...spellings(name)) : -1;
  if (position >= 0) {
    if (!headerText(table).includes(name.split(/\s/)[0]))
      notices.push(
        `${shown}: the cost ${quote(name)} is read from a column that is spelt another way. Marxan with Zones would miss it, and use 1 for every unit.`,
      );
    return position;
  }
  const taken = ['id', ...costNames.flatMap(spellings)];
  const spare = header.filter((own) => own && !taken.includes(own));
  const near = intendedBy(name.toLowerCase(), spare);
  if (near)
    throw headerError(
      table,
      `no column is named for the cost ${quote(name)}, but one is named ${quote(near)}. Spell the two alike.`,
    );
  notices.push(
    `${shown} has no ${quote(name)} column, so that cost is 1 for every unit, as in Marxan with Zones. Costs are the columns that the file of COSTSNAME lists.`,
  );
  return -1;
}

/** The header as it was typed, with any title above it. */
function headerText(table: Table): string {
  let header = '';
  for (const { text, line } of linesOf(table)) {
    if (line >= table.bodyLine) break;
    header += text;
  }
  return header;
}

function readColumns(table: Table, columns: readonly Column[]): Float64Array[] {
  const cells = columns.map(() => new Float64Array(rowCapacity(table)));
  let count = 0;
  for (const rows = new Rows(table, columns); rows.next(); count++)
    for (let slot = 0; slot < cells.length; slot++) cells[slot][count] = rows.values[slot];
  return cells.map((column) => trimmed(column, count));
}

/** By unit: the number in any `status` column, or else 0. Marxan with Zones lets that column hold anything. */
export function readStatuses({ table, listing }: CostedUnits): Float64Array {
  const statuses = new Float64Array(listing.count);
  const position = table.header.indexOf('status');
  if (position < 0) return statuses;
  const rows = new Rows({ ...table, faults: new Faults(), rowRemarks: new Remarks() }, [
    { name: 'id', position: table.header.indexOf('id'), isId: true },
    { name: 'status', position, fallback: 0 },
  ]);
  while (rows.next()) statuses[listing.index.find(rows.values[0])] = rows.values[1];
  return statuses;
}
