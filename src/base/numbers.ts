import { sumOf } from './sparse.js';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

/** A decimal number with an optional exponent; NaN for any other text, and for a number too large to hold. */
export function parseNumber(text: string): number {
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

const PLUS = 0x2b;
const MINUS = 0x2d;
export const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const UPPER_E = 0x45;
const LOWER_E = 0x65;

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * Reads the number that starts at `start` into `values[slot]`, and returns where it ends, or -1 if there is none.
 * `mark` is a byte that may stand for the point.
 * The value equals `parseNumber`'s: when the digits and the power of ten are both exact as doubles, their product or
 * quotient is correctly rounded (Clinger, 1990), and other numbers are converted from their text.
 */
export function scanNumber(bytes: Buffer, start: number, values: Float64Array, slot: number, mark = POINT): number {
  let at = start;
  let byte = bytes[at];
  const negative = byte === MINUS;
  if (negative || byte === PLUS) byte = bytes[++at];

  const firstDigit = at;
  let digits = 0;
  let exponent = 0;
  for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO);
  if (byte === POINT || byte === mark) {
    const point = at;
    for (byte = bytes[++at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO);
    if (at === firstDigit + 1) return -1;
    exponent = point + 1 - at;
  } else if (at === firstDigit) return -1;

  if (byte === LOWER_E || byte === UPPER_E) {
    byte = bytes[++at];
    const downward = byte === MINUS;
    if (downward || byte === PLUS) byte = bytes[++at];
    const firstPowerDigit = at;
    let power = 0;
    for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) power = power * 10 + (byte - ZERO);
    if (at === firstPowerDigit) return -1;
    exponent += downward ? -power : power;
  }

  if (digits <= Number.MAX_SAFE_INTEGER && exponent >= -22 && exponent <= 22) {
    const size = exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent];
    values[slot] = negative ? -size : size;
    return at;
  }
  values[slot] = Number(bytes.toString('latin1', start, at).replace(',', '.'));
  return Number.isFinite(values[slot]) ? at : -1;
}

/** `0.17` or `17%`. */
export function parseShare(text: string): number {
  return text.endsWith('%') ? parseNumber(text.slice(0, -1).trim()) / 100 : parseNumber(text);
}

/** A share from 0 to 1; undefined for anything else. */
export function parseFraction(text: string): number | undefined {
  const share = parseShare(text);
  return share >= 0 && share <= 1 ? share : undefined;
}

/** A number, or a percentage of the sum of `values`. */
export function parseAmount(text: string, values: ArrayLike<number>): number | undefined {
  const amount = parseShare(text) * (text.endsWith('%') ? sumOf(values) : 1);
  return Number.isNaN(amount) ? undefined : amount;
}
