import Flatbush from 'flatbush';
import { forEachEdge, type Box, type Shape } from './shape.js';

/** The edges of all units, numbered unit by unit. */
export interface Edges {
  /** Four numbers for each: x and y of its start, and of its end. */
  readonly ends: Float64Array;
  readonly owners: Int32Array;
  /** By edge: another unit's edge that runs back between the very same points, or -1. */
  readonly twins: Int32Array;
  /** The edges without a twin. In a tidy layer these are only its outline. */
  readonly loose: Int32Array;
  /** The loose edges whose boxes meet this one. */
  readonly looseIn: (...box: Box) => number[];
}

export function edgesOf(shapes: readonly Shape[]): Edges {
  const count = shapes.flat().reduce((sum, ring) => sum + ring.length / 2, 0);
  const [ends, owners] = [new Float64Array(4 * count), new Int32Array(count)];
  let edge = 0;
  shapes.forEach((shape, unit) =>
    forEachEdge(shape, (x0, y0, x1, y1) => {
      ends[4 * edge] = x0;
      ends[4 * edge + 1] = y0;
      ends[4 * edge + 2] = x1;
      ends[4 * edge + 3] = y1;
      owners[edge++] = unit;
    }),
  );
  const twins = twinsOf(ends, owners);
  const loose = twins.map((_, at) => at).filter((at) => twins[at] < 0);
  if (loose.length === 0) return { ends, owners, twins, loose, looseIn: () => [] };
  const index = new Flatbush(loose.length);
  for (const at of loose) index.add(...boxOfEdge(ends, at));
  index.finish();
  return { ends, owners, twins, loose, looseIn: (...box) => index.search(...box).map((at) => loose[at]) };
}

export function boxOfEdge(ends: Float64Array, edge: number, margin = 0): Box {
  const [x0, y0, x1, y1] = [ends[4 * edge], ends[4 * edge + 1], ends[4 * edge + 2], ends[4 * edge + 3]];
  return [Math.min(x0, x1) - margin, Math.min(y0, y1) - margin, Math.max(x0, x1) + margin, Math.max(y0, y1) + margin];
}

/** Pairs the edges in a hash table, whose key is the same in both directions. */
function twinsOf(ends: Float64Array, owners: Int32Array): Int32Array {
  const words = new Int32Array(ends.buffer);
  const hashOfPoint = (point: number): number => {
    let hash = 0;
    for (let at = 4 * point; at < 4 * point + 4; at++) {
      hash = Math.imul(hash ^ words[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  };
  const twins = new Int32Array(owners.length).fill(-1);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * owners.length + 2))).fill(-1);
  const areTwins = (one: number, other: number): boolean =>
    twins[other] < 0 &&
    owners[one] !== owners[other] &&
    ends[4 * one] === ends[4 * other + 2] &&
    ends[4 * one + 1] === ends[4 * other + 3] &&
    ends[4 * one + 2] === ends[4 * other] &&
    ends[4 * one + 3] === ends[4 * other + 1];
  for (let edge = 0; edge < owners.length; edge++) {
    let slot = (hashOfPoint(2 * edge) + hashOfPoint(2 * edge + 1)) & (table.length - 1);
    while (table[slot] >= 0 && !areTwins(edge, table[slot])) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) table[slot] = edge;
    else [twins[edge], twins[table[slot]]] = [table[slot], edge];
  }
  return twins;
}
