import { heldBy } from '../../../problem/problem.js';
import { PlanState } from '../../plans/plan-state.js';
import type { Layout } from '../layout.js';
import type { Charges } from './charges.js';

/** A layout's plan under change. Its flips form a move, which is judged as a whole, and is then kept or undone. */
export class ShapedState {
  readonly plan: Uint8Array;
  /** By column: how much dearer the plan is with it than without it, in costs and links. */
  readonly margins: Float64Array;
  readonly shortfalls: Float64Array;
  /** By column: how many of its neighbours are selected. */
  readonly touching: Int32Array;
  /** By layer: how many of its columns are selected. */
  readonly sizes: Int32Array;
  /** The columns that the move has flipped, in order. */
  readonly flips: number[] = [];
  /** The costs and links of the plan as it was last kept, less those of the start. */
  cost = 0;
  work = 0;
  private costOfMove = 0;
  /** The rows that the move has changed, and by row its shortfall before that, or NaN. */
  private readonly rows: number[] = [];
  private readonly before: Float64Array;

  constructor(
    readonly layout: Layout,
    start: Uint8Array,
    readonly charges: Charges,
  ) {
    const { problem, graph, layerOf, layers } = layout;
    ({ plan: this.plan, margins: this.margins } = new PlanState(problem, start));
    this.shortfalls = heldBy(problem, start).map((held, row) => problem.targets[row] - held);
    this.before = new Float64Array(problem.targets.length).fill(NaN);
    this.touching = new Int32Array(problem.size);
    this.sizes = new Int32Array(layers.length);
    for (let column = 0; column < problem.size; column++) {
      if (!start[column]) continue;
      if (layerOf[column] >= 0) this.sizes[layerOf[column]]++;
      for (let arc = graph.starts[column]; arc < graph.starts[column + 1]; arc++) this.touching[graph.heads[arc]]++;
    }
  }

  /** What flipping a column would change in costs, links and charges. */
  changeOf(column: number): number {
    const { starts, indices, values } = this.layout.problem.byUnit;
    const { shortfalls, charges } = this;
    const sign = this.plan[column] ? -1 : 1;
    let change = sign * this.margins[column];
    const end = starts[column + 1];
    for (let at = starts[column]; at < end; at++)
      change += charges.between(indices[at], shortfalls[indices[at]], shortfalls[indices[at]] - sign * values[at]);
    this.work += 15 + 8 * (end - starts[column]);
    return change;
  }

  /** The same for the whole move so far. */
  get change(): number {
    const { rows, before, shortfalls, charges } = this;
    let change = this.costOfMove;
    for (let at = 0; at < rows.length; at++)
      change += charges.between(rows[at], before[rows[at]], shortfalls[rows[at]]);
    this.work += 10 + 8 * rows.length;
    return change;
  }

  flip(column: number): void {
    const { starts, indices, values } = this.layout.problem.byUnit;
    const { before, shortfalls } = this;
    const sign = this.plan[column] ? -1 : 1;
    this.costOfMove += sign * this.margins[column];
    this.flips.push(column);
    for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
      const row = indices[at];
      if (Number.isNaN(before[row])) {
        before[row] = shortfalls[row];
        this.rows.push(row);
      }
      shortfalls[row] -= sign * values[at];
    }
    this.work += 8 * (starts[column + 1] - starts[column]);
    this.toggle(column);
  }

  keep(): void {
    this.cost += this.costOfMove;
    this.forget();
  }

  undo(): void {
    const { flips, rows, shortfalls, before } = this;
    for (let at = flips.length - 1; at >= 0; at--) this.toggle(flips[at]);
    for (let at = 0; at < rows.length; at++) shortfalls[rows[at]] = before[rows[at]];
    this.forget();
  }

  /** The cost after the move with the soft rows' penalties, if that is below `limit`. Infinity if a hard row is missed. */
  objectiveBelow(limit: number): number {
    const { shortfalls } = this;
    const { penalties } = this.layout.problem;
    let total = this.cost + this.costOfMove;
    let row = 0;
    for (; row < shortfalls.length && total < limit; row++)
      if (shortfalls[row] > 0) total += penalties[row] * shortfalls[row];
    this.work += 2 * row;
    return total;
  }

  private forget(): void {
    const { rows, before, flips } = this;
    while (rows.length > 0) before[rows.pop() ?? 0] = NaN;
    while (flips.length > 0) flips.pop();
    this.costOfMove = 0;
  }

  private toggle(column: number): void {
    const { problem, graph, layerOf } = this.layout;
    const { starts, heads, weights, reverse } = problem.arcs;
    const { margins, touching } = this;
    const sign = this.plan[column] ? -1 : 1;
    this.plan[column] ^= 1;
    if (layerOf[column] >= 0) this.sizes[layerOf[column]] += sign;
    for (let arc = starts[column], end = starts[column + 1]; arc < end; arc++)
      margins[heads[arc]] -= sign * (weights[arc] + weights[reverse[arc]]);
    for (let arc = graph.starts[column], end = graph.starts[column + 1]; arc < end; arc++)
      touching[graph.heads[arc]] += sign;
    this.work += 30 + 4 * (starts[column + 1] - starts[column]) + 2 * (graph.starts[column + 1] - graph.starts[column]);
  }
}
