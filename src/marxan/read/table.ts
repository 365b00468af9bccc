import Papa from 'papaparse';
import { InputError } from '../input-error.js';
import { quote } from './messages.js';
import { parseNumber } from './numbers.js';
import { linesOf, type Source } from './source.js';

/** In order of preference. */
const MARKS = [',', ';', '\t'] as const;

/** A space stands for any run of spaces and tabs. */
export type Separator = (typeof MARKS)[number] | ' ';

/** A data file and its layout, as its first line gives it. */
export interface Table extends Source {
  readonly separator: Separator;
  /** Column names in lower case; none if the file starts with data or is empty. */
  readonly header: readonly string[];
  /** The number of columns; 0 if the file is empty. */
  readonly width: number;
  /** The first line that is not blank. */
  readonly firstLine: number;
  /** The line at which the rows start. */
  readonly bodyLine: number;
}

export function openTable(source: Source): Table {
  for (const { text, line } of linesOf(source)) {
    const separator = guessSeparator(text);
    const cells = splitLine(text, separator, `${source.shown}:${line}`);
    const width = filledWidth(cells);
    if (width === 0) continue;
    const headed = Number.isNaN(parseNumber(cells[0]));
    const header = headed ? cells.slice(0, width).map((name) => name.toLowerCase()) : [];
    return { ...source, separator, header, width, firstLine: line, bodyLine: headed ? line + 1 : line };
  }
  return { ...source, separator: ',', header: [], width: 0, firstLine: 1, bodyLine: source.lineCount + 1 };
}

/** The commonest of comma, semicolon and tab outside quotes; a space if there is none. */
function guessSeparator(text: string): Separator {
  const bare = text.replace(/"[^"]*"/g, '_').trim();
  const counts = MARKS.map((mark) => bare.split(mark).length - 1);
  const most = Math.max(...counts);
  return most > 0 ? MARKS[counts.indexOf(most)] : ' ';
}

/** The cells of one line, trimmed and unquoted. */
export function splitLine(text: string, separator: Separator, place: string): string[] {
  const line = separator === ' ' ? text.trim().replaceAll('\t', ' ') : text.replace(/[ \r]+$/, '');
  const { data, errors } = Papa.parse<string[]>(line, { delimiter: separator, newline: '\n' });
  if (errors.length > 0) {
    throw new InputError(`${place}: the quotation marks do not pair up around a cell. Close them, or remove them.`);
  }
  const cells = (data[0] ?? []).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  return separator === ' ' ? cells.filter(Boolean) : cells;
}

/** The number of cells up to the last that is not empty. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex(Boolean) + 1;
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

/** The position of the `id` column, in a file that is read by column names. */
export function findIdColumn(table: Table, exampleHeader: string): number {
  const position = findColumn(table, 'id');
  if (position >= 0) return position;
  const remedy = `Start the file with a header such as "${exampleHeader}".`;
  if (table.width === 0) throw headerError(table, `the file is empty. ${remedy}`);
  if (table.header.length === 0) throw headerError(table, `the file has no header. ${remedy}`);
  throw headerError(table, `the header ${quote(table.header.join(','))} has no "id" column. ${remedy}`);
}

/** The first three columns of a file that is read by position, after any unnamed column of row numbers. */
export function firstThreeColumns(table: Table, exampleHeader: string): number[] {
  const first = table.header[0] === '' ? 1 : 0;
  if (table.width >= first + 3) return [first, first + 1, first + 2];
  throw headerError(
    table,
    `3 columns are needed, but this line has ${table.width - first}. Lay the file out as "${exampleHeader}".`,
  );
}
