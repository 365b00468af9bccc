import { ArcBuilder, type Arcs } from '../../../problem/problem.js';
import type { Graph } from '../../../problem/shape.js';
import { pushFlow } from '../../bound/max-flow.js';
import type { Effort } from '../../effort.js';

/** Every column lets this much more through than its share, so that the separator with the fewest columns is found. */
export const CREEP = 1e-3;
/** Far more than any separator that is of use lets through. */
export const PLENTY = 100;

/** No link joins the two sides. Columns outside the region belong to the far side, but are not listed. */
export interface Parting {
  readonly near: number[];
  readonly separator: number[];
  readonly far: number[];
}

/**
 * Some columns of a layer as a network, in which each carries at most its share. Flow enters the column at place i by node
 * 2i, and leaves it by node 2i + 1. It runs from the near side to the far one, and to all columns outside the region.
 */
export class Region {
  private readonly arcs: Arcs;
  /** By place: the place of each neighbour, or -1 for one outside. */
  private readonly graph: Graph;
  private readonly rim: number[] = [];
  private capacities: Float64Array = new Float64Array(0);

  /** `places` must hold -1 for every column, and does so again afterwards. */
  constructor(
    readonly columns: ArrayLike<number>,
    { starts, heads }: Graph,
    places: Int32Array,
    effort: Effort,
  ) {
    const size = columns.length;
    const own = new Int32Array(size + 1);
    for (let place = 0; place < size; place++) {
      places[columns[place]] = place;
      own[place + 1] = own[place] + starts[columns[place] + 1] - starts[columns[place]];
    }
    const others = new Int32Array(own[size]);
    const builder = new ArcBuilder(size + others.length);
    // These come first, so that the way through a column is the first arc of its entry.
    for (let place = 0; place < size; place++) builder.add(2 * place, 2 * place + 1, PLENTY, 0);
    for (let place = 0, at = 0; place < size; place++) {
      for (let arc = starts[columns[place]]; arc < starts[columns[place] + 1]; arc++) {
        const other = (others[at++] = places[heads[arc]]);
        if (other >= 0) builder.add(2 * place + 1, 2 * other, PLENTY, 0);
        else if (this.rim.at(-1) !== place) this.rim.push(place);
      }
    }
    for (let place = 0; place < size; place++) places[columns[place]] = -1;
    this.arcs = builder.build(2 * size);
    this.graph = { starts: own, heads: others };
    effort.add(3000 + 30 * (size + others.length));
  }

  /** Sets what each column can carry. Returns the nodes' balances, for the caller to add its supplies and demands to. */
  open(shares: Float64Array): Float64Array {
    const { columns, arcs } = this;
    this.capacities = arcs.weights.slice();
    for (let place = 0; place < columns.length; place++)
      this.capacities[arcs.starts[2 * place]] = shares[columns[place]] + CREEP;
    const balances = new Float64Array(2 * columns.length);
    for (const place of this.rim) balances[2 * place + 1] = PLENTY;
    return balances;
  }

  /** The separator that lets least through. Its columns are then opened wide, so that the next call finds another. */
  part(balances: Float64Array, effort: Effort): Parting | undefined {
    const { columns, arcs, capacities } = this;
    const { starts, heads } = this.graph;
    const isNear = pushFlow(arcs, capacities.slice(), balances, effort);
    effort.add(3000 + capacities.length + 20 * columns.length);
    const parting: Parting = { near: [], separator: [], far: [] };
    for (let place = 0; place < columns.length; place++) {
      if (isNear[2 * place + 1]) {
        parting.near.push(columns[place]);
        // The flow is not trusted to have parted the sides.
        for (let arc = starts[place]; arc < starts[place + 1]; arc++)
          if (heads[arc] < 0 || !(isNear[2 * heads[arc]] || isNear[2 * heads[arc] + 1])) return undefined;
      } else if (isNear[2 * place]) {
        parting.separator.push(columns[place]);
        capacities[arcs.starts[2 * place]] = PLENTY;
      } else {
        parting.far.push(columns[place]);
      }
    }
    return parting.near.length > 0 ? parting : undefined;
  }
}
