import Flatbush from 'flatbush';
import type { Links } from '../../project/project.js';
import { areaOf, forEachEdge, typicalSize, type Shape } from './shape.js';

/** Edges count as one line if they lie within this share of a typical unit's side. */
const TOLERANCE = 1e-3;
/** But never further apart than this share of the smaller unit's side. */
const MOST_TOLERANCE = 0.02;

export type EdgeLength = (x0: number, y0: number, x1: number, y1: number) => number;

/** A stretch of an edge, from 0 to 1 along it, that another unit's edge runs beside. */
interface Match {
  readonly unit: number;
  readonly from: number;
  readonly to: number;
  readonly distance: number;
}

/**
 * The lengths that units share, and the rest of each one's perimeter as its outer edge. Neighbours' edges run in opposite
 * directions, and need not have the same ends. Each stretch goes to the nearest edge beside it, so none counts twice.
 */
export function boundariesOf(shapes: readonly Shape[], lengthOf: EdgeLength): Links {
  const count = shapes.length;
  const tolerance = TOLERANCE * typicalSize(shapes);
  const own = shapes.map((shape) => Math.min(tolerance, MOST_TOLERANCE * Math.sqrt(Math.abs(areaOf(shape)))));
  const toleranceOf = (one: number, other: number): number => Math.min(own[one], own[other]);
  const { ends, owners, index } = indexEdges(shapes);
  const outerEdges = new Float64Array(count);
  /** By pair: the length that each of the two finds, and the first's in the plane of the shapes. */
  const pairs = new Map<number, [number, number, number]>();
  owners.forEach((unit, edge) => {
    const [x0, y0, x1, y1] = ends.subarray(4 * edge, 4 * edge + 4);
    const length = lengthOf(x0, y0, x1, y1);
    outerEdges[unit] += length;
    const near = index.search(
      Math.min(x0, x1) - tolerance,
      Math.min(y0, y1) - tolerance,
      Math.max(x0, x1) + tolerance,
      Math.max(y0, y1) + tolerance,
    );
    const matches = near.flatMap((other) =>
      owners[other] === unit ? [] : (matchOf(ends, edge, other, owners[other], toleranceOf(unit, owners[other])) ?? []),
    );
    for (const [other, share] of allot(matches)) {
      const key = Math.min(unit, other) * count + Math.max(unit, other);
      const found = pairs.get(key) ?? [0, 0, 0];
      found[Number(unit > other)] += share * length;
      if (unit < other) found[2] += share * Math.hypot(x1 - x0, y1 - y0);
      pairs.set(key, found);
    }
  });

  const perimeters = outerEdges.slice();
  // Units that meet at a corner seem to share a little, if the corner is blurred.
  const shared = [...pairs]
    .filter(([key, [, second, plane]]) => second > 0 && plane > 2 * toleranceOf(Math.floor(key / count), key % count))
    .sort(([a], [b]) => a - b);
  const from = Int32Array.from(shared, ([key]) => Math.floor(key / count));
  const to = Int32Array.from(shared, ([key]) => key % count);
  const lengths = Float64Array.from(shared, ([, [first, second]]) => Math.min(first, second));
  lengths.forEach((length, link) => {
    outerEdges[from[link]] -= length;
    outerEdges[to[link]] -= length;
  });
  return {
    directed: false,
    from,
    to,
    lengths,
    outerEdges: outerEdges.map((edge, unit) => (edge > 1e-9 * perimeters[unit] ? edge : 0)),
  };
}

function indexEdges(shapes: readonly Shape[]): { ends: Float64Array; owners: Int32Array; index: Flatbush } {
  const count = shapes.flat().reduce((sum, ring) => sum + ring.length / 2, 0);
  const [ends, owners, index] = [new Float64Array(4 * count), new Int32Array(count), new Flatbush(count)];
  shapes.forEach((shape, unit) =>
    forEachEdge(shape, (x0, y0, x1, y1) => {
      const edge = index.add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
      ends.set([x0, y0, x1, y1], 4 * edge);
      owners[edge] = unit;
    }),
  );
  index.finish();
  return { ends, owners, index };
}

function matchOf(ends: Float64Array, edge: number, other: number, unit: number, tolerance: number): Match | undefined {
  const [x, y] = [ends[4 * edge], ends[4 * edge + 1]];
  const [dx, dy] = [ends[4 * edge + 2] - x, ends[4 * edge + 3] - y];
  const squared = dx * dx + dy * dy;
  const along = (at: number): number => ((ends[at] - x) * dx + (ends[at + 1] - y) * dy) / squared;
  const aside = (at: number): number => ((ends[at + 1] - y) * dx - (ends[at] - x) * dy) / Math.sqrt(squared);
  const [start, end] = [along(4 * other + 2), along(4 * other)];
  const [from, to] = [Math.max(0, start), Math.min(1, end)];
  if (!(to > from)) return undefined;
  const [first, slope] = [aside(4 * other + 2), (aside(4 * other) - aside(4 * other + 2)) / (end - start)];
  const distance = Math.max(Math.abs(first + slope * (from - start)), Math.abs(first + slope * (to - start)));
  return distance <= tolerance && slope * slope < 0.25 * squared ? { unit, from, to, distance } : undefined;
}

/** Each match's unit, with the share of the edge that no nearer match has taken. */
function allot(matches: Match[]): [number, number][] {
  let free = [[0, 1]];
  return matches
    .sort((a, b) => a.distance - b.distance)
    .map(({ unit, from, to }) => {
      const share = free.reduce((sum, [low, high]) => sum + Math.max(0, Math.min(high, to) - Math.max(low, from)), 0);
      free = free
        .flatMap(([low, high]) => [
          [low, Math.min(high, from)],
          [Math.max(low, to), high],
        ])
        .filter(([low, high]) => high > low);
      return [unit, share];
    });
}
