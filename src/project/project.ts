import type { Sparse } from '../base/sparse.js';
import type { Zones } from './zones/zones.js';

/** A unit's status. Status 1 is only a starting hint for annealing, and leaves the unit free. */
export const LOCKED_IN = 2;
export const LOCKED_OUT = 3;

/** A target is met when no more than this share of it is missing: the rounding error of decimal amounts. */
export const TARGET_ROUNDING = 1e-14;

/** Whether an amount reaches a target, allowing only for the rounding of decimal numbers. */
export function meets(held: number, target: number): boolean {
  return target - held <= TARGET_ROUNDING * Math.abs(target);
}

/**
 * One entry per unit, in the order of the project's units: 1 if selected, 0 if not. In a project with zones, the entry is
 * the position of the unit's zone.
 */
export type Plan = Uint8Array;

/** Planning units, in the order of their file. Everything else refers to a unit by its position here. */
export interface Units {
  readonly count: number;
  readonly ids: Float64Array;
  readonly costs: Float64Array;
  /** 0 or 1 free, 2 locked in, 3 locked out. */
  readonly statuses: Uint8Array;
  readonly locations?: { readonly x: Float64Array; readonly y: Float64Array };
  /** The chance that each unit is lost, as given. Kept for reporting. */
  readonly lossChances?: Float64Array;
}

/** Conservation features, in the order of their file. Everything else refers to a feature by its position here. */
export interface Features {
  readonly count: number;
  readonly ids: Float64Array;
  /** Empty where the file gives none. */
  readonly names: readonly string[];
  /** The amount to hold, with any proportion already applied; 0 for none. */
  readonly targets: Float64Array;
  /** The number of units with the feature to select; 0 for none. */
  readonly occurrenceTargets: Float64Array;
  /** How much a shortfall counts in the score. A feature with 0 is reported but not constrained. */
  readonly penaltyFactors: Float64Array;
  /** The target as a share of the total, as given; -1 where unset. */
  readonly proportions: Float64Array;
  /** The feature's group, as given; -1 where unset. Kept for reporting. */
  readonly types: Float64Array;
}

/** Boundaries or connections between different units. */
export interface Links {
  /**
   * A directed link counts when `from` is selected and `to` is neither selected nor locked out; a pair may repeat.
   * An undirected link counts when exactly one end is selected; each pair stands once.
   */
  readonly directed: boolean;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly lengths: Float64Array;
  /** By unit: the edge that counts whenever the unit is selected. All 0 when links are directed. */
  readonly outerEdges: Float64Array;
  /** Whether an undirected link counts twice when both ends are selected, and otherwise not at all. */
  readonly countInside?: boolean;
}

/** Amounts that count in full only in linked groups of selected holders. */
export interface Clumping {
  /** By feature: the amount that such a group needs; 0 for none. */
  readonly leastSizes: Float64Array;
  /** How much of its amount a smaller group counts for. */
  readonly smallClumps: 'nothing' | 'half' | 'in-proportion';
}

/** By feature: how many selected holders must lie how far from each other; 0 for none. */
export interface Separation {
  readonly counts: Float64Array;
  readonly distances: Float64Array;
}

/** Amounts that may turn out to be absent. */
export interface Chances {
  /** `1D` where whole units may be lost, and `2D` where each amount has a chance of its own. */
  readonly kind: '1D' | '2D';
  /** For each of the project's amounts: the chance that it is there. */
  readonly presence: Float64Array;
  /** By feature: the chance with which its target must be met; -1 for none. */
  readonly confidences: Float64Array;
  /** How much a shortfall of chance counts in the score. With 0, it is reported but not constrained. */
  readonly weight: number;
}

/** A planning problem in the user's own numbers, as far as Marxan's score and tables need it. Criteria add their fields. */
export interface Project {
  readonly units: Units;
  readonly features: Features;
  /** A line per unit, indexed by feature. Amounts are never negative. A stored 0 still counts as an occurrence. */
  readonly amounts: Sparse;
  readonly links: Links;
  /** The weight of connectivity against cost. */
  readonly boundaryWeight: number;
  /** The share of a target that is reported as met. It never lowers the target. */
  readonly missLevel: number;
  /** Which locked-in units a feature's base penalty starts from: all of them, or only those that hold the feature. */
  readonly basePenaltyStart: 'all-locked' | 'locked-holders';
  /** By feature, where they are given and not to be computed. */
  readonly basePenalties?: Float64Array;
  readonly clumping?: Clumping;
  readonly separation?: Separation;
  readonly chances?: readonly Chances[];
  /** Whether any fraction of a unit may be selected. */
  readonly proportional?: boolean;
  /** Sentences about constraints that the user may not have meant to set, for any error that says there is no plan. */
  readonly doubts?: readonly string[];
  /** Set where each unit is given a zone, as in Marxan with Zones. */
  readonly zones?: Zones;
}

/**
 * Its units' costs are the plain sums of their cost columns, and their statuses are all 0. Its links are undirected, and
 * their outer edges count in every plan. It has no clumps, separation or chances.
 */
export interface ZonedProject extends Project {
  readonly zones: Zones;
}

export function hasZones<Kind extends Project>(project: Kind): project is Kind & ZonedProject {
  return project.zones !== undefined;
}
