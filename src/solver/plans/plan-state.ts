import { heldBy, objectiveOf, type Problem } from '../../problem/problem.js';

/** A plan with its objective. */
export interface Candidate {
  readonly plan: Uint8Array;
  readonly objective: number;
}

/** A plan under change, with running totals that make a flip quick to judge. */
export class PlanState {
  readonly plan: Uint8Array;
  held: Float64Array;
  /** By unit: how much dearer the plan is with it than without it, in costs and links. */
  readonly margins: Float64Array;

  constructor(
    readonly problem: Problem,
    start: Uint8Array,
  ) {
    const { starts, heads, weights, reverse } = problem.arcs;
    this.plan = start.slice();
    this.held = heldBy(problem, start);
    this.margins = new Float64Array(problem.size);
    for (let unit = 0; unit < problem.size; unit++) {
      let margin = problem.costIn[unit] - problem.costOut[unit];
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++)
        margin += start[heads[arc]] ? -weights[reverse[arc]] : weights[arc];
      this.margins[unit] = margin;
    }
  }

  /** The change in costs and links. */
  costOfFlip(unit: number): number {
    return this.plan[unit] ? -this.margins[unit] : this.margins[unit];
  }

  /** The change in Σ weight·shortfall. */
  shortfallOfFlip(unit: number, weights: Float64Array): number {
    const { starts, indices, values } = this.problem.byUnit;
    const { targets } = this.problem;
    const { held } = this;
    const sign = this.plan[unit] ? -1 : 1;
    let change = 0;
    for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) {
      const row = indices[at];
      const before = targets[row] - held[row];
      const after = before - sign * values[at];
      if (before <= 0 && after <= 0) continue;
      change +=
        weights[row] * (before > 0 && after > 0 ? -sign * values[at] : Math.max(0, after) - Math.max(0, before));
      if (change === Infinity) break;
    }
    return change;
  }

  flip(unit: number): void {
    const { starts, heads, weights, reverse } = this.problem.arcs;
    const { starts: lines, indices, values } = this.problem.byUnit;
    const { held, margins } = this;
    const sign = this.plan[unit] ? -1 : 1;
    this.plan[unit] ^= 1;
    for (let at = lines[unit], end = lines[unit + 1]; at < end; at++) held[indices[at]] += sign * values[at];
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++)
      margins[heads[arc]] -= sign * (weights[arc] + weights[reverse[arc]]);
  }

  /** Visits the flips whose costs this one changes. */
  forNearFlips(unit: number, visit: (near: number) => void): void {
    const { starts, heads } = this.problem.arcs;
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) visit(heads[arc]);
  }

  keepsHardRows(): boolean {
    const { targets, penalties } = this.problem;
    for (let row = 0; row < targets.length; row++)
      if (this.held[row] < targets[row] && penalties[row] === Infinity) return false;
    return true;
  }

  /** The plan as it stands, judged from scratch. Also sheds the rounding errors in `held`. */
  candidate(): Candidate {
    this.held = heldBy(this.problem, this.plan);
    return { plan: this.plan.slice(), objective: objectiveOf(this.problem, this.plan, this.held) };
  }
}

export function better(first: Candidate, second: Candidate): Candidate {
  return second.objective < first.objective ? second : first;
}
