import type { Prospects } from './chances.js';

/** Link lengths by how many of their ends are selected, whatever their direction. None is weighted. */
export interface LinkLengths {
  readonly total: number;
  /** Both ends. */
  readonly inside: number;
  /** One end, and the outer edges of selected units. */
  readonly edge: number;
  /** Neither end, and the outer edges of the other units. */
  readonly outside: number;
}

/** A plan measured in the user's own numbers. Arrays are by feature. */
export interface Evaluation {
  /** cost + boundaryWeight × connectivity */
  readonly objective: number;
  /** objective + penalty + the penalties of the prospects: Marxan's Score. */
  readonly score: number;
  readonly cost: number;
  readonly selectedUnits: number;
  /** The plan's boundary length; the length of the directed links that leave it; or that of the links inside it, twice. */
  readonly connectivity: number;
  readonly linkLengths: LinkLengths;
  /** Σ penalty factor × base penalty × the share of the feature's targets that is missing. */
  readonly penalty: number;
  /** The amounts and occurrences that are missing, added up. Exactly 0 when every target is met. */
  readonly shortfall: number;
  /** How many features fall below the project's miss level. */
  readonly missingFeatures: number;
  /** The least of `sharesMet`. */
  readonly leastShareMet: number;
  readonly held: Float64Array;
  readonly occurrences: Float64Array;
  /** The lesser of held ÷ target and occurrences ÷ occurrence target. Exactly 1 when both are met, and 0 for a feature that occurs nowhere. */
  readonly sharesMet: Float64Array;
  /** 1 where both targets are met to the project's miss level, and any separation in full. */
  readonly reportedMet: Uint8Array;
  /** How many selected holders lie far enough apart, up to the number that is wanted. */
  readonly separated: Float64Array;
  /** One for each of the project's kinds of chance. */
  readonly prospects: readonly Prospects[];
  /**
   * Set where the project has zones. Every unit then counts as selected. `connectivity` is the outer edges plus each
   * link's length times the charge between its ends' zones, and `linkLengths.inside` is of the links within one zone.
   * `held` and `occurrences` count towards the overall targets, and `sharesMet` covers the zones' targets too.
   */
  readonly zones?: ZoneMeasures;
}

/** A plan's measures in each zone. Arrays by zone and feature have the position zone × the number of features + feature. */
export interface ZoneMeasures {
  readonly unitCounts: Float64Array;
  readonly costs: Float64Array;
  /** By zone × the number of zones + zone: the length of the links between them, or the outer edges of one zone's units. */
  readonly sharedLengths: Float64Array;
  /** By zone and feature: the amount in the zone, whatever its contribution. */
  readonly held: Float64Array;
  /** By zone and feature: the part of that which counts towards the overall target. */
  readonly contributed: Float64Array;
  /** By zone and feature: how many of the zone's units hold some of the feature. */
  readonly occurrences: Float64Array;
}
