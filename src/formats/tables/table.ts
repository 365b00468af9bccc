import { InputError } from '../../base/input-error.js';
import type { Faults, Remarks } from './faults.js';
import type { Layout } from './layout.js';
import { intendedBy, quote } from '../../base/messages.js';
import type { Source } from '../text/source.js';

/** A data file with its layout, and the place where faults in its rows are gathered. */
export interface Table extends Source, Layout {
  readonly faults: Faults;
  readonly rowRemarks: Remarks;
  /** The lines that were found to repeat an earlier row. */
  readonly repeatedLines: Set<number>;
}

/** The most rows that the table can hold, so that arrays for them are allocated once. */
export function rowCapacity(table: Table): number {
  return table.lineCount - table.bodyLine + 1;
}

/** An error about the table's first line. */
export function headerError(table: Table, message: string): InputError {
  return new InputError(`${table.shown}:${table.firstLine}: ${message}`);
}

/** The position of the column with the first of these names that the header has; -1 if it has none. */
export function findColumn(table: Table, ...names: string[]): number {
  const name = names.find((candidate) => table.header.includes(candidate));
  if (name === undefined) return -1;
  const position = table.header.indexOf(name);
  if (position === table.header.lastIndexOf(name)) return position;
  throw headerError(table, `the header has more than one "${name}" column. Remove or rename all but one.`);
}

/** The position of the column that must be there, in a file that is read by column names. */
export function findKeyColumn(table: Table, key: string, exampleHeader: string): number {
  const position = findColumn(table, key);
  if (position >= 0) return position;
  const remedy = `Start the file with a header such as "${exampleHeader}".`;
  if (table.width === 0) throw headerError(table, `the file is empty. ${remedy}`);
  if (table.header.length === 0) throw headerError(table, `the file has no header. ${remedy}`);
  throw headerError(table, `the header ${quote(table.header.join(','))} has no "${key}" column. ${remedy}`);
}

/**
 * The columns of a file that is read by position, after any unnamed one of row numbers; by name, if it has all.
 * `byName` is where the header has each of them, or -1.
 */
export function firstColumns(
  table: Table,
  names: readonly string[],
  notices: string[],
  byName: readonly number[] = names.map((name) => findColumn(table, name)),
): readonly number[] {
  if (!byName.includes(-1)) return byName;
  const { header, shown, width } = table;
  const first = header[0] === '' ? 1 : 0;
  if (width < first + names.length)
    throw headerError(
      table,
      `${names.length} columns are needed, but this line has ${width - first}. Lay the file out as "${names.join()}".`,
    );
  const misplaced = byName.find((position, at) => position >= 0 && position !== first + at);
  if (misplaced !== undefined)
    throw headerError(
      table,
      `"${header[misplaced]}" is not in its usual place, and no column is named "${names[byName.indexOf(-1)]}". Name the columns ${names.join(', ')}, in any order.`,
    );
  if (byName[0] < 0 && header.slice(first + names.length).some(Boolean))
    notices.push(
      `${shown}: the columns ${quote(header.slice(first, first + names.length).join())} are read as ${names.join()}, and the rest are ignored. If that is wrong, give the right ones those names.`,
    );
  return names.map((_, at) => first + at);
}

/** Gives notice of each unknown column whose name is a slip away from one that the file lacks. */
export function noteMisspeltColumns({ header, shown }: Table, known: readonly string[], notices: string[]): void {
  const absent = known.filter((name) => !header.includes(name));
  for (const name of header.filter((written) => !known.includes(written))) {
    const intended = intendedBy(name, absent);
    if (intended) notices.push(`${shown}: the column ${quote(name)} is ignored. Did you mean "${intended}"?`);
  }
}
