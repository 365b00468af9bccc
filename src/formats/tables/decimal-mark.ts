import type { Separator } from './cells.js';
import { blocksOf, type Source } from '../text/source.js';

/** Whether the mark in such a number could just as well set off the thousands. */
export function couldBeThousands(number: string): boolean {
  return /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(number);
}

/**
 * What the commas in a file's numbers are: decimal commas, if one of them can be nothing else and no point could then
 * stand for thousands. Otherwise, the reason why that is not certain.
 */
export function judgeCommas(source: Source, separator: Separator): { doubt?: string } {
  const gap = separator === ',' ? '"' : ';\\s"';
  const commas = new RegExp(`(?<=^|[${gap}])[+-]?\\d*,\\d+(?:e[+-]?\\d+)?(?=$|[${gap}])`, 'gi');
  const thousandsPoint = /(?<![\w.])[1-9]\d{0,2}\.\d{3}(?![\w.])/;
  let certain = false;
  for (const block of blocksOf(source)) {
    const text = block.toString('latin1');
    const point = thousandsPoint.exec(text);
    if (point) return { doubt: `the file also has "${point[0]}", so either mark could set off thousands` };
    if (certain) continue;
    for (const [number] of text.matchAll(commas)) if ((certain = !couldBeThousands(number))) break;
  }
  return certain ? {} : { doubt: 'its comma could mark decimals or thousands' };
}

/** Semicolons come from places where a point sets off thousands. The first number with a point, if all could be such. */
export function doubtfulPoint(source: Source): string | undefined {
  let first: string | undefined;
  for (const block of blocksOf(source)) {
    for (const [number] of block.toString('latin1').matchAll(/(?<![\w.])\d*\.\d+/g)) {
      if (!couldBeThousands(number)) return undefined;
      first ??= number;
    }
  }
  return first;
}
