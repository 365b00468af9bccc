import { filledWidth, isNumber, isWord, splitLine, type Separator } from './cells.js';
import { linesOf, type Source } from '../text/source.js';

/** The part of a file that holds its rows. */
export interface Body extends Source {
  readonly separator: Separator;
  readonly bodyLine: number;
}

/** Each line of the body that has more than one cell filled. */
export function* rowsOf(body: Body): Generator<{ text: string; cells: string[] }> {
  for (const { text, line } of linesOf(body)) {
    if (line < body.bodyLine) continue;
    const cells = splitLine(text, body.separator);
    if (cells.filter(Boolean).length > 1) yield { text, cells };
  }
}

/**
 * Whether the empty cells of a header only align it, and are not columns without a name. A row speaks for that if it
 * has a value for each name, but not under it. It speaks against if it has values for the nameless columns too.
 */
export function isHeaderPadded(header: readonly string[], hasTabs: boolean, body: Body): boolean {
  const names = header.filter(Boolean).length;
  let votes = 0;
  let everyRowFull = true;
  for (const { cells } of rowsOf(body)) {
    const values = cells.filter(Boolean);
    if (header.every((name, at) => Boolean(name) === Boolean(cells[at]))) continue;
    everyRowFull = false;
    if (values.length < names) continue;
    const hasLabel = header.some((name, at) => name === '' && isWord(cells[at]));
    const isFull = filledWidth(cells) === header.length && values.length === header.length;
    const endsInNote = hasTabs && header[0] !== '' && !isNumber(values[names]) && !(isFull && hasLabel);
    votes += values.length === names || endsInNote ? 1 : -1;
  }
  return everyRowFull || votes > 0;
}

/** By column: what most of the rows that have a value for every column hold there. Undefined for a tie. */
export function columnKinds(body: Body, width: number): ('words' | 'numbers' | undefined)[] {
  const leads = new Array<number>(width).fill(0);
  for (const { cells } of rowsOf(body)) {
    const values = cells.filter(Boolean);
    if (values.length < width) continue;
    for (let at = 0; at < width; at++) leads[at] += Number(isWord(values[at])) - Number(isNumber(values[at]));
  }
  return leads.map((lead) => (lead > 0 ? 'words' : lead < 0 ? 'numbers' : undefined));
}
