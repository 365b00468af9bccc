import Flatbush from 'flatbush';
import { cutTo, shareCovered } from './clipping.js';
import { boxOfEdge, type Edges } from './edges.js';
import { areaOf, boxOf, type Shape } from './shape.js';

/** A smaller share of the smaller unit is careless drawing, which changes no amount that matters. */
const LEAST_SHARE = 0.01;
/** How far inside an edge to look for a second unit, as a share of its unit's side. */
const DEPTH = 1e-4;

export interface Overlap {
  readonly units: readonly [number, number];
  /** Of the smaller unit. */
  readonly share: number;
}

/**
 * Pairs of units that overlap, up to a number. Ground that is covered twice is bounded by `bare` edges, which no neighbour
 * shares. So a unit is measured against the others only if such an edge crosses another, or has two units just inside it.
 */
export function overlapsOf(shapes: readonly Shape[], edges: Edges, bare: readonly number[], most: number): Overlap[] {
  const { ends, owners, looseIn } = edges;
  const areas = shapes.map(areaOf);
  const boxes = shapes.map(boxOf);
  const suspects = new Set<number>();
  for (const edge of bare) {
    const unit = owners[edge];
    if (suspects.has(unit)) continue;
    const [x0, y0, x1, y1] = ends.subarray(4 * edge, 4 * edge + 4);
    const inward = (DEPTH * Math.sqrt(areas[unit])) / Math.hypot(x1 - x0, y1 - y0);
    if (
      unitsAt(edges, (x0 + x1) / 2 - inward * (y1 - y0), (y0 + y1) / 2 + inward * (x1 - x0)) > 1 ||
      looseIn(...boxOfEdge(ends, edge)).some(
        (other) => owners[other] !== unit && straddles(ends, edge, other) && straddles(ends, other, edge),
      )
    )
      suspects.add(unit);
  }
  if (suspects.size === 0) return [];

  const index = new Flatbush(shapes.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  const overlaps: Overlap[] = [];
  for (const unit of suspects) {
    for (const other of index.search(...boxes[unit]).sort((a, b) => a - b)) {
      if (other <= unit && suspects.has(other)) continue;
      const [small, large] = areas[unit] < areas[other] ? [unit, other] : [other, unit];
      const near = cutTo(shapes[large], boxes[small]);
      const share = areaOf(near) < LEAST_SHARE * areas[small] ? 0 : shareCovered(shapes[small], near, boxes[small]);
      if (share >= LEAST_SHARE) overlaps.push({ units: [Math.min(unit, other), Math.max(unit, other)], share });
      if (overlaps.length === most) return overlaps;
    }
  }
  return overlaps;
}

/** How many units cover a place, by the edges that pass to its west. Twins cancel each other, so loose edges are enough. */
function unitsAt({ ends, looseIn }: Edges, x: number, y: number): number {
  let count = 0;
  for (const edge of looseIn(-Infinity, y, x, y)) {
    const [x0, y0, x1, y1] = [ends[4 * edge], ends[4 * edge + 1], ends[4 * edge + 2], ends[4 * edge + 3]];
    if (y0 > y !== y1 > y && x0 + ((x1 - x0) * (y - y0)) / (y1 - y0) < x) count += Math.sign(y0 - y1);
  }
  return count;
}

/** True if the other edge has an end on each side of this one's line. */
function straddles(ends: Float64Array, edge: number, other: number): boolean {
  const [x, y] = [ends[4 * edge], ends[4 * edge + 1]];
  const side = (at: number): number =>
    (ends[at + 1] - y) * (ends[4 * edge + 2] - x) - (ends[at] - x) * (ends[4 * edge + 3] - y);
  return side(4 * other) * side(4 * other + 2) < 0;
}
