import { lineStarts, sumLines, transpose, type Sparse } from '../base/sparse.js';

/** Links by unit. Each link stands twice, as an arc from either end. */
export interface Arcs {
  readonly starts: Int32Array;
  readonly heads: Int32Array;
  /** Charged when the arc's own unit is selected and its head is not. Never negative. */
  readonly weights: Float64Array;
  /** The position of the same link's other arc. */
  readonly reverse: Int32Array;
}

/** Rows Σ a·x ≥ target. A row with a finite penalty may fall short, at that price for each 1 that is missing. */
export interface Rows {
  readonly targets: Float64Array;
  readonly penalties: Float64Array;
  readonly byUnit: Sparse;
}

/**
 * What the solver minimises over binary x:
 *
 *     constant + Σ (costIn·x + costOut·(1 − x)) + Σ weight·x_tail·(1 − x_head) + Σ penalty·shortfall
 *
 * Costs in and out are kept apart, and links by direction, so that no term cancels another: a plan's objective keeps
 * its digits even when the numbers span many magnitudes.
 */
export interface Problem extends Rows {
  readonly size: number;
  readonly constant: number;
  readonly costIn: Float64Array;
  readonly costOut: Float64Array;
  readonly arcs: Arcs;
}

/**
 * The same problem in one fixed object layout. The engine compiles a function for the layouts that it meets, and runs it
 * far more slowly once it has met several, as spreading or a message between threads would bring about.
 */
export function makeProblem({ size, constant, costIn, costOut, arcs, targets, penalties, byUnit }: Problem): Problem {
  return {
    size,
    constant,
    costIn,
    costOut,
    arcs: { starts: arcs.starts, heads: arcs.heads, weights: arcs.weights, reverse: arcs.reverse },
    targets,
    penalties,
    byUnit: { starts: byUnit.starts, indices: byUnit.indices, values: byUnit.values },
  };
}

/** Collects links, each pair once, and lays them out as arcs. */
export class ArcBuilder {
  private readonly ends: Int32Array;
  private readonly weights: Float64Array;
  private count = 0;

  constructor(capacity: number) {
    this.ends = new Int32Array(2 * capacity);
    this.weights = new Float64Array(2 * capacity);
  }

  add(from: number, to: number, forward: number, backward: number): void {
    if (forward === 0 && backward === 0) return;
    this.ends[this.count] = from;
    this.weights[this.count++] = forward;
    this.ends[this.count] = to;
    this.weights[this.count++] = backward;
  }

  build(size: number): Arcs {
    const { ends, count } = this;
    const starts = lineStarts(ends.subarray(0, count), size);
    const next = starts.slice(0, size);
    const heads = new Int32Array(count);
    const weights = new Float64Array(count);
    const reverse = new Int32Array(count);
    for (let at = 0; at < count; at += 2) {
      const out = next[ends[at]]++;
      const back = next[ends[at + 1]]++;
      heads[out] = ends[at + 1];
      heads[back] = ends[at];
      weights[out] = this.weights[at];
      weights[back] = this.weights[at + 1];
      reverse[out] = back;
      reverse[back] = out;
    }
    return { starts, heads, weights, reverse };
  }
}

/** Adds up the links that join the same two units. */
export function mergedArcs(all: readonly Arcs[], size: number): Arcs {
  const builder = new ArcBuilder(all.reduce((links, { heads }) => links + heads.length / 2, 0));
  const forward = new Float64Array(size);
  const backward = new Float64Array(size);
  for (let unit = 0; unit < size; unit++) {
    for (const { starts, heads, weights, reverse } of all) {
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
        forward[heads[arc]] += weights[arc];
        backward[heads[arc]] += weights[reverse[arc]];
      }
    }
    for (const { starts, heads } of all) {
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
        const head = heads[arc];
        if (head > unit) builder.add(unit, head, forward[head], backward[head]);
        forward[head] = backward[head] = 0;
      }
    }
  }
  return builder.build(size);
}

const transposed = new WeakMap<Sparse, Sparse>();

/** The rows' entries by row. They are made when first needed, which for most problems is never. */
export function byRowOf({ byUnit, targets }: Rows): Sparse {
  const byRow = transposed.get(byUnit) ?? transpose(byUnit, targets.length);
  transposed.set(byUnit, byRow);
  return byRow;
}

/** Each row's left side under a plan. */
export function heldBy(problem: Problem, plan: Uint8Array): Float64Array {
  return sumLines(problem.byUnit, problem.targets.length, plan);
}

/** A plan's objective, or Infinity if it breaks a hard row. */
export function objectiveOf(problem: Problem, plan: Uint8Array, held = heldBy(problem, plan)): number {
  const { targets, penalties, costIn, costOut } = problem;
  const { starts, heads, weights } = problem.arcs;
  let total = problem.constant;
  for (let row = 0; row < targets.length; row++) {
    if (held[row] < targets[row]) total += penalties[row] * (targets[row] - held[row]);
  }
  if (total === Infinity) return total;
  for (let unit = 0; unit < problem.size; unit++) {
    if (!plan[unit]) {
      total += costOut[unit];
      continue;
    }
    total += costIn[unit];
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) if (!plan[heads[arc]]) total += weights[arc];
  }
  return total;
}

/** A value above the objective of every plan that keeps the hard rows. A bound that reaches it proves there is none. */
export function ceilingOf(problem: Problem): number {
  const { targets, penalties, byUnit } = problem;
  let total = Math.abs(problem.constant);
  for (let unit = 0; unit < problem.size; unit++)
    total += Math.abs(problem.costIn[unit]) + Math.abs(problem.costOut[unit]);
  for (let arc = 0; arc < problem.arcs.weights.length; arc++) total += problem.arcs.weights[arc];
  if (penalties.some((penalty) => penalty < Infinity)) {
    const worst = targets.slice();
    for (let at = 0; at < byUnit.starts[problem.size]; at++)
      worst[byUnit.indices[at]] -= Math.min(0, byUnit.values[at]);
    worst.forEach(
      (shortfall, row) => (total += penalties[row] < Infinity ? penalties[row] * Math.max(0, shortfall) : 0),
    );
  }
  return 2 * total || 1;
}

/** By row: the size of a typical amount, with large ones weighing more, and the sum of the amounts' squares. */
export function grainsOf({ byUnit, targets }: Rows): Record<'grains' | 'squares', Float64Array> {
  const [sums, squares] = [new Float64Array(targets.length), new Float64Array(targets.length)];
  for (let at = 0, end = byUnit.starts[byUnit.starts.length - 1]; at < end; at++) {
    sums[byUnit.indices[at]] += Math.abs(byUnit.values[at]);
    squares[byUnit.indices[at]] += byUnit.values[at] * byUnit.values[at];
  }
  return { grains: squares.map((square, row) => square / sums[row] || 1), squares };
}

/** The number of rows in which a unit stands, on average. */
export function rowsPerUnit({ byUnit, size }: Problem): number {
  return byUnit.starts[size] / (size || 1);
}

/** The number of stored terms: roughly the work of one pass over the problem. */
export function termsOf(problem: Problem): number {
  return problem.size + problem.targets.length + problem.arcs.heads.length + problem.byUnit.starts[problem.size];
}
