import { Random } from '../base/random.js';

/** The exact search is exponential at worst, so by default it gives up after this many distances. */
const MOST_DISTANCES = 1e6;
/**
 * What the swaps that follow may take: so many for each unit that they start from, and so many distances in all. It must
 * not depend on the number wanted, or a count that was once found might not be found again when it is asked for.
 */
const [SWAPS_EACH, MOST_SWAP_DISTANCES] = [120, 1e7];

export interface Scattering {
  /** Pairwise far enough apart, and no more than were wanted. */
  readonly units: readonly number[];
  /** False if the search gave up, so that a larger set may exist. */
  readonly isLargest: boolean;
}

/** Finds, among some units, as many as possible that lie a distance apart. Early units are preferred. */
export class Scatter {
  private readonly x: Float64Array;
  private readonly y: Float64Array;

  constructor(
    locations: { readonly x: Float64Array; readonly y: Float64Array },
    private readonly units: readonly number[],
    private readonly distance: number,
  ) {
    this.x = Float64Array.from(units, (unit) => locations.x[unit]);
    this.y = Float64Array.from(units, (unit) => locations.y[unit]);
  }

  /** With an `effort`, in distances, only the exact search is tried. */
  upTo(wanted: number, effort?: number): Scattering {
    const exact = this.branch(wanted, effort ?? MOST_DISTANCES);
    const places = exact.isLargest || effort !== undefined ? exact.units : this.swap(exact.units, wanted);
    return { units: places.map((place) => this.units[place]), isLargest: exact.isLargest || places.length >= wanted };
  }

  private isApart(one: number, other: number): boolean {
    const across = this.x[one] - this.x[other];
    const up = this.y[one] - this.y[other];
    return Math.sqrt(across * across + up * up) >= this.distance;
  }

  /** Branch and bound. A square whose diagonal is under the distance holds at most one, so the squares in use bound the count. */
  private branch(wanted: number, effort: number): Scattering {
    const side = 0.7 * this.distance;
    const numbers = new Map<string, number>();
    const squareOf = Int32Array.from(this.x, (x, place) => {
      const key = `${Math.floor(x / side)} ${Math.floor(this.y[place] / side)}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) ?? 0;
    });
    const seenAt = new Int32Array(numbers.size);
    const chosen: number[] = [];
    let best: number[] = [];
    let [nodes, distances, gaveUp] = [0, 0, false];
    const extend = (open: readonly number[]): void => {
      if (chosen.length > best.length) best = chosen.slice();
      const node = ++nodes;
      /** Where in `open` each square has its last unit, the latest first. */
      const lasts: number[] = [];
      for (let at = open.length - 1; at >= 0; at--) {
        if (seenAt[squareOf[open[at]]] !== node) lasts.push(at);
        seenAt[squareOf[open[at]]] = node;
      }
      for (let at = 0; best.length < wanted && chosen.length + lasts.length > best.length; at++) {
        gaveUp ||= distances > effort && chosen.length < best.length;
        if (gaveUp) return;
        distances += open.length - at + 4;
        const apart: number[] = [];
        for (let next = at + 1; next < open.length; next++)
          if (this.isApart(open[at], open[next])) apart.push(open[next]);
        chosen.push(open[at]);
        extend(apart);
        chosen.pop();
        if (lasts[lasts.length - 1] === at) lasts.pop();
      }
    };
    extend([...this.units.keys()]);
    return { units: best, isLargest: !gaveUp };
  }

  /** Swaps members at random for units that only they keep out, which now and then makes room for one more. */
  private swap(start: readonly number[], wanted: number): number[] {
    const count = this.units.length;
    const random = new Random(1);
    const members = new Set<number>();
    /** By place: how many members are too near, and the sum of their places. */
    const [blockers, sums] = [new Int32Array(count), new Float64Array(count)];
    const move = (place: number, sign: number): void => {
      if (sign > 0) members.add(place);
      else members.delete(place);
      for (let other = 0; other < count; other++) {
        if (this.isApart(place, other)) continue;
        blockers[other] += sign;
        sums[other] += sign * place;
      }
    };
    for (const place of start) move(place, 1);
    const swaps = Math.min(SWAPS_EACH * start.length, MOST_SWAP_DISTANCES / (2 * count));
    for (let step = 0; step < swaps && members.size < wanted; step++) {
      let place = blockers.indexOf(0);
      if (place < 0) {
        const choices: number[] = [];
        for (let other = 0; other < count; other++)
          if (blockers[other] === 1 && sums[other] !== other) choices.push(other);
        if (choices.length === 0) break;
        place = choices[Math.floor(random.next() * choices.length)];
        move(sums[place], -1);
      }
      move(place, 1);
    }
    return [...members];
  }
}
