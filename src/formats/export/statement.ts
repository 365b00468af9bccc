import type { Problem } from '../../problem/problem.js';
import type { Ranges } from '../../problem/ranges.js';
import type { Features } from '../../project/project.js';

/** A column that may take only one value. */
export interface FixedColumn {
  readonly value: number;
  readonly reason: string;
}

/** A row as the user gave it, without the allowance for rounding that our solver gives it. */
export interface GivenRow {
  readonly name: string;
  readonly remark: string;
  readonly target: number;
}

/** A project as a binary problem, with the user's names for its parts. */
export interface Statement {
  readonly problem: Problem;
  /** What the first columns stand for, in sentences. */
  readonly remarks: readonly string[];
  /** How many of the first columns are integers. */
  readonly integers: number;
  /** The problem's first rows. */
  readonly givenRows: readonly GivenRow[];
  /** Whether the other rows come in twos, which together make an equation. */
  readonly othersAreEquations: boolean;
  /** By position among the other rows. */
  otherRowName(at: number): string;
  /** For the problem's own columns. Each name is a word, an underscore and ids. */
  columnName(column: number): string;
  fixed(column: number): FixedColumn | undefined;
  /** For the problem's own columns, unless all run from 0 to 1. */
  readonly ranges?: Ranges;
}

/** Some readers limit the length of a line. */
const LONGEST_TEXT = 60;

/** A minus sign cannot stand in a name. */
export function label(id: number): string {
  return id < 0 ? `m${-id}` : String(id);
}

/** The user's text must not end the comment that holds it. */
export function oneLine(text: string): string {
  return [...text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')].slice(0, LONGEST_TEXT).join('');
}

export function featureRemark({ ids, names }: Features, feature: number): string {
  return `Feature ${ids[feature]}${names[feature] && `: ${oneLine(names[feature])}`}`;
}
