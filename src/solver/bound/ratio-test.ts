import { space } from './simplex-space.js';

/**
 * The long-step ratio test. As prices move along a line, the bound rises with a slope that drops at each breakpoint,
 * where a unit would rather be at its other limit. The step ends where the slope is used up.
 */
export class RatioTest {
  /** How many breakpoints the step passes. They are left first in the list. */
  passed = 0;
  /** The unit at whose breakpoint the step ends, or -1 if it runs to its limit. */
  entering = -1;
  step = 0;
  /** How much the bound rises over the step. */
  gain = 0;
  private count = 0;
  private finalSlope = 0;

  clear(): void {
    this.count = 0;
  }

  add(unit: number, step: number, drop: number): void {
    space.breakUnits[this.count] = unit;
    space.steps[this.count] = step;
    space.drops[this.count++] = drop;
  }

  /** Finds the end of the step by partitioning, without a full sort. Returns the work done. */
  run(slope: number, limit: number, tolerance: number): number {
    const { steps, drops } = space;
    let low = 0;
    let high = this.count;
    let work = 0;
    let passedArea = 0;
    this.entering = -1;
    this.step = limit;
    while (low < high) {
      work += 4 * (high - low);
      this.swap((low + high) >> 1, high - 1);
      const pivot = steps[high - 1];
      let middle = low;
      let drop = 0;
      let area = 0;
      for (let at = low; at < high - 1; at++) {
        // Ties go to either side in turn, so that many equal steps still halve the range.
        if (steps[at] > pivot || (steps[at] === pivot && at & 1)) continue;
        drop += drops[at];
        area += drops[at] * steps[at];
        this.swap(at, middle++);
      }
      this.swap(high - 1, middle);
      if (slope - drop <= tolerance && middle > low) {
        high = middle;
        continue;
      }
      slope -= drop;
      passedArea += area;
      low = middle;
      if (slope - drops[middle] <= tolerance) {
        this.entering = space.breakUnits[middle];
        this.step = pivot;
        break;
      }
      slope -= drops[middle];
      passedArea += drops[middle] * pivot;
      low++;
    }
    this.passed = low;
    this.gain = passedArea + slope * this.step;
    this.finalSlope = slope;
    return work;
  }

  /** A step, no longer than the one found, over which the bound rises by at least `gain`. */
  stepFor(gain: number): number {
    let step = 0;
    let area = 0;
    for (let at = 0; at < this.passed; at++) {
      step = Math.max(step, space.steps[at]);
      area += space.drops[at] * space.steps[at];
    }
    return Math.min(this.step, Math.max(step, (gain - area) / this.finalSlope));
  }

  private swap(a: number, b: number): void {
    const { breakUnits: units, steps, drops } = space;
    const unit = units[a];
    const step = steps[a];
    const drop = drops[a];
    units[a] = units[b];
    steps[a] = steps[b];
    drops[a] = drops[b];
    units[b] = unit;
    steps[b] = step;
    drops[b] = drop;
  }
}
