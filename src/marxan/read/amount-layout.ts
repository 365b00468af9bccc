import { parseNumber } from './numbers.js';
import { Rows, type Column } from './rows.js';
import { findColumn, firstThreeColumns, headerError, rowCapacity, type Table } from './table.js';
import { unsupported } from './unsupported.js';

/** Receives one amount, with the ids as the file gives them and the row that it came from. */
export type AmountVisitor = (featureId: number, unitId: number, amount: number, rows: Rows) => void;

/** The amounts of a table, whichever way it is laid out. */
export interface AmountLayout {
  /** The most amounts that it can hold. */
  readonly capacity: number;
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
  const featureIds = table.header.slice(1).map(parseNumber);
  const wide = featureIds.length > 0 && featureIds.every(Number.isSafeInteger);
  return wide ? wideLayout(table, featureIds) : longLayout(table, notices);
}

/** A row per amount. Columns go by name if the header names all three, and otherwise by position. */
function longLayout(table: Table, notices: string[]): AmountLayout {
  const byPosition = firstThreeColumns(table, EXAMPLE_HEADER);
  const byName = [findColumn(table, ...FEATURE_NAMES), findColumn(table, ...UNIT_NAMES), findColumn(table, 'amount')];
  const positions = byName.includes(-1) ? byPosition : byName;
  if (positions.some((position, index) => position !== index)) {
    notices.push(`${table.shown}: columns are read as the header has them. Marxan itself needs ${EXAMPLE_HEADER}.`);
  }
  if (table.header.length === 0) {
    notices.push(`${table.shown} has no header, so it is read as ${EXAMPLE_HEADER} from its first row on.`);
  }

  const chance = table.header.findIndex((name, position) => name.endsWith('prob') && !positions.includes(position));
  const columns: Column[] = [
    { name: 'the feature id', position: positions[0] },
    { name: 'the unit id', position: positions[1] },
    { name: 'amount', position: positions[2], remedy: AMOUNT_REMEDY },
    { name: 'prob', position: chance, fallback: 1 },
  ];
  return {
    capacity: rowCapacity(table),
    forEach: (visit) => {
      const rows = new Rows(table, columns);
      const { values } = rows;
      while (rows.next()) {
        if (values[3] !== 1) throw unsupported(rows.place, 'prob', values[3]);
        visit(rows.id(0), rows.id(1), values[2], rows);
      }
    },
  };
}

/** A row per unit and a column per feature. Here a 0 means that the feature is absent. */
function wideLayout(table: Table, featureIds: readonly number[]): AmountLayout {
  const columns: Column[] = [
    { name: 'the unit id', position: 0 },
    ...featureIds.map((id, index) => ({
      name: `the amount of feature ${id}`,
      position: index + 1,
      fallback: 0,
      remedy: AMOUNT_REMEDY,
    })),
  ];
  const forEach = (visit: AmountVisitor): void => {
    const rows = new Rows(table, columns);
    while (rows.next()) {
      const unitId = rows.id(0);
      for (let index = 0; index < featureIds.length; index++) {
        const amount = rows.values[index + 1];
        if (amount !== 0) visit(featureIds[index], unitId, amount, rows);
      }
    }
  };
  let capacity = 0;
  forEach(() => capacity++);
  return { capacity, forEach };
}
