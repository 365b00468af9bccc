import { parseNumber } from '../../../base/numbers.js';
import { skipRepeats } from '../../tables/repeats.js';
import { Rows, type Column } from '../../tables/rows.js';
import { findColumn, firstColumns, headerError, rowCapacity, type Table } from '../../tables/table.js';

/** Receives one amount, with the ids as the file gives them, the row that it came from and the chance that it is there. */
export type AmountVisitor = (featureId: number, unitId: number, amount: number, rows: Rows, chance: number) => void;

/** The amounts of a table, whichever way it is laid out. */
export interface AmountLayout {
  /** The most amounts that it can hold. */
  readonly capacity: number;
  readonly hasChances: boolean;
  readonly forEach: (visit: AmountVisitor) => void;
}

const EXAMPLE_HEADER = 'species,pu,amount';
const FEATURE_NAMES = ['species', 'feature', 'spid', 'species_id', 'feature_id'];
const UNIT_NAMES = ['pu', 'unit', 'puid', 'pu_id', 'planning_unit'];
const AMOUNT_REMEDY = 'Correct it, or remove it if the feature is absent.';

export function amountLayout(table: Table, notices: string[]): AmountLayout {
  if (table.width === 0) {
    throw headerError(table, `the file is empty. It needs the header "${EXAMPLE_HEADER}" and a row for each amount.`);
  }
  const first = table.header[0] === '' && !/^x?\d/.test(table.header[1]) ? 1 : 0;
  // R puts an X before a column name that starts with a digit.
  const prefix = table.header.length > first + 3 || ['id', ...UNIT_NAMES].includes(table.header[first]) ? /^x/ : '';
  const featureIds = table.header.slice(first + 1).map((name) => parseNumber(name.replace(prefix, '')));
  const wide = featureIds.length > 0 && featureIds.every(Number.isSafeInteger);
  return wide ? wideLayout(table, first, featureIds, notices) : longLayout(table, notices);
}

/** A row per amount. Columns go by name if the header names all three, and otherwise by position. */
function longLayout(table: Table, notices: string[]): AmountLayout {
  const byName = [findColumn(table, ...FEATURE_NAMES), findColumn(table, ...UNIT_NAMES), findColumn(table, 'amount')];
  const positions = firstColumns(table, EXAMPLE_HEADER.split(','), notices, byName);
  if (positions.some((position, index) => position !== index)) {
    notices.push(`${table.shown}: columns are read as the header has them. Marxan itself needs ${EXAMPLE_HEADER}.`);
  }
  if (table.header.length === 0) {
    notices.push(`${table.shown} has no header, so it is read as ${EXAMPLE_HEADER} from its first row on.`);
  }

  const chance = table.header.findIndex((name, position) => name.endsWith('prob') && !positions.includes(position));
  const columns: Column[] = [
    { name: 'the feature id', position: positions[0], isId: true },
    { name: 'the unit id', position: positions[1], isId: true },
    { name: 'amount', position: positions[2], remedy: AMOUNT_REMEDY },
    { name: 'prob', position: chance, fallback: 1 },
  ];
  return {
    capacity: rowCapacity(table),
    hasChances: chance >= 0,
    forEach: (visit) => {
      const rows = new Rows(table, columns);
      const { values } = rows;
      while (rows.next()) visit(values[0], values[1], values[2], rows, values[3]);
    },
  };
}

/** A row per unit and a column per feature. Here a 0 means that the feature is absent. */
function wideLayout(table: Table, first: number, featureIds: readonly number[], notices: string[]): AmountLayout {
  const columns: Column[] = [
    { name: 'the unit id', position: first, isId: true },
    ...featureIds.map((id, index) => ({
      name: `the amount of feature ${id}`,
      position: first + index + 1,
      fallback: 0,
      remedy: AMOUNT_REMEDY,
    })),
  ];
  const forEach = (visit: AmountVisitor): void => {
    const rows = new Rows(table, columns);
    while (rows.next()) {
      const unitId = rows.values[0];
      for (let index = 0; index < featureIds.length; index++) {
        const amount = rows.values[index + 1];
        if (amount !== 0) visit(featureIds[index], unitId, amount, rows, 1);
      }
    }
  };
  let capacity = 0;
  const [listed, listedTwice] = [new Set<number>(), new Set<number>()];
  for (const rows = new Rows(table, columns); rows.next();) {
    (listed.has(rows.values[0]) ? listedTwice : listed).add(rows.values[0]);
    for (let slot = 1; slot < columns.length; slot++) if (rows.values[slot] !== 0) capacity++;
  }
  if (listedTwice.size > 0) {
    const rows = new Rows(table, columns);
    skipRepeats(table, rows, notices, () => listedTwice.has(rows.values[0]));
    refuseSecondRows(new Rows(table, columns));
  }
  return { capacity, hasChances: false, forEach };
}

function refuseSecondRows(rows: Rows): void {
  const lines = new Map<number, number>();
  while (rows.next()) {
    const [unitId] = rows.values;
    const earlier = lines.get(unitId);
    if (earlier === undefined) lines.set(unitId, rows.line);
    else rows.fault('conflict', () => `unit ${unitId} has other amounts on line ${earlier}. Give each unit one row.`);
  }
}
