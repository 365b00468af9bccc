/** What a page hands to its script. Lists in a map are by unit. */
export interface PageData {
  readonly units?: MappedUnits;
  /** By the id of the element that each goes in. */
  readonly figures: Readonly<Record<string, Figure>>;
}

export interface MappedUnits {
  readonly ids: readonly number[];
  /** Absent where they depend on the plan, and the page has no one plan. */
  readonly costs?: readonly number[];
  readonly costUnit?: string;
  /** What the costs are, if more than "Cost" must be said. */
  readonly costLabel?: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** Each unit's rings, as x and y in turn. Without them, a unit is a square. */
  readonly rings?: readonly (readonly (readonly number[])[])[];
  /** Where this is not known, the map's shape rests on a guess, and there is no scale bar. */
  readonly inDegrees?: boolean;
  /** Set where the coordinates are known to be true lengths. */
  readonly metresPerUnit?: number;
}

export type Figure = ClassMap | ValueMap | TargetChart | RunChart | TradeOffChart | Histogram | FailureChart;

export interface Swatch {
  readonly label: string;
  readonly colour: string;
}

/** The character code of the digit 0. A class beyond 9 has a character that follows the digits. */
export const FIRST_DIGIT = 48;

export interface ClassMap {
  readonly kind: 'classes';
  /** One digit for each unit. */
  readonly digits: string;
  /** Those of one `group` share a colour, and stand in the legend by that name. */
  readonly classes: readonly (Swatch & { readonly group?: string })[];
}

export interface ValueMap {
  readonly kind: 'values';
  readonly label: string;
  /** Null for a unit without a value. */
  readonly values: readonly (number | null)[];
  readonly missing: string;
  readonly format: 'share' | 'number';
  /** A value that stands for infinity. */
  readonly infinite?: number;
  /** The scale runs from a tint of this colour to the colour itself. */
  readonly colour: string;
}

/** Shares of each feature's total amount. */
export interface TargetChart {
  readonly kind: 'targets';
  /** What the shares are of, where that is not only the total amount. */
  readonly whole?: string;
  /** Whether a target's mark needs a white edge to be seen on dark bars. */
  readonly edged?: boolean;
  /** What the parts of a bar stand for. */
  readonly classes: readonly Swatch[];
  readonly rows: readonly {
    readonly name: string;
    readonly target: number;
    readonly held: number;
    /** What is held, by class. */
    readonly parts: readonly number[];
    /** Further lines for the tip. */
    readonly details: readonly string[];
    /** Written beside the bar. */
    readonly remark?: string;
  }[];
}

export interface RunChart {
  readonly kind: 'runs';
  readonly bound: number | null;
  readonly costUnit?: string;
  readonly rows: readonly {
    readonly run: number;
    readonly objective: number;
    readonly cost: number;
    readonly missed: number;
    readonly group: string;
  }[];
}

export interface TradeOffChart {
  readonly kind: 'trade-off';
  /** `step` is what is varied, and `short` its name beside a point. */
  readonly labels: Readonly<Record<'x' | 'y' | 'step' | 'short', string>>;
  /** The ends of the straight line from which a recommendation comes. */
  readonly extremes?: readonly { readonly x: number; readonly y: number }[];
  readonly rows: readonly {
    readonly x: number;
    readonly y: number;
    readonly step: string;
    readonly gap: string;
    readonly recommended: boolean;
  }[];
}

/** How many trials had each value. */
export interface Histogram {
  readonly kind: 'histogram';
  readonly label: string;
  readonly format: 'share' | 'number' | 'count';
  readonly values: readonly number[];
  /** Further values for the axis to reach, so that two charts can share it. */
  readonly reach?: readonly number[];
  /** Values within this distance of 0 are shaded. */
  readonly doubt?: number;
  /** Whether the values tell of missed targets. */
  readonly ofMisses?: boolean;
}

/** The share of the trials in which each feature misses its target. */
export interface FailureChart {
  readonly kind: 'failures';
  readonly rows: readonly { readonly name: string; readonly share: number; readonly detail: string }[];
}
