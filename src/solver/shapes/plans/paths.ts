import { Heap } from '../../../base/heap.js';
import type { ShapedState } from './state.js';

/** A unit on a path costs at least this share of a typical one, however much it holds, so that paths do not wander. */
const LEAST_STEP = 0.03;

export interface PathRequest {
  readonly from: readonly number[];
  readonly isEnd: (column: number) => boolean;
  /** The most that the path may cost, and the most columns to look at. */
  readonly limit: number;
  readonly reach: number;
}

/** Cheapest paths within a layer. A unit costs what it would add to the plan, less what the rows pay for it. */
export class Paths {
  /** By column: what the rows pay for it. A unit's includes that of its members. The caller keeps this up to date. */
  readonly worth: Float64Array;
  /** By unit: set while it must not be added. */
  readonly barred: Uint8Array;
  private readonly distances: Float64Array;
  private readonly previous: Int32Array;
  private readonly stamps: Int32Array;
  private readonly fringe = new Heap<number>();
  private readonly leastStep: number;
  private stamp = 0;

  constructor(
    private readonly state: ShapedState,
    readonly typicalWeight: number,
  ) {
    const { length } = state.plan;
    this.worth = new Float64Array(length);
    this.barred = new Uint8Array(length);
    this.distances = new Float64Array(length);
    this.previous = new Int32Array(length);
    this.stamps = new Int32Array(length);
    this.leastStep = LEAST_STEP * typicalWeight;
  }

  /** The columns of the path, from the one beside its end back to its start. Undefined if there is none within the limits. */
  cheapest({ from, isEnd, limit, reach }: PathRequest): number[] | undefined {
    const { state, distances, previous, stamps, fringe, worth, barred, leastStep } = this;
    const { plan, margins } = state;
    const { graph, unitOf, ties } = state.layout;
    const stamp = ++this.stamp;
    fringe.clear();
    for (const column of from) {
      stamps[column] = stamp;
      previous[column] = -1;
      fringe.push(column, (distances[column] = 0));
    }
    for (let left = reach + from.length; left > 0 && fringe.size > 0; left--) {
      const distance = fringe.lowestKey;
      const column = fringe.pop();
      if (distance > distances[column]) continue;
      const isNew = plan[unitOf[column]] === 0;
      for (let arc = graph.starts[column], end = graph.starts[column + 1]; arc < end; arc++) {
        const other = graph.heads[arc];
        const isKnown = stamps[other] === stamp;
        if (!isKnown && plan[other] && isEnd(other)) return this.pathTo(column);
        const unit = unitOf[other];
        if (barred[unit]) continue;
        const step = plan[unit] ? 0 : Math.max(leastStep, margins[unit] - worth[unit] - (isNew ? ties[arc] : 0));
        if (distance + step > limit || (isKnown && distance + step >= distances[other])) continue;
        stamps[other] = stamp;
        previous[other] = column;
        fringe.push(other, (distances[other] = distance + step));
        state.work += 30;
      }
      state.work += 50 + 6 * (graph.starts[column + 1] - graph.starts[column]);
    }
    return undefined;
  }

  private pathTo(last: number): number[] {
    const path: number[] = [];
    for (let column = last; column >= 0; column = this.previous[column]) path.push(column);
    return path;
  }
}
