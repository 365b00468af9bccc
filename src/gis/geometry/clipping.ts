import {
  Clipper,
  ClipType,
  FillRule,
  PolyTree64,
  type Path64,
  type Paths64,
  type Point64,
  type PolyPath64,
} from 'clipper2-ts';
import { areaOf, boxOf, type Box, type Ring, type Shape } from './shape.js';

/** The clipper works in whole numbers, of which a shape's box gets this many a side. */
const STEPS = 2 ** 25;
/** A smaller share of a shape is a sliver from that rounding. */
export const SLIVER = 1e-6;

/** Whole numbers over a box. */
interface Lattice {
  readonly pointAt: (ring: Ring, at: number) => Point64;
  readonly pathsOf: (rings: readonly Ring[]) => Paths64;
  readonly ringOf: (path: Path64) => Ring;
  readonly cellArea: number;
}

function latticeOver([west, south, east, north]: Box): Lattice {
  const [across, up] = [STEPS / (east - west), STEPS / (north - south)];
  const pointAt: Lattice['pointAt'] = (ring, at) => ({
    x: Math.round((ring[at] - west) * across),
    y: Math.round((ring[at + 1] - south) * up),
  });
  return {
    pointAt,
    pathsOf: (rings) =>
      rings.map((ring) =>
        without(
          isLevel,
          Array.from({ length: ring.length / 2 }, (_, at) => pointAt(ring, 2 * at)),
        ),
      ),
    ringOf: (path) => Float64Array.from(path.flatMap(({ x, y }) => [west + x / across, south + y / up])),
    cellArea: 1 / (across * up),
  };
}

/**
 * A ring that is cut down to a box runs to and fro along the sides, and where it does so at its first point the clipper
 * gives wrong areas. So it is given no point that lies level with both its neighbours, or repeats one.
 */
function isLevel(before: Point64, point: Point64, after: Point64): boolean {
  return (
    (before.y === point.y && point.y === after.y) ||
    (before.x === point.x && point.x === after.x) ||
    (point.x === after.x && point.y === after.y)
  );
}

/** True at the end of a hairline crack, such as rounding leaves between two polygons that were meant to touch. */
function isCrack(before: Point64, point: Point64, after: Point64): boolean {
  const [ax, ay, bx, by] = [before.x - point.x, before.y - point.y, after.x - point.x, after.y - point.y];
  const longer = Math.sqrt(Math.max(ax * ax + ay * ay, bx * bx + by * by));
  return ax * bx + ay * by >= 0 && Math.abs(ax * by - ay * bx) <= SLIVER * STEPS * longer;
}

function without(isIdle: typeof isLevel, path: Path64): Path64 {
  const kept: Path64 = [];
  for (const point of path) {
    while (kept.length > 1 && isIdle(kept[kept.length - 2], kept[kept.length - 1], point)) kept.pop();
    kept.push(point);
  }
  let first = 0;
  while (kept.length - first > 2) {
    if (isIdle(kept[kept.length - 2], kept[kept.length - 1], kept[first])) kept.pop();
    else if (isIdle(kept[kept.length - 1], kept[first], kept[first + 1])) first++;
    else break;
  }
  return kept.slice(first);
}

/** The share of a shape that some rings cover, which are already cut down to about its box. Overlaps among them count once. */
export function shareCovered(shape: Shape, rings: readonly Ring[], box: Box): number {
  const { pathsOf, cellArea } = latticeOver(box);
  const area = Clipper.areaPaths(Clipper.intersect(pathsOf(shape), pathsOf(rings), FillRule.Positive));
  const share = (area * cellArea) / areaOf(shape);
  return share < SLIVER ? 0 : share > 1 - SLIVER ? 1 : share;
}

/** The part of a shape that some rings cover, which are already cut down to about its box. */
export function partCovered(shape: Shape, rings: readonly Ring[]): Shape {
  return combined(ClipType.Intersection, shape, rings);
}

/** The shape with parts that touch or overlap made one. */
export function dissolved(shape: Shape): Shape {
  return combined(ClipType.Union, shape, []);
}

function combined(operation: ClipType, shape: Shape, rings: readonly Ring[]): Shape {
  const { pointAt, pathsOf, ringOf } = latticeOver(boxOf(shape));
  const tree = new PolyTree64();
  // One pass may leave parts that touch along an edge, which a GIS finds invalid. A second joins them.
  const parts = Clipper.booleanOp(operation, pathsOf(shape), pathsOf(rings), FillRule.Positive);
  const tidy = parts.map((path) => without(isCrack, path));
  Clipper.booleanOpWithPolyTree(ClipType.Union, tidy, null, tree, FillRule.Positive);
  // The shape's own corners get their exact places back, so that they still meet those of its neighbours.
  const corners = new Map<number, Float64Array>();
  const keyOf = ({ x, y }: Point64): number => x * (STEPS + 1) + y;
  for (const ring of shape)
    for (let at = 0; at < ring.length; at += 2) corners.set(keyOf(pointAt(ring, at)), ring.subarray(at, at + 2));
  const least = (SLIVER / 10) * areaOf(shape);
  const ringAt = (node: PolyPath64): Ring[] => {
    const path = without(isCrack, node.poly ?? []);
    const ring = ringOf(path);
    path.forEach((point, at) => ring.set(corners.get(keyOf(point)) ?? [], 2 * at));
    return Math.abs(areaOf([ring])) > least ? [ring] : [];
  };
  const childrenOf = (node: PolyPath64): PolyPath64[] => Array.from({ length: node.count }, (_, at) => node.child(at));
  const partsIn = (node: PolyPath64): Ring[] =>
    childrenOf(node).flatMap((outer) => {
      const holes = childrenOf(outer);
      return [...ringAt(outer), ...holes.flatMap(ringAt), ...holes.flatMap(partsIn)];
    });
  return partsIn(tree);
}

/** The rings with what lies outside the box folded onto its sides (Sutherland and Hodgman). */
export function cutTo(rings: readonly Ring[], box: Box): Ring[] {
  const kept: Ring[] = [];
  for (let ring of rings) {
    const own = boxOf([ring]);
    if (own[0] >= box[2] || own[2] <= box[0] || own[1] >= box[3] || own[3] <= box[1]) continue;
    for (let side = 0; side < 4; side++) {
      const sign = side < 2 ? 1 : -1;
      if (sign * (own[side] - box[side]) < 0) ring = cutAt(ring, side & 1, box[side], sign);
    }
    if (ring.length >= 6) kept.push(ring);
  }
  return kept;
}

let points = new Float64Array(0);

/** Keeps what lies above a limit on one axis, or below it if the sign is -1. */
function cutAt(ring: Ring, axis: number, limit: number, sign: number): Ring {
  if (points.length < 2 * ring.length) points = new Float64Array(2 * ring.length);
  let size = 0;
  for (let at = 0; at < ring.length; at += 2) {
    const next = at + 2 === ring.length ? 0 : at + 2;
    const from = sign * (ring[at + axis] - limit);
    const to = sign * (ring[next + axis] - limit);
    if (from >= 0) {
      points[size++] = ring[at];
      points[size++] = ring[at + 1];
    }
    if (from >= 0 === to >= 0) continue;
    // Measured from the end that is kept, so that an edge which two polygons share is cut at the same place in both.
    const [kept, lost] = from >= 0 ? [at, next] : [next, at];
    const along = (limit - ring[kept + axis]) / (ring[lost + axis] - ring[kept + axis]);
    points[size + axis] = limit;
    points[size + 1 - axis] = ring[kept + 1 - axis] + along * (ring[lost + 1 - axis] - ring[kept + 1 - axis]);
    size += 2;
  }
  return points.slice(0, size);
}

/** For rings cut down to a box: 1 if they cover it, 0 if they miss it, and undefined if an edge passes through it. */
export function evenCover(rings: readonly Ring[], box: Box): number | undefined {
  for (const ring of rings) {
    for (let at = 0; at < ring.length; at += 2) {
      const next = at + 2 === ring.length ? 0 : at + 2;
      const [x, y] = [ring[at], ring[at + 1]];
      const onSide =
        (x === ring[next] && (x === box[0] || x === box[2])) ||
        (y === ring[next + 1] && (y === box[1] || y === box[3]));
      if (!onSide) return undefined;
    }
  }
  return Number(areaOf(rings) > ((box[2] - box[0]) * (box[3] - box[1])) / 2);
}
