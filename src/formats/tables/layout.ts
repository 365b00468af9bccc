import {
  filledWidth,
  guessSeparator,
  hasGaps,
  isNumber,
  isOpenQuote,
  isTabbed,
  SEPARATORS,
  splitLine,
  type Separator,
} from './cells.js';
import { hasRowNames, type Schema } from './row-names.js';
import { linesOf, type Source } from '../text/source.js';
import { isHeaderPadded } from './survey.js';

/** The header is looked for among this many lines that are not blank. */
const SAMPLED_LINES = 40;

/** How a table is laid out, as its header and its rows show it. */
export interface Layout {
  /** Of the rows. The header may have another. */
  readonly separator: Separator;
  /** Column names in lower case; none if the file starts with data or is empty. R's row names get an empty one. */
  readonly header: readonly string[];
  /** Whether the header has runs of separators that only align it. They are left out of `header`. */
  readonly paddedHeader?: boolean;
  /** The number of columns; 0 if the file is empty. */
  readonly width: number;
  /** The header's line, or else the first row's. */
  readonly firstLine: number;
  /** The line at which the rows start. */
  readonly bodyLine: number;
  /** What had to be inferred, for the user to check. */
  readonly remarks: readonly string[];
}

interface Line {
  readonly text: string;
  readonly line: number;
  readonly separator: Separator;
  /** Those that are not empty. */
  readonly cells: readonly string[];
}

export function layoutOf(source: Source, schema: Schema): Layout {
  const { key, isHeader } = schema;
  const lines = sample(source);
  if (lines.length === 0)
    return { separator: ',', header: [], width: 0, firstLine: 1, bodyLine: source.lineCount + 1, remarks: [] };
  const known = lines.findIndex(({ cells }) => isHeader?.(cells));
  const start = known >= 0 ? known : key === undefined ? startOfNumbers(lines) : startOfNamed(lines, key);
  const first = lines[start];
  const remarks = start > 0 ? [`the text above line ${first.line} is skipped as a title.`] : [];
  if (isNumber(first.cells[0])) {
    const { separator, cells, line } = first;
    return { separator, header: [], width: cells.length, firstLine: line, bodyLine: line, remarks };
  }
  const { names, bodyLine } = headerAt(lines, start);
  const separator = rowSeparator(
    first,
    lines.filter(({ line }) => line >= bodyLine),
  );
  const body = { ...source, separator, bodyLine };
  const hasTabs = first.separator === '\t';
  const paddedHeader =
    hasGaps(names) &&
    (isHeaderPadded(names, hasTabs, body) ||
      (hasTabs && names[0] !== '' && hasRowNames(names.filter(Boolean), body, schema)));
  const header = paddedHeader ? names.filter(Boolean) : names;
  if (header[0] !== '' && hasRowNames(header, body, schema)) {
    header.unshift('');
    remarks.push("each row has one cell more than the header, so the first is skipped as R's row name.");
  }
  return { separator, header, paddedHeader, width: header.length, firstLine: first.line, bodyLine, remarks };
}

/** A spreadsheet's column name may hold a quoted line break. */
function headerAt(lines: readonly Line[], start: number): { names: string[]; bodyLine: number } {
  const { separator } = lines[start];
  let { text } = lines[start];
  let last = start;
  while (splitLine(text, separator).some(isOpenQuote) && lines[last + 1] && !isNumber(lines[last + 1].cells[0]))
    text = `${text.trimEnd()} ${lines[++last].text}`;
  const cells = splitLine(text.toLowerCase(), separator);
  return { names: cells.slice(0, filledWidth(cells)), bodyLine: lines[last].line + 1 };
}

function cellsOf(text: string, separator: Separator): string[] {
  return splitLine(text, separator).filter(Boolean);
}

function sample(source: Source): Line[] {
  const lines: Line[] = [];
  for (const { text, line } of linesOf(source)) {
    // A line of numbers is split the way that leaves nothing else, since decimal commas can outnumber the separators.
    const guess = guessSeparator(text);
    const separator = [guess, ...SEPARATORS].find((mark) => cellsOf(text, mark).every(isNumber)) ?? guess;
    const cells = cellsOf(text, separator);
    if (cells.length > 0 && lines.push({ text, line, separator, cells }) === SAMPLED_LINES) break;
  }
  return lines;
}

/** A title may mention the key too, so the header is the last such line before the numbers start. */
function startOfNamed(lines: readonly Line[], key: string): number {
  const names = ({ cells }: Line): boolean => cells.some((cell) => cell.toLowerCase() === key);
  let start = lines.findIndex(names);
  for (let at = start + 1; start >= 0 && at < lines.length && !lines[at].cells.some(isNumber); at++)
    if (names(lines[at])) start = at;
  return Math.max(0, start);
}

/** The header is a line above the first row that is about as wide. A faulty first row must not pass for it. */
function startOfNumbers(lines: readonly Line[]): number {
  const firstRow = lines.findIndex(
    ({ cells }) => isNumber(cells[0]) && isNumber(cells.find((cell, at) => at > 0 && cell)),
  );
  const above = lines.slice(0, firstRow < 0 ? lines.length : firstRow);
  // The rows may have R's row names, which the header lacks.
  const width = (lines[firstRow]?.cells.length ?? 0) > 3 ? 3 : 2;
  const fits = ({ cells }: Line): boolean => cells.length >= width;
  const worded = above.findLastIndex((line) => fits(line) && !line.cells.some(isNumber));
  const wide = above.findIndex(
    ({ cells }) => cells.length > 1 && !isNumber(cells[0]) && cells.slice(1).every(isNumber),
  );
  const isTitle = ({ separator, cells }: Line): boolean =>
    separator === ' ' && cells.length !== lines[firstRow]?.cells.length;
  if (wide >= 0 && (worded < 0 || (worded < wide && isTitle(above[worded]) && above[wide].separator !== ' ')))
    return wide;
  if (worded >= 0) return worded;
  const faulty = above.findIndex(({ cells }) => cells.some(isNumber) && cells.length > 1 && isNumber(cells[0]));
  const header = above.findIndex((line) => fits(line) && !isTitle(line));
  return Math.max(0, [header, faulty, firstRow].find((at) => at >= 0) ?? 0);
}

/** The one that suits most of the rows. Any other row is split in its own way when it is read. */
function rowSeparator(header: Line, rows: readonly Line[]): Separator {
  const suited = rows.map((row) => separatorFor(header, row));
  const votes = (mark: Separator): number => suited.filter((own) => own === mark).length;
  return suited.reduce((best, mark) => (votes(mark) > votes(best) ? mark : best), header.separator);
}

/** The header's own, unless another splits the row into cells with more numbers among them. */
function separatorFor(header: Line, { text }: Line): Separator {
  if (header.separator === ' ' && isTabbed(text, header.cells.length)) return '\t';
  const own = cellsOf(text, header.separator);
  if (own.length === header.cells.length && isNumber(own[0])) return header.separator;
  const numbersBy = (mark: Separator): number => cellsOf(text, mark).filter(isNumber).length;
  const others = SEPARATORS.filter((mark) => mark !== ' ' || own.length === 1);
  return others.reduce(
    (best, mark) => (cellsOf(text, mark).length > 1 && numbersBy(mark) > numbersBy(best) ? mark : best),
    header.separator,
  );
}
