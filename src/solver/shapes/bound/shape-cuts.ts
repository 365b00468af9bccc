import { indicesWhere } from '../../../base/arrays.js';
import type { Random } from '../../../base/random.js';
import { listOf } from '../../../problem/shape.js';
import { roundingShare } from '../../bound/linear-program.js';
import type { Effort } from '../../effort.js';
import type { Cut } from '../../reduce/cuts.js';
import type { Subproblem } from '../../reduce/subproblem.js';
import type { Layout } from '../layout.js';
import { LEAST_VIOLATION, Separators } from './separators.js';

/** Which of a layout's columns a problem decides, and the values of the others. */
export type Placing = Pick<Subproblem, 'units' | 'base'>;

/** By column of the layout: the shares of a problem that is placed in it. */
export function sharesInLayout({ units, base }: Placing, shares: Float64Array): Float64Array {
  const all = Float64Array.from(base);
  for (let unit = 0; unit < units.length; unit++) all[units[unit]] = shares[unit];
  return all;
}

/** Finds rows that every plan with the layout's shape keeps, and that some shares break. */
export class ShapeCuts {
  private readonly layers: Separators[];
  /** By column of the layout: its number in the problem, or -1. */
  private readonly numbers: Int32Array;
  private readonly sociable: Int32Array;
  private turn: number;

  constructor(
    private readonly layout: Layout,
    private readonly placing: Placing,
    random: Random,
  ) {
    const { size } = layout.problem;
    const places = new Int32Array(size).fill(-1);
    this.layers = layout.layers.map((layer) => new Separators(layout, layer, places, random));
    this.numbers = places.slice();
    placing.units.forEach((column, number) => (this.numbers[column] = number));
    this.sociable = indicesWhere(size, (column) => layout.leastNeighbours[column] > 0);
    this.turn = random.below(this.layers.length);
  }

  /** Both the shares and the cuts are of the placed problem. */
  brokenBy(own: Float64Array, effort: Effort): Cut[] {
    const { layers } = this;
    const shares = sharesInLayout(this.placing, own);
    effort.add(5 * shares.length);
    let cuts = this.neighbourCuts(shares, effort);
    for (let left = layers.length; left > 0 && (left === layers.length || !effort.exhausted); left--)
      cuts = cuts.concat(layers[this.turn++ % layers.length].cutsFor(shares, effort.part(effort.left / left)));
    const prints = new Set<number>();
    effort.add(cuts.reduce((sum, { units }) => sum + 1000 + 60 * units.length, 0));
    return cuts.filter((cut) => prints.size < prints.add(printOf(cut)).size).map((cut) => this.placed(cut));
  }

  /** A selected unit has its least number of neighbours, less m, even if any m of its neighbours are left out of the count. */
  private neighbourCuts(shares: Float64Array, effort: Effort): Cut[] {
    const { graph, leastNeighbours } = this.layout;
    const cuts: Cut[] = [];
    effort.add(3 * this.sociable.length);
    for (const unit of this.sociable) {
      const share = shares[unit];
      if (share <= LEAST_VIOLATION) continue;
      const others = listOf(graph, unit);
      let overlap = 0;
      for (let at = 0; at < others.length; at++) overlap += Math.min(share, shares[others[at]]);
      effort.add(60 + 4 * others.length);
      if (overlap >= leastNeighbours[unit] * share - LEAST_VIOLATION) continue;
      const counted = others.filter((other) => shares[other] < share);
      const values = new Float64Array(counted.length + 1).fill(1);
      values[0] = others.length - counted.length - leastNeighbours[unit];
      cuts.push({ units: Int32Array.of(unit, ...counted), values, target: 0 });
    }
    return cuts;
  }

  private placed({ units, values, target }: Cut): Cut {
    const { numbers } = this;
    const kept = indicesWhere(units.length, (at) => numbers[units[at]] >= 0);
    let [rest, magnitude] = [target, 1];
    units.forEach((column, at) => {
      if (numbers[column] < 0) rest -= values[at] * this.placing.base[column];
      magnitude += Math.abs(values[at]);
    });
    return {
      units: kept.map((at) => numbers[units[at]]),
      values: Float64Array.from(kept, (at) => values[at]),
      target: values.every(Number.isInteger) ? rest : rest - magnitude * roundingShare(units.length),
    };
  }
}

/** The same for equal cuts, in whatever order they list their units. */
function printOf({ units, values, target }: Cut): number {
  return units.reduce(
    (print, unit, at) => print + Math.round(values[at] * (Math.imul(unit + 1, unit ^ 0x2c1b3c6d) >>> 0)),
    target,
  );
}
