import type { ShapedState } from './state.js';

/** Selected columns that a move may have cut off from the rest of their layer. */
export interface Piece {
  readonly columns: number[];
  /** False if the search ended early. The piece may then be larger, and may still be linked to the rest. */
  readonly isWhole: boolean;
}

/** Finds whether a layer still hangs together, by searching outwards from all sides of its gaps at once. */
export class Pieces {
  /** By column: the search that last reached it, and from which side. */
  private readonly stamps: Int32Array;
  private readonly sides: Int32Array;
  private readonly queue: Int32Array;
  /** By side: the side that it has been found to be one with, and how many of its columns wait in the queue. */
  private readonly leaders: Int32Array;
  private readonly waiting: Int32Array;
  private stamp = 0;

  constructor(private readonly state: ShapedState) {
    const { length } = state.plan;
    [this.stamps, this.sides, this.queue, this.leaders, this.waiting] = Array.from(
      { length: 5 },
      () => new Int32Array(length),
    );
  }

  /** Whether the last search reached this column. */
  wasReached(column: number): boolean {
    return this.stamps[column] === this.stamp;
  }

  /** Undefined if the selected neighbours of `gaps` are still linked. It looks at no more than about `reach` columns. */
  cutOffBy(gaps: readonly number[], reach: number): Piece | undefined {
    const { stamps, sides, queue, leaders, waiting, state } = this;
    const { plan } = state;
    const { starts, heads } = state.layout.graph;
    const stamp = ++this.stamp;
    let back = 0;
    for (let at = 0; at < gaps.length; at++) {
      for (let arc = starts[gaps[at]]; arc < starts[gaps[at] + 1]; arc++) {
        const column = heads[arc];
        if (!plan[column] || stamps[column] === stamp) continue;
        stamps[column] = stamp;
        sides[column] = leaders[back] = back;
        waiting[back] = 1;
        queue[back++] = column;
      }
    }
    state.work += 30 * gaps.length;
    for (let front = 0, apart = back; apart > 1; front++) {
      const column = queue[front];
      const side = this.leaderOf(sides[column]);
      if (front >= reach) return this.pieceOf(side, back, false);
      for (let arc = starts[column], end = starts[column + 1]; arc < end; arc++) {
        const other = heads[arc];
        if (!plan[other]) continue;
        if (stamps[other] !== stamp) {
          stamps[other] = stamp;
          sides[other] = side;
          waiting[side]++;
          queue[back++] = other;
        } else if (this.leaderOf(sides[other]) !== side) {
          const joined = this.leaderOf(sides[other]);
          leaders[joined] = side;
          waiting[side] += waiting[joined];
          apart--;
        }
      }
      state.work += 15 + 6 * (starts[column + 1] - starts[column]);
      if (--waiting[side] === 0 && apart > 1) return this.pieceOf(side, back, true);
    }
    return undefined;
  }

  private leaderOf(side: number): number {
    const { leaders } = this;
    let leader = side;
    while (leaders[leader] !== leader) leader = leaders[leader] = leaders[leaders[leader]];
    return leader;
  }

  private pieceOf(side: number, reached: number, isWhole: boolean): Piece {
    const columns: number[] = [];
    for (let at = 0; at < reached; at++)
      if (this.leaderOf(this.sides[this.queue[at]]) === side) columns.push(this.queue[at]);
    this.state.work += 60 + 8 * reached;
    return { columns, isWhole };
  }
}
