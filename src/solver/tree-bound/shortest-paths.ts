import { reserve, UNITS } from '../workspace.js';
import { LINKS, space, totals } from './space.js';

/** Units are taken in the order of their overlap to within one part in this many, which is as good as exact here. */
const BUCKETS = 256;
/** An overlap below this is not followed. */
const LEAST_OVERLAP = 1e-4;

/**
 * A tree of paths from a root r. A unit's overlap is the least that x·x_r can be, given the lengths of its path: if r is
 * selected and the unit is not, the path must step out of the plan somewhere.
 */
export const tree = {
  /** The units of the tree, each after its parent. */
  order: new Int32Array(UNITS),
  /** By unit: its place in that order plus 1, or 0 outside the tree. */
  places: new Int32Array(UNITS),
  overlaps: new Float64Array(UNITS),
  parents: new Int32Array(UNITS),
  parentLinks: new Int32Array(UNITS),
  /** The trunk is the root and some paths from it, which are kept as they are. By unit: whether it is on them. */
  trunk: new Int32Array(UNITS),
  onTrunk: new Uint8Array(UNITS),
  /** A queue in buckets: the first entry of each, and by entry its unit and the next entry. */
  buckets: new Int32Array(BUCKETS + 1),
  queued: new Int32Array(UNITS + 2 * LINKS),
  nexts: new Int32Array(UNITS + 2 * LINKS),
};

export function reserveTree(): void {
  reserve(tree, totals.units, ['order', 'places', 'overlaps', 'parents', 'parentLinks', 'trunk', 'onTrunk']);
  reserve(tree, totals.units + 2 * totals.links, ['queued', 'nexts']);
}

/** Dijkstra's method from the trunk, as far as a path gives more overlap than a unit has anyway. Returns the tree's size. */
export function growTree(trunkSize: number): number {
  const { arcStarts, heads, linkOf, shares, lengths, tolls } = space;
  const { order, places, overlaps, parents, parentLinks, trunk, onTrunk, buckets, queued, nexts } = tree;
  const outside = 1 - shares[trunk[0]];
  let highest = 0;
  for (let at = 0; at < trunkSize; at++) highest = Math.max(highest, shares[trunk[at]]);
  const scale = BUCKETS / highest;
  buckets.fill(-1);
  let entries = 0;
  for (; entries < trunkSize; entries++) {
    const unit = trunk[entries];
    const bucket = (shares[unit] * scale) | 0;
    overlaps[unit] = shares[unit];
    queued[entries] = unit;
    nexts[entries] = buckets[bucket];
    buckets[bucket] = entries;
  }
  let size = 0;
  for (let bucket = BUCKETS; bucket >= 0;) {
    let entry = buckets[bucket];
    if (entry < 0) {
      bucket--;
      continue;
    }
    for (buckets[bucket] = -1; entry >= 0; entry = nexts[entry]) {
      const unit = queued[entry];
      if (places[unit] > 0) continue;
      order[size] = unit;
      places[unit] = ++size;
      const own = overlaps[unit];
      const share = shares[unit];
      for (let arc = arcStarts[unit], end = arcStarts[unit + 1]; arc < end; arc++) {
        const head = heads[arc];
        if (places[head] > 0) continue;
        const stepOut = 0.5 * (lengths[linkOf[arc]] + share - shares[head]);
        const along = stepOut > 0 ? own - stepOut : own;
        const overlap = along < shares[head] ? along : shares[head];
        if (overlap <= overlaps[head]) continue;
        const net = overlap - tolls[head];
        if (net <= shares[head] - outside || net < LEAST_OVERLAP || onTrunk[head]) continue;
        overlaps[head] = overlap;
        parents[head] = unit;
        parentLinks[head] = linkOf[arc];
        const its = Math.min(bucket, (overlap * scale) | 0);
        queued[entries] = head;
        nexts[entries] = buckets[its];
        buckets[its] = entries++;
      }
    }
  }
  return size;
}

export function clearTree(size: number): void {
  const { order, places, overlaps } = tree;
  for (let at = 0; at < size; at++) overlaps[order[at]] = places[order[at]] = 0;
}
