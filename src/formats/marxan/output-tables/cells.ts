import type { SaveCode } from '../scenario.js';

export function separatorOf(code: SaveCode): string {
  return code === 1 ? '\t' : ',';
}

/** Six decimals and never an exponent, like C's `%f`. */
export function fixed(value: number): string {
  if (Number.isSafeInteger(value)) return `${value}.000000`;
  return Number.isInteger(value) ? `${BigInt(value)}.000000` : value.toFixed(6);
}

/** Six significant digits, like C's `%g`. */
export function significant(value: number): string {
  const [digits, power] = value.toExponential(5).split('e');
  const exponent = Number(power);
  if (!(exponent < -4 || exponent > 5)) return String(Number(value.toPrecision(6)));
  return `${Number(digits)}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}

/**
 * The user's text as one unquoted cell. Callers split lines at separators whatever the quoting, so those and quotes
 * become spaces. A leading apostrophe keeps a spreadsheet from running the text as a formula.
 */
export function textCell(text: string): string {
  return withoutFormula(text.replace(/[,;"\p{Cc}\u2028\u2029]/gu, ' ').trim());
}

/** Like `textCell`, for text from an unknown code page, where any byte beyond ASCII may be part of a letter. */
export function codePageCell(text: string): string {
  return withoutFormula(text.replace(/[,;"]|[^ -~\x80-\uffff]/g, ' ').replace(/^ +| +$/g, ''));
}

function withoutFormula(plain: string): string {
  return /^[=+\-@]/.test(plain) ? `'${plain}` : plain;
}

/** A header row in which every name is quoted. */
export function quotedHeader(names: readonly string[], separator: string): string {
  return `${names.map((name) => `"${name}"`).join(separator)}\n`;
}
