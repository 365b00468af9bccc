import Papa from 'papaparse';
import { parseNumber } from './numbers.js';

/** In order of preference. */
export const MARKS = [',', ';', '\t'] as const;

/** A space stands for any run of spaces and tabs. */
export type Separator = (typeof MARKS)[number] | ' ';

/** The commonest of comma, semicolon and tab outside quotes; a space if there is none. */
export function guessSeparator(text: string): Separator {
  const bare = text.replace(/"[^"]*"/g, '_').trim();
  const counts = MARKS.map((mark) => bare.split(mark).length - 1);
  const most = Math.max(...counts);
  return most > 0 ? MARKS[counts.indexOf(most)] : ' ';
}

/** The cells of one line, trimmed and unquoted; undefined if its quotation marks do not pair up. */
export function splitLine(text: string, separator: Separator): string[] | undefined {
  // DOS ends a file with Ctrl+Z.
  const whole = text.replaceAll('\x1a', '').trimEnd();
  const padded = separator === '\t' ? / +(?=")|(?<=") +/g : /\s+(?=")|(?<=")\s+/g;
  const line =
    separator === ' '
      ? whole.trimStart().replace(/\s/g, ' ')
      : whole.replace(padded, (space: string, at: number) =>
          [whole[at - 1], whole[at + space.length]].some((side) => side === separator || side === undefined)
            ? ''
            : space,
        );
  const { data, errors } = Papa.parse<string[]>(line, { delimiter: separator, newline: '\n' });
  if (errors.length > 0) return undefined;
  const cells = (data[0] ?? []).map((cell) => cell.trim());
  if (separator === ' ') return cells.filter(Boolean);
  const emptyAtEnd = separator === '\t' ? text.slice(whole.length).split('\t').length - 1 : 0;
  return cells.concat(new Array<string>(emptyAtEnd).fill(''));
}

/** The number of cells up to the last that is not empty. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** With a point or a comma for decimals. */
export function isNumber(cell: string | undefined): boolean {
  return cell !== undefined && !Number.isNaN(parseNumber(cell.replace(',', '.')));
}

/** How spreadsheets, R and databases write that a value is not given. */
export function isMissing(cell: string): boolean {
  return /^(#?N\/?A|NULL|)$/i.test(cell);
}
