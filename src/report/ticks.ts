import { LARGEST_PLAIN, SMALLEST_PLAIN } from './words/numerals.js';

/** Values that are closer than this share of their size differ only by rounding, and get one tick. */
const LEAST_SPAN = 1e-12;

/** About `count` round numbers within the range of the values, each with a label that tells it from its neighbours. */
export function ticksOver(values: readonly number[], count: number): Map<number, string> {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const size = Math.max(Math.abs(least), Math.abs(most));
  const notation = size >= LARGEST_PLAIN || (size > 0 && size < SMALLEST_PLAIN) ? 'scientific' : 'standard';
  const labelOf = (value: number, maximumSignificantDigits: number): string =>
    value === 0 ? '0' : value.toLocaleString('en-US', { notation, maximumSignificantDigits }).toLowerCase();
  if (!(most - least > LEAST_SPAN * size)) return new Map([[least, labelOf(least, size < 1e6 ? 7 : 15)]]);

  const rough = (most - least) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => 1.5 * factor * power >= rough) ?? 10);
  const first = Math.ceil(least / step);
  const ticks = Array.from({ length: Math.floor(most / step) - first + 1 }, (_, at) => (first + at) * step);
  return new Map(ticks.map((tick) => [tick, labelOf(tick, 15)]));
}
