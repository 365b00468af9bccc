import { byRowOf, type Problem } from '../../problem/problem.js';
import { roundingShare } from '../bound/linear-program.js';
import type { Effort } from '../effort.js';
import type { NodeSolver } from './node-solvers.js';

/** A row is looked at if its largest amount, at its price, is worth this many times the room below the cutoff. */
const LEAST_WORTH = 30;
/** An amount within this share of the largest is a whole cell, whose area was rounded differently. */
const NEARLY_WHOLE = 1e-9;
/** The listing is given up after this many sets of flips. */
const MOST_SETS = 2e4;
/** It is not begun if this many of the cheapest flips cost less than twice the room. Half of their sets are then cheap enough. */
const TOO_MANY_FLIPS = 16;

type Limits = Pick<NodeSolver, 'lower' | 'upper'>;

/** What a node's prices prove. `room` is how far the cutoff lies above their bound. */
export interface Priced {
  readonly prices: Float64Array;
  readonly flipCosts: Float64Array;
  readonly room: number;
}

export interface Remainder {
  /** The free units that change it. */
  readonly cutCells: ReadonlySet<number>;
  /** The fixings that hold in every plan below the cutoff, or `none` if there is no such plan. */
  readonly fixings: number[] | 'none';
}

interface Flip {
  readonly fixing: number;
  readonly cost: number;
  /** What it adds to the remainder, from 0 up to a cell. */
  readonly change: number;
}

/**
 * Where most units are whole cells of one size, they meet a target only in steps of that size. The few cut cells decide
 * the remainder by which it is passed, and that surplus costs the row's price:
 *
 *     objective ≥ bound + Σ over flipped units of |flip cost| + price·(surplus mod cell)
 *
 * The relaxation cannot see this, but the sets of cut cells that are cheap enough to flip can be listed.
 */
export class Remainders {
  /** By row that is no cut: its largest amount, or 0 if it is soft. */
  private readonly cells: Float64Array;

  constructor(
    private readonly problem: Problem,
    firstCut: number,
  ) {
    const { starts, values } = byRowOf(problem);
    this.cells = new Float64Array(firstCut);
    for (let row = 0; row < firstCut; row++) {
      if (problem.penalties[row] < Infinity) continue;
      for (let at = starts[row]; at < starts[row + 1]; at++) this.cells[row] = Math.max(this.cells[row], values[at]);
    }
  }

  /** Of the row whose cell is worth most at a node. Undefined if that is too little to matter. */
  at(limits: Limits, { prices, flipCosts, room }: Priced, effort: Effort): Remainder | undefined {
    const { cells } = this;
    let row = 0;
    for (let other = 1; other < cells.length; other++)
      if (prices[other] * cells[other] > prices[row] * cells[row]) row = other;
    const [cell, price] = [cells[row], prices[row]];
    if (!(price * cell > LEAST_WORTH * room)) return undefined;

    const { flips, surplus, error } = this.flipsOf(row, limits, flipCosts, effort);
    const cutCells = new Set(flips.map(({ fixing }) => fixing >> 1));
    const cheapest = flips.slice(0, TOO_MANY_FLIPS).reduce((sum, { cost }) => sum + cost, 0);
    if (flips.length >= TOO_MANY_FLIPS && cheapest < 2 * room) return { cutCells, fixings: [] };
    // The remainder is taken of a surplus that is surely too high, so that an error cannot wrap a true 0 round to a whole cell.
    const listing = new Listing(flips, cell, price, room * (1 + 1e-9) + 2 * price * error);
    const fitting = listing.countFrom(0, 0, modulo(surplus + error, cell));
    effort.add(10 * listing.listed);
    if (listing.listed > MOST_SETS) return { cutCells, fixings: [] };
    if (fitting === 0) return { cutCells, fixings: 'none' };
    const fixings = flips.flatMap(({ fixing }, at) =>
      listing.uses[at] === 0 ? [fixing ^ 1] : listing.uses[at] === fitting ? [fixing] : [],
    );
    return { cutCells, fixings };
  }

  /**
   * The flips of a row's cut cells, the cheapest first, and its surplus without any. `error` is the most by which rounding
   * and the nearly whole cells can move a remainder.
   */
  private flipsOf(
    row: number,
    { lower, upper }: Limits,
    flipCosts: Float64Array,
    effort: Effort,
  ): { flips: Flip[]; surplus: number; error: number } {
    const { starts, indices, values } = byRowOf(this.problem);
    const cell = this.cells[row];
    const count = starts[row + 1] - starts[row];
    const flips: Flip[] = [];
    let surplus = -this.problem.targets[row];
    let magnitude = Math.abs(surplus) + cell;
    let lacking = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const unit = indices[at];
      const isFree = lower[unit] < upper[unit];
      const value = isFree ? Number(flipCosts[unit] < 0) : lower[unit];
      surplus += value * values[at];
      magnitude += Math.abs(values[at]) + cell;
      if (!isFree) continue;
      if (cell - values[at] <= NEARLY_WHOLE * cell) {
        lacking += cell - values[at];
        continue;
      }
      const change = modulo((1 - 2 * value) * values[at], cell);
      flips.push({ fixing: 2 * unit + 1 - value, cost: Math.abs(flipCosts[unit]), change });
    }
    effort.add(150 * flips.length + 5 * count);
    flips.sort((a, b) => a.cost - b.cost);
    return { flips, surplus, error: lacking + 2 * roundingShare(count) * magnitude };
  }
}

function modulo(value: number, cell: number): number {
  const rest = value % cell;
  return rest < 0 ? rest + cell : rest;
}

/** Goes through the sets of flips that cost less than `room`. A set fits if it still does with its remainder's cost. */
class Listing {
  listed = 0;
  /** By flip: how many of the sets that fit have it. */
  readonly uses: number[];
  private readonly costs: number[];
  private readonly changes: number[];

  /** The cheapest flips come first. */
  constructor(
    flips: readonly Flip[],
    private readonly cell: number,
    private readonly price: number,
    private readonly room: number,
  ) {
    this.uses = flips.map(() => 0);
    this.costs = flips.map(({ cost }) => cost);
    this.changes = flips.map(({ change }) => change);
  }

  /** How many sets fit, of the one with this cost and remainder and those that add flips from `first` on. */
  countFrom(first: number, cost: number, remainder: number): number {
    const { costs, changes, cell, room } = this;
    let fitting = Number(cost + this.price * remainder < room);
    this.listed++;
    for (let at = first; at < costs.length && cost + costs[at] < room && this.listed <= MOST_SETS; at++) {
      const sum = remainder + changes[at];
      const below = this.countFrom(at + 1, cost + costs[at], sum < cell ? sum : sum - cell);
      this.uses[at] += below;
      fitting += below;
    }
    return fitting;
  }
}
