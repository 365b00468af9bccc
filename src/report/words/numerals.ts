import { figure } from '../../base/figures.js';

/** Numbers beyond these sizes are written with a power of ten. */
export const [SMALLEST_PLAIN, LARGEST_PLAIN] = [1e-5, 1e15];

const RAISED_DIGITS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** `2.1e-8` as `2.1×10⁻⁸`. Any other number is left as it is. */
export function withPowerOfTen(number: string): string {
  return number.replace(
    /e\+?(-?)(\d+)$/,
    (_, minus: string, digits: string) =>
      `×10${minus && '⁻'}${digits.replace(/\d/g, (digit) => RAISED_DIGITS[Number(digit)])}`,
  );
}

/** A number as a page shows it, which is short at any magnitude. */
export function numeral(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', '∞');
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= SMALLEST_PLAIN && size < LARGEST_PLAIN);
  return isPlain ? figure(value) : withPowerOfTen(Number(value.toPrecision(7)).toExponential());
}

/** `1,200 ha`, or `A$1,200` where the unit is a currency sign. */
export function withUnit(value: number, unit: string | undefined): string {
  if (!unit) return numeral(value);
  if (!/^[A-Z]{0,3}\p{Sc}$/u.test(unit)) return `${numeral(value)} ${unit}`;
  return `${value < 0 ? '-' : ''}${unit}${numeral(Math.abs(value))}`;
}

/** `Cost (ha)`, for the head of a column or an axis. */
export function headed(label: string, unit: string | undefined): string {
  return unit ? `${label} (${unit})` : label;
}
