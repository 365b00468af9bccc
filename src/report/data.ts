/** What a page hands to its script. Lists in a map are by unit. */
export interface PageData {
  readonly units?: MappedUnits;
  /** By the id of the element that each goes in. */
  readonly figures: Readonly<Record<string, Figure>>;
}

export interface MappedUnits {
  readonly ids: readonly number[];
  readonly costs: readonly number[];
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** Each unit's rings, as x and y in turn. Without them, a unit is a square. */
  readonly rings?: readonly (readonly (readonly number[])[])[];
  /** Guessed from the coordinates where it is not known. */
  readonly inDegrees?: boolean;
}

export type Figure = ClassMap | ValueMap | TargetChart | RunChart | TradeOffChart;

export interface ClassMap {
  readonly kind: 'classes';
  /** One digit for each unit. */
  readonly digits: string;
  readonly classes: readonly { readonly label: string; readonly colour: string }[];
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
}

/** Shares of each feature's total amount. */
export interface TargetChart {
  readonly kind: 'targets';
  readonly rows: readonly {
    readonly name: string;
    readonly target: number;
    readonly held: number;
    readonly locked: number;
    readonly met: boolean;
  }[];
}

export interface RunChart {
  readonly kind: 'runs';
  readonly bound: number | null;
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
  readonly labels: { readonly x: string; readonly y: string; readonly step: string };
  readonly rows: readonly {
    readonly x: number;
    readonly y: number;
    readonly step: string;
    readonly gap: string;
    readonly recommended: boolean;
  }[];
}

/** Okabe and Ito's colours, which stay distinct with any common colour blindness, and two greys. */
export const COLOURS = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  vermilion: '#d55e00',
  sky: '#56b4e9',
  purple: '#cc79a7',
  light: '#e4e4e4',
  dark: '#444444',
} as const;
