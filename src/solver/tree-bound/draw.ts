/**
 * Draws the roots of trees. Most of the summed row comes from a few places, such as the range of a rare feature, and
 * their trees are often the quickest to grow. So roots are mostly drawn near those that have lately yielded most.
 */
import type { Random } from '../../base/random.js';
import { reserve, UNITS } from '../workspace.js';
import { space, totals } from './space.js';

/** A unit with a share this close to 0 or 1 gives no violated row as a root. */
const WHOLE = 0.01;
/** This share of the roots is drawn by yield. The rest are drawn evenly, which finds new places. */
const BY_YIELD = 0.85;
/** All of the first roots are drawn evenly. */
const EVEN_ROOTS = 200;
/** A yield fades over about this many roots. */
const MEMORY = 2000;
/** A root that is drawn by yield moves to a neighbour up to this many times. */
const MOST_MOVES = 7;

const candidates = {
  units: new Int32Array(UNITS),
  /** By candidate: its yield and those of all before it. */
  yieldsUpTo: new Float64Array(UNITS),
};

/** Draws from the units of the problem in the workspace. */
export class RootDraw {
  private count = 0;
  private listedAt: number;

  /** `drawn` counts the roots, from where earlier ascents left off. */
  constructor(public drawn: number) {
    this.listedAt = drawn;
    reserve(candidates, totals.units, ['units', 'yieldsUpTo']);
  }

  /** Lists the units that may be roots, and returns the work. */
  list(): number {
    const { shares, yields } = space;
    const { units, yieldsUpTo } = candidates;
    const kept = MEMORY / (MEMORY + this.drawn - this.listedAt);
    let [count, total] = [0, 0];
    for (let unit = 0, size = totals.units; unit < size; unit++) {
      yields[unit] *= kept;
      if (!isFractional(shares[unit])) continue;
      units[count] = unit;
      yieldsUpTo[count++] = total += yields[unit];
    }
    this.count = count;
    this.listedAt = this.drawn;
    return 2 * totals.units;
  }

  get isEmpty(): boolean {
    return this.count === 0;
  }

  next(random: Random): number {
    const { units, yieldsUpTo } = candidates;
    const { count } = this;
    const total = yieldsUpTo[count - 1];
    if (++this.drawn <= EVEN_ROOTS || !(total > 0) || random.next() >= BY_YIELD) return units[random.below(count)];
    const mark = random.next() * total;
    let low = 0;
    for (let high = count - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (yieldsUpTo[middle] > mark) high = middle;
      else low = middle + 1;
    }
    return wander(units[low], random);
  }
}

function wander(from: number, random: Random): number {
  const { arcStarts, heads, shares } = space;
  let unit = from;
  for (let moves = random.below(MOST_MOVES + 1); moves > 0 && arcStarts[unit] < arcStarts[unit + 1]; moves--) {
    const head = heads[arcStarts[unit] + random.below(arcStarts[unit + 1] - arcStarts[unit])];
    if (isFractional(shares[head])) unit = head;
  }
  return unit;
}

function isFractional(share: number): boolean {
  return share > WHOLE && share < 1 - WHOLE;
}
