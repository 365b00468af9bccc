import type { Arcs } from '../problem/problem.js';
import type { ShapePart } from '../problem/shape.js';
import type { Row } from '../problem/terms.js';
import type { Evaluation } from '../project/evaluate.js';
import type { Plan, Project } from '../project/project.js';
import type { ZoneLimit, Zones } from '../project/zones/zones.js';
import type { Input, Keys, Option } from './input.js';
import type { FeatureCheck, Reachable, Requirements, UnreachableTarget } from './requirements.js';

export type TargetKind = 'hard' | 'soft';

/**
 * Something that a planner can ask for. It has only the parts that it needs: constraints/neighbours.ts is a short example.
 * `Data` holds the optional fields that it keeps on a project.
 */
export interface Criterion<Data = unknown> {
  readonly options?: readonly Option[];
  /** The numeric keys of Marxan's own that it follows. One that constrains can leave a project without a plan. */
  readonly marxanKeys?: Readonly<Record<string, 'weighs' | 'constrains'>>;
  /** In place of `read`, for what needs no data file. Its faults are told even if those cannot be read. */
  readKeys?(keys: Keys): Data | undefined;
  /** The fields to set on the project, if any. @throws InputError */
  read?(project: Project & Data, input: Input): Partial<Project & Data> | undefined;
  /** Checks that come once every criterion is read. @throws InputError */
  review?(project: Project & Data, input: Input): void;
  /** Why it cannot be solved with these targets or lazy constraints, if so. */
  clash?(project: Project & Data, targets: TargetKind, lazy: readonly string[]): string | undefined;
  constraints?(project: Project & Data): Constraint<Data>[];
  penalties?(project: Project & Data): Penalty<Data>[];
  /** Gives a step that adds what one feature asks of a plan. */
  require?(project: Project & Data, found: Requirements): (feature: number, reachable: Reachable) => void;
  /** Whether a plan gives a feature what `require` asked for. */
  serves?(project: Project & Data, feature: number, check: FeatureCheck): boolean;
  readonly sweep?: Sweepable<Data>;
  /** In place of `sweep`, where a list is only part of a flag's value. */
  listsIn?(flags: Readonly<Record<string, string | undefined>>): SweptList[];
  /** Without it, a project with zones refuses each of the criterion's keys. */
  readonly withZones?: WithZones;
}

/** What a criterion does in a project with zones, in place of `readKeys`, `read` and `review`. */
export interface WithZones {
  /** Those of its keys that such a project may have. */
  readonly keys: readonly string[];
  /** @throws InputError */
  limits?(zones: Zones, input: Input): ZoneLimit[];
}

/** What a project asks of every plan, besides its targets and locks. It stays hard when targets are soft. */
export interface Constraint<Data = unknown> {
  /** As its user knows it. It completes "The plan breaks ...". */
  readonly name: string;
  rows?(): Row[];
  /** What it asks of the plan on the map. Unless `rows` say the same, it then needs whole units. */
  shape?(): ShapePart;
  /** Set if `require` adds rules for it. It then needs whole units, and cannot be exported. */
  readonly lazy?: boolean;
  /** Checks from the user's own numbers. Absent where `serves` tells. */
  isKeptBy?(plan: Plan): boolean;
  /** The same for fractions of units. Absent where its rows tell. */
  isKeptByFractions?(fractions: Float64Array): boolean;
  /** Lifts it, to find which constraints conflict. */
  without(project: Project & Data): Project & Data;
  /** Completes "No plan can keep to ...", if that shows without a search. */
  outOfReach?(): string | undefined;
  /** A cause of conflict that a user would not guess. */
  hint?(unreachable: readonly UnreachableTarget[]): string | undefined;
  /** Follows the plan's cost in the summary. */
  readonly summary?: string;
  /** Whether it only limits the cost, so that a budget can stand in for it. */
  readonly capsCost?: boolean;
  /** Set if targets that do not fit in it become soft: its key and value, for saying so. */
  readonly softensTargets?: { readonly key: string; readonly value: number };
}

/** Weight × a measure of the plan, which counts against any objective. */
export interface Penalty<Data = unknown> {
  readonly name: string;
  readonly weight: number;
  /** As the user asked for it. Results then show it apart, since Marxan's figures leave it out. */
  readonly given?: Pick<Term, 'option' | 'source' | 'weight'>;
  /** Whether it has nothing to measure. */
  readonly isEmpty: boolean;
  /** How many links it has, for sizing the effort of a run. */
  readonly links?: number;
  /** `parts` is a plan, or each unit's fraction. */
  measure(parts: ArrayLike<number>, evaluation: Evaluation): number;
  /** Its name beside the cost in the summary of a run; undefined to leave it out. */
  shownAs?(evaluation: Evaluation): string | undefined;
  /** Adds what falls on single units to `costIn`, and gives the rest. */
  terms(costIn: Float64Array): { readonly arcs?: Arcs; readonly rows?: readonly Row[] };
  without(project: Project & Data): Project & Data;
}

/** A part of a plan's objective that Marxan does not have. */
export interface Term {
  /** The flag that asks for it, such as `reward-links`. */
  readonly option: string;
  /** The column or the file. */
  readonly source: string;
  /** What the amount is, in words. */
  readonly name: string;
  readonly weight: number;
  readonly amount: number;
  /** What it adds to the objective: weight × amount, or the negative of that. */
  readonly value: number;
}

/** The values that a flag gives for `sweep` to try. */
export interface SweptList {
  readonly swept: Sweepable;
  readonly texts: readonly string[];
  /** The flag's value with only the first of them. */
  readonly single: string;
}

/** A value that `sweep` can vary. */
export interface Sweepable<Data = unknown> {
  /** Of its flag. */
  readonly name: string;
  /** Its name in the tables, if not the flag's. */
  readonly column?: string;
  readonly label: string;
  readonly example: string;
  /** NaN for a value that is not possible. */
  parse(text: string, project: Project): number;
  apply(project: Project, value: number): Project & Data;
  /** By default, a value is shown and plotted as it is. */
  readonly format?: (value: number) => string;
  readonly axis?: { readonly label: string; at(value: number, evaluation: Evaluation): number };
  /** For a weight: its term, whose amount is plotted against the rest of the objective. */
  termAmong?(terms: readonly Term[]): Term;
}
