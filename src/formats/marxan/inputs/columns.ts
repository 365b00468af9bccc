import { parseNumber } from '../../../base/numbers.js';
import { isNumber, isWord } from '../../tables/cells.js';
import { doubtfulPoint } from '../../tables/decimal-mark.js';
import type { Faults, Remarks } from '../../tables/faults.js';
import { layoutOf } from '../../tables/layout.js';
import { areDistinct, type Row } from '../../tables/row-names.js';
import type { Rows } from '../../tables/rows.js';
import type { Table } from '../../tables/table.js';
import type { Source } from '../../text/source.js';
import { FEATURE_COLUMNS } from '../../../criteria/input.js';

const NUMERIC = new RegExp(
  `^(id|cost|status|[xy]loc|prob|type|p?target\\w*|amount|prop|spf|${FEATURE_COLUMNS.join('|')})$`,
);

/** What is known of a file's columns before it is opened. */
export interface Shape {
  /** A column that the header must have, where columns go by name. */
  readonly key?: string;
  /** Where they go by position: how many hold ids. By default 2, or 1 in a file of two columns. */
  readonly ids?: number;
  /** Whether a name follows the ids, and not a number. */
  readonly endsInName?: boolean;
}

export function openTable(source: Source, faults: Faults, rowRemarks: Remarks, shape: Shape = {}): Table {
  const layout = layoutOf(source, {
    key: shape.key,
    isHeader: shape.endsInName ? namesIdAndName : undefined,
    makesSense: (header, rows) => makesSense(header, rows, shape),
  });
  const remarks = [...layout.remarks];
  const point = layout.separator === ';' ? doubtfulPoint(source) : undefined;
  if (point) remarks.push(`the point in "${point}" is read as a decimal point. If it sets off thousands, remove it.`);
  if (source.encoding !== 'utf8' && (layout.header.includes('name') || shape.endsInName))
    remarks.push('this is not UTF-8, so names are shown as Windows-1252. If they look wrong, save it as UTF-8.');
  return { ...source, ...layout, remarks, faults, rowRemarks, repeatedLines: new Set() };
}

function namesIdAndName(cells: Row): boolean {
  return [/id$/i, /name$/i].every((ending) => cells.some((cell) => ending.test(cell))) && !cells.some(isNumber);
}

/** Whether these rows could stand under the header: ids are whole, statuses are in range, and numbers are numbers. */
function makesSense(header: readonly string[], rows: readonly Row[], shape: Shape): boolean {
  const { key, ids = Math.min(2, header.length - 1), endsInName } = shape;
  const isWhole = (cell: string): boolean => Number.isInteger(parseNumber(cell));
  return header.every((name, at) => {
    const all = (holds: (cell: string) => boolean): boolean => rows.every((row) => holds(row[at]));
    if (endsInName && at === ids) return rows.some((row) => isWord(row[at]));
    if (key === undefined) return at < ids ? all(isWhole) : at > Math.max(2, ids) || all((cell) => !isWord(cell));
    if (name === key) return all(isWhole) && areDistinct(rows, at);
    if (name === 'status')
      return all((cell) => !isWord(cell) && (!isNumber(cell) || [0, 1, 2, 3].includes(parseNumber(cell))));
    if (name === 'name') return !all(isNumber) || rows.every((row) => !isWord(row[at + 1]));
    return !NUMERIC.test(name) || all((cell) => !isWord(cell));
  });
}

/** The value of a `prob` cell. */
export function checkedChance(rows: Rows, chance: number): number {
  if (chance >= 0 && chance <= 1) return chance;
  rows.fault('prob', () => `prob is ${chance}, but a chance lies between 0 and 1. Write 20% as 0.2.`);
  return 0;
}
