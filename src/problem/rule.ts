import type { FixedProblem, Row, Terms } from './terms.js';

/**
 * A requirement, or a part of the objective, that no short list of rows states. The solver approaches it from outside,
 * by rows that lose no plan, for the bound; and from inside, by rows that hold near one plan, for better plans.
 */
export interface Rule {
  /** What it adds to the plan's objective: Infinity if the plan breaks it. Only this decides whether a plan is valid. */
  charge(plan: Uint8Array): number;
  /** True if the plan is charged only because it could not be shown to keep the rule. No cut may then remove it. */
  isInDoubt?(plan: Uint8Array): boolean;
  /** Terms under which no plan is dearer than its charge makes it. */
  relaxed(): Terms;
  /** The best values of those terms' extras under a plan. */
  extrasFor?(plan: Uint8Array): number[];
  /** For export, where a short list of terms states it exactly. The remarks say what their names stand for. */
  inFull?(): Terms & { readonly remarks: readonly string[] };
  /** Rows that every valid plan keeps, and that this plan breaks if it is not valid. */
  cuts(plan: Uint8Array): Row[];
  /** Changes a plan so that it is valid, if that is easily done. `costs` are positive, by unit. */
  mend(plan: Uint8Array, costs: Float64Array): void;
  /** Terms that stand in for the rule around a plan. `random` gives numbers from 0 to 1, to vary them. */
  near(plan: Uint8Array, random: () => number): Terms;
  /** A search of its own, for when it is the only rule. It yields the work of each step, is told whether to stop, and ends with its best plan. */
  search?(
    problem: FixedProblem,
    start: Uint8Array,
    random: () => number,
    work: number,
  ): Generator<number, Uint8Array, boolean>;
}

/** A row that is worked out with rounding errors gives up this share of its size, so that it loses no plan. */
export const ROW_SLACK = 1e-12;
