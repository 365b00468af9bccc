import type { Project } from '../../../project/project.js';
import { toWindowsBytes } from '../../text/encoding.js';
import { lines, type Content } from '../../writing/write-files.js';
import type { MarxanProject, SaveCode } from '../scenario.js';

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
function codePageCell(text: string): string {
  return withoutFormula(text.replace(/[,;"]|[^ -~\x80-\uffff]/g, ' ').replace(/^ +| +$/g, ''));
}

function withoutFormula(plain: string): string {
  return /^[=+\-@]/.test(plain) ? `'${plain}` : plain;
}

/** A header row in which every name is quoted. */
export function quotedHeader(names: readonly string[], separator: string): string {
  return `${names.map((name) => `"${name}"`).join(separator)}\n`;
}

/** A project, with the files that it was read from if there are any. */
export type NamedProject = Project & Partial<Pick<MarxanProject, 'inputs'>>;

/**
 * A line for each feature, with names in the bytes that the features file had. Names from a UTF-16 file go out as
 * UTF-8, because the rest of the table has one byte to a character.
 */
export function* linesWithNames(
  { features, inputs }: NamedProject,
  line: (index: number, nameOf: (feature: number) => string) => string,
): Content {
  const inCodePage = inputs?.some(({ role, encoding }) => role === 'features' && encoding !== undefined) ?? false;
  const nameOf = (feature: number): string => (inCodePage ? codePageCell : textCell)(features.names[feature]);
  for (const piece of lines(features.count, (index) => line(index, nameOf)))
    yield inCodePage ? toWindowsBytes(piece) : piece;
}
