import type { Problem } from '../problem/problem.js';

/** The widest gap that still counts as optimal. */
export const OPTIMAL_GAP = 1e-9;

/** What a run without a requested gap aims for. */
export const DEFAULT_GAP = 0.001;
/** A gap that any plan with any bound reaches. */
export const ANY_GAP = 1e30;

/** Bounds are rounded down, so a bound of 0 can come out a hair below it, and no relative gap would forgive that. */
export const UNDERFLOW = 1e-100;

/** What is to be proven. */
export interface GapTarget {
  readonly gap: number;
  /** Any two plans' objectives differ by a multiple of this; 0 if there is no such step. */
  readonly step: number;
}

/** The share of a step by which rounding may have moved an objective. */
const STEP_SLACK = 1e-4;

export function gapBetween(objective: number, bound: number): number {
  if (objective === Infinity) return Infinity;
  return bound >= objective - UNDERFLOW ? 0 : (objective - bound) / Math.abs(objective);
}

/** The bound that would prove the gap for a plan with this objective. */
export function cutoffFor({ gap, step }: GapTarget, objective: number): number {
  if (objective === Infinity) return Infinity;
  // Just inside the gap, so that it still holds when worked out from the user's own numbers.
  const allowed = Math.max(gap - 1e-11, OPTIMAL_GAP / 2) * Math.abs(objective) + UNDERFLOW;
  if (step === 0) return objective - allowed;
  return objective - (Math.floor(allowed / step) + 1 - 2 * STEP_SLACK) * step;
}

/** Raises a bound to the next objective that a plan can have, given one that a plan has. */
export function roundUp(bound: number, step: number, objective: number): number {
  if (bound >= objective) return objective;
  if (step === 0 || objective === Infinity) return bound;
  return objective - Math.floor((objective - bound) / step + STEP_SLACK) * step;
}

/** The largest decimal number of which every cost and link weight is a multiple, or 0. */
export function objectiveStep({ costIn, costOut, arcs, penalties, constant }: Problem): number {
  return penalties.some((penalty) => penalty < Infinity) ? 0 : commonStep([costIn, costOut, arcs.weights], constant);
}

/** The same for any terms of an objective. */
export function commonStep(terms: readonly Float64Array[], constant: number): number {
  let scale = 1;
  let divisor = 0;
  let total = Math.abs(constant);
  for (const values of terms) {
    for (let at = 0; at < values.length; at++) {
      const value = Math.abs(values[at]);
      total += value;
      while (Math.abs(value * scale - Math.round(value * scale)) > 1e-14 * value * scale) {
        if (scale >= 1e9) return 0;
        scale *= 10;
        divisor *= 10;
      }
      if (value * scale > 1e13 || divisor > 1e13) return 0;
      for (let rest = Math.round(value * scale); rest > 0;) [divisor, rest] = [rest, divisor % rest];
    }
  }
  // With too many steps in all, rounding errors could add up to one.
  return total * scale < 1e9 * divisor ? divisor / scale : 0;
}
