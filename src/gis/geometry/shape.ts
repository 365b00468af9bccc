import type { Geometry, MultiPolygon } from 'geojson';

/** x and y in turn. The last point is joined to the first, and is not a repeat of it. */
export type Ring = Float64Array;

/** Rings that keep their inside on the left: each outer one is anticlockwise, and is followed by its holes. */
export type Shape = readonly Ring[];

/** West, south, east and north. */
export type Box = [number, number, number, number];

export type Transform = (x: number, y: number) => readonly [number, number];

/** Positive if the ring runs anticlockwise. */
function ringArea(ring: Ring): number {
  let twice = 0;
  for (let at = 4; at < ring.length; at += 2)
    twice += (ring[at - 2] - ring[0]) * (ring[at + 1] - ring[1]) - (ring[at] - ring[0]) * (ring[at - 1] - ring[1]);
  return twice / 2;
}

/** True if the ring does not turn exactly once round, as a bow tie does not. */
export function isTwisted(ring: Ring): boolean {
  let turn = 0;
  for (let at = 0; at < ring.length; at += 2) {
    const [next, after] = [(at + 2) % ring.length, (at + 4) % ring.length];
    const [ax, ay] = [ring[next] - ring[at], ring[next + 1] - ring[at + 1]];
    const [bx, by] = [ring[after] - ring[next], ring[after + 1] - ring[next + 1]];
    turn += Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  }
  return Math.abs(Math.round(turn / (2 * Math.PI))) !== 1;
}

export function areaOf(shape: Shape): number {
  return shape.reduce((sum, ring) => sum + ringArea(ring), 0);
}

export function boxOf(shape: Shape): Box {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const ring of shape) {
    for (let at = 0; at < ring.length; at += 2) {
      west = Math.min(west, ring[at]);
      east = Math.max(east, ring[at]);
      south = Math.min(south, ring[at + 1]);
      north = Math.max(north, ring[at + 1]);
    }
  }
  return [west, south, east, north];
}

export function boxAround(boxes: readonly Box[]): Box {
  const around: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const box of boxes) {
    if (!(box[0] <= box[2])) continue;
    for (let axis = 0; axis < 2; axis++) {
      around[axis] = Math.min(around[axis], box[axis]);
      around[axis + 2] = Math.max(around[axis + 2], box[axis + 2]);
    }
  }
  return around;
}

export function rectangle([west, south, east, north]: Box): Shape {
  return [Float64Array.of(west, south, east, south, east, north, west, north)];
}

export function forEachEdge(shape: Shape, visit: (x0: number, y0: number, x1: number, y1: number) => void): void {
  for (const ring of shape) {
    for (let at = 0; at < ring.length; at += 2) {
      const next = at + 2 === ring.length ? 0 : at + 2;
      visit(ring[at], ring[at + 1], ring[next], ring[next + 1]);
    }
  }
}

export function centroidOf(shape: Shape): [number, number] {
  const [left, bottom] = shape[0];
  let [twice, x, y] = [0, 0, 0];
  forEachEdge(shape, (x0, y0, x1, y1) => {
    const cross = (x0 - left) * (y1 - bottom) - (x1 - left) * (y0 - bottom);
    twice += cross;
    x += cross * (x0 + x1 - 2 * left);
    y += cross * (y0 + y1 - 2 * bottom);
  });
  return twice === 0 ? [left, bottom] : [left + x / (3 * twice), bottom + y / (3 * twice)];
}

/** Straight edges bend under a projection, so those longer than `step` are divided first. */
export function transformed(shape: Shape, transform: Transform, step = Infinity): Shape {
  const rings = shape.map((ring) => transformedRing(ring, transform, step));
  return areaOf(rings) < 0 ? rings.map(reversed) : rings;
}

export function transformedRing(ring: Ring, transform: Transform, step: number): Ring {
  const points: number[] = [];
  forEachEdge([ring], (x0, y0, x1, y1) => {
    const pieces = step === Infinity ? 1 : Math.min(1000, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / step)) || 1;
    for (let piece = 0; piece < pieces; piece++) {
      const place = transform(x0 + ((x1 - x0) * piece) / pieces, y0 + ((y1 - y0) * piece) / pieces);
      points.push(place[0], place[1]);
    }
  });
  return new Float64Array(points);
}

export function reversed(ring: Ring): Ring {
  return ring.map((_, at) => ring[ring.length - 2 - at + 2 * (at & 1)]);
}

/** The side of a square of the shapes' median area. */
export function typicalSize(shapes: readonly Shape[]): number {
  const areas = Float64Array.from(shapes, areaOf).sort();
  return Math.sqrt(areas[areas.length >> 1]);
}

/** Empty for no geometry, and undefined for points and lines. */
export function shapeFrom(geometry: Geometry | null | undefined): Shape | undefined {
  if (!geometry) return [];
  if (geometry.type === 'GeometryCollection') return geometry.geometries.flatMap((part) => shapeFrom(part) ?? []);
  if (geometry.type !== 'Polygon' && geometry.type !== 'MultiPolygon') return undefined;
  return (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates).flatMap((polygon) =>
    polygon.flatMap((points, at) => {
      const distinct = points.filter(
        ([x, y], place) => points.at(place - 1)?.[0] !== x || points.at(place - 1)?.[1] !== y,
      );
      const ring = new Float64Array(2 * distinct.length).map((_, place) => distinct[place >> 1][place & 1]);
      const area = ringArea(ring);
      return area === 0 ? [] : [area > 0 === (at === 0) ? ring : reversed(ring)];
    }),
  );
}

export function geometryOf(shape: Shape): MultiPolygon {
  const coordinates: number[][][][] = [];
  for (const ring of shape) {
    const points = Array.from({ length: ring.length / 2 + 1 }, (_, at) => [
      ring[(2 * at) % ring.length],
      ring[(2 * at + 1) % ring.length],
    ]);
    if (ringArea(ring) > 0 || coordinates.length === 0) coordinates.push([points]);
    else coordinates[coordinates.length - 1].push(points);
  }
  return { type: 'MultiPolygon', coordinates };
}
