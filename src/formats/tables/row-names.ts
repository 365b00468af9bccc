import { isNumber, isWord } from './cells.js';
import { parseNumber } from '../../base/numbers.js';
import { rowsOf, type Body } from './survey.js';

/** More rows would not change the verdict, and one that does not fit it is a fault when it is read. */
const ENOUGH_ROWS = 5000;

export type Row = readonly string[];

/** What the reader of a file knows about its columns. */
export interface Schema {
  /** A column that the header must have. Without one, the table may lack a header, and its rows are numbers. */
  readonly key?: string;
  /** Whether a line is surely the header, where the rows have too few numbers to show where they start. */
  readonly isHeader?: (cells: Row) => boolean;
  /** Whether these rows could stand under this header. */
  readonly makesSense: (header: Row, rows: readonly Row[]) => boolean;
}

/**
 * Whether the rows start with the row names of R's `write.table`, which gives them no header. A decimal comma, a comma
 * in a name, or a note adds a cell too, so the table must make better sense without its first cells than with them.
 */
export function hasRowNames(header: readonly string[], body: Body, { key, makesSense }: Schema): boolean {
  const width = header.length + 1;
  const rows: Row[] = [];
  let quoted = true;
  for (const { text, cells } of rowsOf(body)) {
    // Part of a row with a quoted line break.
    if (text.split('"').length % 2 === 0) continue;
    const values = cells.filter(Boolean);
    const row = values.length >= width ? values : cells;
    if (row.length < width || isNumber(row[width])) return false;
    quoted &&= /^\s*"[^"]+"[,;\s]+[^"\s,;]/.test(text);
    if (rows.push(row) === ENOUGH_ROWS) break;
  }
  const labels = rows.map(([label]) => label);
  if (!rows.some((row) => row[width - 1]) || !areDistinct(rows, 0)) return false;
  const rest = rows.map((row) => row.slice(1));
  const lastIsWord = rows.every((row) => isWord(row[width - 1]));
  if (quoted && !lastIsWord) return true;
  if (!makesSense(header, rest)) return false;
  if (quoted) return true;
  // Without a row that has a value too many, the further cell is padding.
  if (rows.every((row) => row.slice(0, width).includes(''))) return false;

  const repeatsId = rows.length > 1 && rows.every(([label, next]) => label === next);
  const commaMayBeDecimal =
    body.separator === ',' && !rows.some((row) => row.some((cell) => isNumber(cell) && cell.includes('.')));
  if (commaMayBeDecimal && !repeatsId) return false;
  if (!makesSense(header, rows)) return true;
  if (header.includes('name') && rows.some((row) => isWord(row[header.indexOf('name')]))) return false;
  if (repeatsId) return true;
  if (lastIsWord && header.at(-1) !== 'name') return false;
  // R numbers the rows from 1, and a subset keeps the numbers that its rows had.
  const counting = labels.every((label, at) => label === String(at + 1));
  return counting || (rows.length > 1 && (key === undefined || (rises(rows, 0) && rises(rest, header.indexOf(key)))));
}

/** Whether rows that agree in one column are repeats of each other, and most are not. */
export function areDistinct(rows: readonly Row[], column: number): boolean {
  const different = new Set(rows.map((row) => row[column])).size;
  const whole = new Set(rows.map((row) => row.filter((cell, at) => at === column || isNumber(cell)).join())).size;
  return different === whole && 2 * different >= rows.length;
}

function rises(rows: readonly Row[], column: number): boolean {
  return rows.every((row, at) => at === 0 || parseNumber(row[column]) >= parseNumber(rows[at - 1][column]));
}
