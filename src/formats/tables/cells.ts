import { parseNumber } from '../../base/numbers.js';

/** In order of preference. */
const MARKS = [',', ';', '\t'] as const;

/** A space stands for any run of spaces and tabs. */
export type Separator = (typeof MARKS)[number] | ' ';

export const SEPARATORS: readonly Separator[] = [...MARKS, ' '];

/**
 * The commonest of comma, semicolon and tab outside quotes; a space if there is none. A run of tabs counts once, and
 * not at all beside another mark, where it is padding.
 */
export function guessSeparator(text: string): Separator {
  const bare = text
    .replace(/"[^"]*"/g, '_')
    .trim()
    .replace(/\s+/g, (space) => (space.includes('\t') ? '\t' : ' '))
    .replace(/\t?([,;])\t?/g, '$1');
  const counts = MARKS.map((mark) => bare.split(mark).length - 1);
  const most = Math.max(...counts);
  return most > 0 ? MARKS[counts.indexOf(most)] : ' ';
}

/**
 * The cells of one row, trimmed and unquoted. A cell that only starts with a quotation mark, such as `"Big" marsh`, is
 * taken as it stands.
 */
export function splitLine(line: string, separator: Separator): string[] {
  // DOS ends a file with Ctrl+Z.
  const whole = line.replaceAll('\x1a', '');
  const text = separator === ' ' ? whole.replaceAll('\t', ' ') : whole;
  const cells: string[] = [];
  for (let start = 0; start <= text.length;) {
    const cellEnd = (from: number): number => {
      const at = text.indexOf(separator, from);
      return at < 0 ? text.length : at;
    };
    let end = cellEnd(start);
    let cell = trimCell(text.slice(start, end));
    if (cell.startsWith('"')) {
      const opening = text.indexOf('"', start);
      const closing = closingQuote(text, opening, separator);
      if (closing >= 0) end = cellEnd(closing);
      const enclosed = closing >= 0 && text.slice(closing + 1, end).trim() === '';
      cell = trimCell(enclosed ? text.slice(opening + 1, closing).replace(/["\\]"/g, '"') : text.slice(start, end));
    } else if (cell.endsWith(',') || cell.endsWith(';')) {
      // A second kind of separator after a number is padding.
      if (isNumber(cell.slice(0, -1).trim())) cell = cell.slice(0, -1).trim();
    }
    if (cell || separator !== ' ' || end > start + 1) cells.push(cell);
    start = end + 1;
  }
  return cells;
}

/** -1 if there is none. Inside quotes, spreadsheets double a quotation mark, and R puts a backslash before it. */
function closingQuote(text: string, opening: number, separator: Separator): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    const next = text[at + 1] ?? separator;
    if (text[at - 1] === '\\' && next !== separator && next !== '\r') continue;
    if (next !== '"') return at;
    at++;
  }
  return -1;
}

/** In some code pages the byte of a no-break space is part of a letter, so it stays where it touches one. */
function trimCell(cell: string): string {
  const trimmed = cell.trim();
  if (trimmed === cell || !/[^\0-\x7f\xa0]\xa0|\xa0[^\0-\x7f\xa0]/.test(cell)) return trimmed;
  return cell.slice(cell.search(/[^\0- ]/), cell.search(/[^\0- ][\0- ]*$/) + 1);
}

/** Whether a cell opens a quotation that its line does not close. */
export function isOpenQuote(cell: string): boolean {
  return cell.startsWith('"') && closingQuote(cell, 0, ',') < 0;
}

/** Whether an empty cell stands before a filled one. */
export function hasGaps(cells: readonly string[]): boolean {
  const first = cells.indexOf('');
  return first >= 0 && first < filledWidth(cells);
}

/** The number of cells up to the last that is not empty. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** With a point or a comma for decimals. */
export function isNumber(cell: string | undefined): boolean {
  return cell !== undefined && !cell.endsWith(',') && !Number.isNaN(parseNumber(cell.replace(',', '.')));
}

/** How spreadsheets, R and databases write that a value is not given. */
export function isMissing(cell: string): boolean {
  return /^(#?N\/?A|NULL|)$/i.test(cell);
}

/** Text that is neither a number nor a way to write that there is none. */
export function isWord(cell: string | undefined): boolean {
  return cell !== undefined && !isMissing(cell) && !isNumber(cell);
}

/** Whether tabs alone part a row into its columns, so that any space belongs to a name. */
export function isTabbed(text: string, width: number): boolean {
  return text.split('\t').length >= width && !/(^|\t) *[-+.\d]+ +[-+.\d]|[,;] *\t/.test(text);
}
