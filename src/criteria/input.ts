import type { Links, Plan, Project } from '../project/project.js';

/** A key of input.dat, with the flag and the environment variable that stand for it. */
export interface Option {
  /** `lockIn` gives `--lock-in` and `MARXAN_EXACT_LOCK_IN`. */
  readonly name: string;
  readonly key: string;
  /** What stands for the value in the help text. A switch has none, and its key is then 1. */
  readonly placeholder?: string;
  readonly help: string;
  /** How a value looks, unless it is a number. This tells a line of input.dat from a note. */
  readonly form?: RegExp;
  /** A value that asks for nothing. For a switch, that is 0. */
  readonly idle?: string;
  /** Joins the values of a flag that is given twice. Without it, the later one counts. */
  readonly join?: (earlier: string, later: string) => string;
  /** Whether `join` also gathers the lines of input.dat that repeat the key. */
  readonly joinsLines?: boolean;
  /** Whether the features file needs no targets of its own once this is given. */
  readonly replacesTargets?: boolean;
  /** A flag's value, with each file name put through `locate`. Other names start from INPUTDIR. */
  readonly withPaths?: (text: string, locate: (name: string) => string) => string;
}

/** The keys of input.dat, with flags and variables applied. A value that does not fit is refused with its place. */
export interface Keys {
  /** The line is 0 for a value that was given for this run. */
  entry(key: string): { readonly value: string; readonly line: number } | undefined;
  /** How a message about the key starts. */
  placeOf(key: string): string;
  /** Undefined without the key. Where `parse` gives nothing, the error ends "but `needs`." */
  parsed<Value>(key: string, needs: string, parse: (text: string) => Value | undefined): Value | undefined;
  number(key: string, rule: { fallback: number; accepts?: (value: number) => boolean; remedy?: string }): number;
  isOn(key: string): boolean;
  /** Tells the user something that is no fault. */
  note(text: string): void;
}

/** The columns of the features file that only criteria read. Block definitions fill them too. */
export const FEATURE_COLUMNS = ['target2', 'sepnum', 'sepdistance', 'ptarget1d', 'ptarget2d', 'weight'] as const;

/** All that a criterion can read. Each `key` is the one that asked for the thing, and is named in any error. */
export interface Input extends Keys {
  /** The project before any criterion changed it. */
  readonly plain: Project;
  /** For each of the project's amounts: the amounts file's `prob`, if it has that column. */
  readonly presence: Float64Array | undefined;
  fileName(role: 'units' | 'amounts'): string;
  /** Negative where a feature leaves it unset. */
  featureColumn(name: (typeof FEATURE_COLUMNS)[number]): Float64Array;
  /** Records a fault on a feature's line, and reads on. */
  featureFault(feature: number, message: string): void;
  /** The same on a unit's line. Those of one `kind` are told together. */
  unitFault(unit: number, kind: string, message: string): void;
  /** `remedy` is for a cell that is not a number. */
  unitColumn(key: string, name: string, remedy?: string): Float64Array;
  /** The units that the key's value lists, as ids or in a file; undefined without the key. */
  unitList(key: string): Plan | undefined;
  /** A further file in the form of bound.dat. */
  links(key: string, name: string, directed: boolean): Links;
  /** The same where each pair has one value, however often and whichever way round it is listed. Two values are a fault. */
  pairs(key: string, name: string, remedy: string): Links;
  /** Any other file, by what it tells of. */
  lines(
    key: string,
    name: string,
    about: 'units' | 'features' | 'tree',
  ): { readonly text: string; readonly place: string }[];
}
