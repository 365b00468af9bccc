import { Heap } from '../../../base/heap.js';
import { listOf } from '../../../problem/shape.js';
import { FREE } from '../../../problem/terms.js';
import type { Random } from '../../../base/random.js';
import { unitWeights } from '../../plans/neighbourhoods.js';
import type { ShapeGuide } from './anneal.js';
import { patchesIn, shareHeld, type Layer, type Layout } from '../layout.js';

/**
 * Gives any plan the shape, mostly by adding units, as far as the fixed ones allow. The result has all of the layout's
 * columns. `costs` are positive, by unit, and `random` varies where a corridor's patch lies.
 */
export function shaped(layout: Layout, start: Uint8Array, costs: Float64Array, random?: () => number): Uint8Array {
  const { fixed, planSize, layers, contiguous } = layout;
  const plan = new Uint8Array(fixed.length);
  for (let unit = 0; unit < planSize; unit++) plan[unit] = fixed[unit] === FREE ? start[unit] : fixed[unit];
  const corridors = layers.slice(Number(contiguous));
  const chosen = corridors.map((layer) => growCorridor(layout, layer, plan, costs, random));
  if (contiguous) joinAll(layout, plan, costs);
  addNeighbours(layout, plan, costs);
  corridors.forEach((layer, at) => {
    const patch = patchesIn(layout, layer, plan).find((own) => own.includes(chosen[at]));
    for (const column of patch ?? []) plan[column] = 1;
  });
  return plan;
}

/** By unit: what a path pays for it. Paths follow the relaxation, with some luck. */
export function joiningCosts({ layout, prices, shares, weight }: ShapeGuide, random: Random): Float64Array {
  return unitWeights(layout.problem, prices).map(
    (own, unit) => (own + 0.01 * weight) * (1.1 - shares[unit]) * (1 + 0.5 * random.next()),
  );
}

/** Joins the nearest patch to the main one by its cheapest path, again and again. Those out of reach are dropped. */
function joinAll(layout: Layout, plan: Uint8Array, costs: Float64Array): void {
  const [layer] = layout.layers;
  const rank = (patch: number[]): number =>
    patch.length + (patch.some((unit) => layout.fixed[unit] === 1) ? plan.length : 0);
  const patches = patchesIn(layout, layer, plan);
  if (patches.length <= 1) return;
  const main = patches.reduce((best, patch) => (rank(patch) > rank(best) ? patch : best));
  const joined = grow(layout, main, plan, costs, { isWanted: (unit) => plan[unit] === 1, isEnough: () => false });
  plan.fill(0, 0, layer.end);
  for (const unit of joined) plan[unit] = 1;
}

/** Links one patch to the nearest others until it meets the needs, and failing that to further holders. Gives a column of it. */
function growCorridor(
  layout: Layout,
  layer: Layer,
  plan: Uint8Array,
  costs: Float64Array,
  random?: () => number,
): number {
  const { problem, unitOf, fixed } = layout;
  const { starts, indices, values } = problem.byUnit;
  const ranked = patchesIn(layout, layer, plan).map((patch) => {
    const share = Math.min(1, shareHeld(problem, layer, patch));
    return { patch, rank: random && share < 1 ? share * random() : share + (random?.() ?? 0) };
  });
  const best = ranked.reduce((one, other) => (other.rank > one.rank ? other : one), { patch: [], rank: -1 });
  const open =
    best.patch.length > 0
      ? []
      : [...fixed.subarray(layer.first, layer.end).keys()].filter((at) => fixed[layer.first + at] !== 0);
  let patch = open.length > 0 ? [layer.first + open[Math.floor((random?.() ?? 0) * open.length)]] : best.patch;
  const holds = (column: number): boolean => starts[column + 1] > starts[column];
  for (const isWanted of [(column: number): boolean => plan[unitOf[column]] === 1 && holds(column), holds]) {
    if (shareHeld(problem, layer, patch) >= 1) break;
    const lacking = new Map([...layer.needs].map((row) => [row, problem.targets[row]]));
    const isEnough = (column: number): boolean => {
      for (let at = starts[column]; at < starts[column + 1]; at++) {
        const left = (lacking.get(indices[at]) ?? 0) - values[at];
        if (left > 0) lacking.set(indices[at], left);
        else lacking.delete(indices[at]);
      }
      return lacking.size === 0;
    };
    patch = grow(layout, patch, plan, costs, { isWanted, isEnough });
  }
  for (const column of patch) plan[unitOf[column]] = 1;
  return patch[0];
}

interface Growth {
  readonly isWanted: (column: number) => boolean;
  /** Is told of each column of the patch. */
  readonly isEnough: (column: number) => boolean;
}

/** The shortest-path heuristic for a Steiner tree: the patch takes the nearest wanted column, with the path to it, in turn. */
function grow(
  { graph, unitOf }: Layout,
  first: number[],
  plan: Uint8Array,
  costs: Float64Array,
  growth: Growth,
): number[] {
  const distances = new Map<number, number>();
  const previous = new Map<number, number>();
  const patch = new Set<number>();
  const fringe = new Heap<number>();
  let isEnough = false;
  const join = (column: number): void => {
    patch.add(column);
    distances.set(column, 0);
    fringe.push(column, 0);
    isEnough = growth.isEnough(column) || isEnough;
  };
  first.forEach(join);
  while (fringe.size > 0 && !isEnough) {
    const distance = fringe.lowestKey;
    const column = fringe.pop();
    if (distance > (distances.get(column) ?? 0)) continue;
    if (!patch.has(column) && growth.isWanted(column)) {
      for (let step = column; !patch.has(step); step = previous.get(step) ?? step) join(step);
      continue;
    }
    for (let arc = graph.starts[column]; arc < graph.starts[column + 1]; arc++) {
      const other = graph.heads[arc];
      const further = distance + (plan[unitOf[other]] ? 0 : costs[unitOf[other]]);
      if (further >= (distances.get(other) ?? Infinity)) continue;
      previous.set(other, column);
      distances.set(other, further);
      fringe.push(other, further);
    }
  }
  return [...patch];
}

/** Adds the neighbours that units lack. Those that need fewest of their own come first, and then the cheapest. */
function addNeighbours({ graph, leastNeighbours, planSize }: Layout, plan: Uint8Array, costs: Float64Array): void {
  const lacking = (unit: number): number =>
    leastNeighbours[unit] &&
    Math.max(
      0,
      listOf(graph, unit).reduce((left, other) => left - plan[other], leastNeighbours[unit]),
    );
  const lonely = [...plan.subarray(0, planSize).keys()].filter((unit) => plan[unit] && lacking(unit) > 0);
  for (const unit of lonely) {
    const others = [...listOf(graph, unit)].filter((other) => !plan[other]);
    const added = others.sort((a, b) => lacking(a) - lacking(b) || costs[a] - costs[b]).slice(0, lacking(unit));
    for (const other of added) plan[other] = 1;
    lonely.push(...added);
  }
}
