import Papa from 'papaparse';
import { InputError } from '../input-error.js';
import { quote } from './messages.js';
import { parseNumber } from './numbers.js';
import { LINE_FEED, type Source } from './source.js';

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
  /** The offset and the line number at which the rows start. */
  readonly body: { readonly offset: number; readonly line: number };
}

export function openTable(source: Source): Table {
  const { bytes } = source;
  for (let offset = 0, line = 1; offset < bytes.length; line++) {
    const end = lineEnd(bytes, offset);
    const text = bytes.toString(source.encoding, offset, end);
    const separator = guessSeparator(text);
    const cells = splitLine(text, separator, `${source.shown}:${line}`);
    const width = filledWidth(cells);
    if (width > 0) {
      const layout = { ...source, separator, width, firstLine: line };
      if (!Number.isNaN(parseNumber(cells[0]))) return { ...layout, header: [], body: { offset, line } };
      const header = cells.slice(0, width).map((name) => name.toLowerCase());
      return { ...layout, header, body: { offset: end + 1, line: line + 1 } };
    }
    offset = end + 1;
  }
  return { ...source, separator: ',', header: [], width: 0, firstLine: 1, body: { offset: bytes.length, line: 1 } };
}

/** Where the line that holds `offset` ends. */
export function lineEnd(bytes: Buffer, offset: number): number {
  const end = bytes.indexOf(LINE_FEED, offset);
  return end < 0 ? bytes.length : end;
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
export function rowCapacity({ bytes, body }: Table): number {
  let count = 0;
  for (let at = body.offset, last = bytes.length - 1; at < last; at++) if (bytes[at] === LINE_FEED) count++;
  return body.offset < bytes.length ? count + 1 : 0;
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
