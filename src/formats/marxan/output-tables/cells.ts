import type { Project } from '../../../project/project.js';
import { toWindowsBytes } from '../../text/encoding.js';
import { lines, type Content } from '../../writing/write-files.js';
import type { InputFile, MarxanProject, SaveCode } from '../scenario.js';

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

/** How to write the names from one input file. */
export interface Texts {
  readonly label: (text: string) => string;
  /** For a piece of the table that holds such labels. */
  readonly encoded: (piece: string) => string | Uint8Array;
}

/**
 * Names go out in the bytes that their file had. Those from a UTF-16 file go out as UTF-8, because the rest of the
 * table has one byte to a character.
 */
export function textsFrom({ inputs = [] }: NamedProject, source: InputFile['role']): Texts {
  return inputs.some(({ role, encoding }) => role === source && encoding !== undefined)
    ? { label: codePageCell, encoded: toWindowsBytes }
    : { label: textCell, encoded: (piece) => piece };
}

/** A line for each feature. */
export function* linesWithNames(
  project: NamedProject,
  line: (index: number, nameOf: (feature: number) => string) => string,
): Content {
  const { count, names } = project.features;
  const { label, encoded } = textsFrom(project, 'features');
  const nameOf = (feature: number): string => label(names[feature]);
  for (const piece of lines(count, (index) => line(index, nameOf))) yield encoded(piece);
}
