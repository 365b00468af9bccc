/** A plan holds a zone's position in one byte. */
export const MOST_ZONES = 255;

/** In `Zones.locks`: the unit is not locked. */
export const UNLOCKED = -1;

/**
 * The zones of a project, in the order of their file. Everything else refers to a zone by its position here. A choice is
 * one unit in one zone, and has the position unit × count + zone. Arrays by zone and feature have the position
 * zone × the number of features + feature.
 */
export interface Zones {
  readonly count: number;
  readonly ids: Float64Array;
  readonly names: readonly string[];
  /** By choice: each of the unit's costs times the zone's multiplier for it, added up. */
  readonly costs: Float64Array;
  /** How many costs each unit was given, if known. Kept for reporting. */
  readonly costCount?: number;
  /** By choice: 1 if the unit may lie in the zone. Every unit has a zone, and a locked unit has only that one. */
  readonly permitted: Uint8Array;
  /** By unit: the zone that it is locked to, or UNLOCKED. */
  readonly locks: Int16Array;
  /** By zone × count + zone: the charge for each length of a link between them. The same in both directions. */
  readonly boundaryCosts: Float64Array;
  /** By zone and feature: the share of an amount that counts towards the feature's overall target. */
  readonly contributions: Float64Array;
  /** In their place, where they vary by unit: by the amount's position in the project × count + zone. */
  readonly unitContributions?: Float64Array;
  /** By zone and feature: the amount that the zone must hold, whatever its contribution; 0 for none. */
  readonly targets: Float64Array;
  /** By zone and feature: the number of units with the feature that the zone must hold; 0 for none. */
  readonly occurrenceTargets: Float64Array;
  /** Budgets and limits. They stay hard when targets are soft. */
  readonly limits: readonly ZoneLimit[];
}

/** A bound on the sum of a value over a plan's choices. */
export interface ZoneLimit {
  /** As its user knows it. It completes "The plan breaks ...". */
  readonly name: string;
  /** By choice. */
  readonly values: Float64Array;
  readonly sense: '<=' | '>=' | '=';
  readonly bound: number;
  /** Set for COSTTHRESH: targets that do not fit in it become soft. */
  readonly softensTargets?: boolean;
}
