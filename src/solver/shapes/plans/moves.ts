import type { Random } from '../../../base/random.js';
import { FREE } from '../../../problem/terms.js';
import type { Paths } from './paths.js';
import { Pieces } from './pieces.js';
import type { ShapedState } from './state.js';

/** The chance that a reroute also drops a costly neighbour which is no dead end. That lets a junction move. */
const WIDENING = 0.2;

/**
 * The moves that keep a plan's shape. Each starts with one unit, and makes whatever further flips the shape then needs.
 * It gives false if that failed, or took more than its `reach`. The caller then undoes it, and otherwise judges it.
 */
export class Moves {
  private readonly pieces: Pieces;
  /** Units that may have too few neighbours. */
  private readonly lonely: number[] = [];
  /** Columns that have left their layers, which may have come apart there. */
  private gaps: number[] = [];
  private readonly dropped: number[] = [];
  private failed = false;

  constructor(
    private readonly state: ShapedState,
    private readonly paths: Paths,
    private readonly random: Random,
  ) {
    this.pieces = new Pieces(state);
  }

  /** Adds a unit, with the neighbours that it needs. If the plan must be one patch, the unit must touch it. */
  add(unit: number, reach: number): boolean {
    this.select(unit);
    return this.settle(reach, Infinity);
  }

  /** Drops a unit, with those that then lack neighbours, and with any branch that hung on it. */
  drop(unit: number, reach: number): boolean {
    this.deselect(unit);
    return this.settle(reach, -Infinity);
  }

  /** Drops a unit and the dead ends that this leaves, and links the pieces again by other paths that cost little enough. */
  reroute(unit: number, reach: number, allowance: number): boolean {
    const { state, dropped, paths } = this;
    const { graph, fixed } = state.layout;
    const most = this.random.between(1, reach);
    this.deselect(unit);
    for (let at = 0; at < dropped.length; at++) {
      for (
        let arc = graph.starts[dropped[at]];
        arc < graph.starts[dropped[at] + 1] && dropped.length + 1 <= most;
        arc++
      ) {
        const other = graph.heads[arc];
        if (!state.plan[other] || fixed[other] !== FREE || state.margins[other] <= paths.worth[other]) continue;
        if (state.touching[other] <= 1 || this.random.next() < WIDENING) this.deselect(other);
      }
    }
    return this.settle(reach, allowance);
  }

  /** Adds a column that lies apart from its layer's patch, with a path to it, and with the gainful units around it. */
  reachFor(column: number, reach: number, limit: number): boolean {
    const { state } = this;
    const { graph, unitOf } = state.layout;
    const path = this.paths.cheapest({ from: [column], isEnd: () => true, limit, reach: 4 * reach });
    if (!path) return false;
    this.lay(path);
    for (let at = 0; at < path.length && path.length < reach; at++) {
      for (let arc = graph.starts[path[at]]; arc < graph.starts[path[at] + 1]; arc++) {
        const [other, unit] = [graph.heads[arc], unitOf[graph.heads[arc]]];
        if (state.plan[unit] || state.margins[unit] >= this.paths.worth[unit] || this.changeOf(unit) >= 0) continue;
        this.select(unit);
        path.push(other);
      }
    }
    return this.settle(reach + state.flips.length, Infinity);
  }

  /** What flipping a unit would change, with its members, if nothing else had to follow. */
  changeOf(unit: number): number {
    const { state } = this;
    const { starts, heads } = state.layout.members;
    let change = state.changeOf(unit);
    for (let at = starts[unit]; at < starts[unit + 1]; at++)
      if (state.plan[unit] ? state.plan[heads[at]] : this.canJoin(heads[at])) change += state.changeOf(heads[at]);
    return change;
  }

  /** Whether a column touches its layer's patch, or could start one. */
  canJoin(column: number): boolean {
    const { touching, sizes, layout } = this.state;
    return (
      touching[column] > 0 ||
      (layout.layerOf[column] >= 0 && sizes[layout.layerOf[column]] === 0 && layout.fixed[column] !== 0)
    );
  }

  /**
   * Mends the shape. What is lacking is added, as long as the move's change stays below the allowance, and otherwise what
   * lacks it is dropped.
   */
  private settle(reach: number, allowance: number): boolean {
    const { state, lonely, dropped } = this;
    const { leastNeighbours } = state.layout;
    const mostFlips = state.flips.length + reach;
    while (!this.failed && (lonely.length > 0 || this.gaps.length > 0)) {
      const unit = lonely.pop();
      if (unit === undefined) this.closeGaps(reach, allowance);
      else if (!state.plan[unit] || state.touching[unit] >= leastNeighbours[unit]) continue;
      else if (allowance === -Infinity) this.deselect(unit);
      else this.addNeighbour(unit);
      if (state.flips.length > mostFlips) this.failed = true;
    }
    const { failed } = this;
    while (dropped.length > 0) this.paths.barred[dropped.pop() ?? 0] = 0;
    if (failed) lonely.length = this.gaps.length = 0;
    this.failed = false;
    return !failed;
  }

  /** Links or drops the pieces of one layer. */
  private closeGaps(reach: number, allowance: number): void {
    const { state, pieces } = this;
    const { layerOf, planSize } = state.layout;
    const layer = layerOf[this.gaps[0]];
    let gaps = this.gaps;
    this.gaps = [];
    if (state.sizes.length > 1) {
      this.gaps = gaps.filter((column) => layerOf[column] !== layer);
      gaps = gaps.filter((column) => layerOf[column] === layer);
    }
    for (
      let piece = pieces.cutOffBy(gaps, 3 * reach);
      piece && !this.failed;
      piece = pieces.cutOffBy(gaps, 3 * reach)
    ) {
      const { columns, isWhole } = piece;
      const limit = allowance === -Infinity ? allowance : allowance - state.change;
      const isEnd = (column: number): boolean => isWhole || pieces.wasReached(column);
      const path = limit > 0 ? this.paths.cheapest({ from: columns, isEnd, limit, reach: 4 * reach }) : undefined;
      const flips = state.flips.length;
      if (path) this.lay(path);
      else if (isWhole) for (const column of columns) this.leave(column, column < planSize);
      // A path of selected units shows that the pieces are linked further out than the search can see.
      if (state.flips.length === flips) this.failed = true;
      if (this.failed) return;
    }
  }

  private leave(column: number, isUnit: boolean): void {
    if (isUnit) this.deselect(column);
    else this.state.flip(column);
  }

  private lay(path: readonly number[]): void {
    const { plan, layout } = this.state;
    for (const column of path) {
      if (!plan[layout.unitOf[column]]) this.select(layout.unitOf[column]);
      if (!plan[column]) this.join(column);
    }
  }

  /** The one that costs least, counting the further neighbours that it would need itself. */
  private addNeighbour(unit: number): void {
    const { plan, margins, touching, layout } = this.state;
    const { worth, barred, typicalWeight } = this.paths;
    const { starts, heads } = layout.graph;
    let [best, least] = [-1, Infinity];
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      const other = heads[arc];
      if (plan[other] || barred[other]) continue;
      const lacking = Math.max(0, layout.leastNeighbours[other] - touching[other]);
      const cost = margins[other] - worth[other] + typicalWeight * (lacking + this.random.next());
      if (cost < least) [best, least] = [other, cost];
    }
    this.state.work += 20 + 10 * (starts[unit + 1] - starts[unit]);
    if (best < 0) return void (this.failed = true);
    this.lonely.push(unit);
    this.select(best);
  }

  private select(unit: number): void {
    const { state } = this;
    const { members, leastNeighbours } = state.layout;
    state.flip(unit);
    if (state.touching[unit] < leastNeighbours[unit]) this.lonely.push(unit);
    for (let at = members.starts[unit]; at < members.starts[unit + 1]; at++)
      if (this.canJoin(members.heads[at])) this.join(members.heads[at]);
  }

  /** Makes a column a member of its corridor's patch, and so all selected units that are linked to it. */
  private join(first: number): void {
    const { state } = this;
    const { plan, flips } = state;
    const { graph, unitOf } = state.layout;
    state.flip(first);
    for (let at = flips.length - 1; at < flips.length; at++)
      for (let arc = graph.starts[flips[at]], end = graph.starts[flips[at] + 1]; arc < end; arc++)
        if (!plan[graph.heads[arc]] && plan[unitOf[graph.heads[arc]]]) state.flip(graph.heads[arc]);
  }

  private deselect(unit: number): void {
    const { state } = this;
    const { plan, touching } = state;
    const { graph, members, fixed, layerOf, leastNeighbours } = state.layout;
    if (fixed[unit] !== FREE) this.failed = true;
    if (this.failed) return;
    state.flip(unit);
    this.dropped.push(unit);
    this.paths.barred[unit] = 1;
    if (layerOf[unit] >= 0) this.gaps.push(unit);
    for (let at = members.starts[unit]; at < members.starts[unit + 1]; at++) {
      if (!plan[members.heads[at]]) continue;
      state.flip(members.heads[at]);
      this.gaps.push(members.heads[at]);
    }
    for (let arc = graph.starts[unit]; arc < graph.starts[unit + 1]; arc++) {
      const other = graph.heads[arc];
      if (plan[other] && touching[other] < leastNeighbours[other]) this.lonely.push(other);
    }
  }
}
