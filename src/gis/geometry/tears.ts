// A map of the world is cut open somewhere, mostly at the 180th meridian. A shape that lies across the cut belongs on both sides.
import { areaOf, reversed, transformed, type Shape, type Transform } from './shape.js';

type Point = readonly [number, number];

/** Where a line crosses the cut, and the two places on the map at which it leaves and comes back. */
interface Crossing {
  readonly at: Point;
  readonly sides: readonly [Point, Point];
}

/** This many halvings find the cut to a billionth of an edge. */
const HALVINGS = 30;
/** The edge of a map may be curved, so it is followed in this many pieces. */
const PIECES = 8;

const distance = (one: Point, other: Point): number => Math.hypot(one[0] - other[0], one[1] - other[1]);

/**
 * Like `transformed`, but a ring that crosses the cut becomes a ring on each side. The cut is found by where the transform
 * jumps, so this serves for any projection. Undefined if a ring crosses an odd number of times, as one round a pole does.
 */
export function transformedAcrossCut(shape: Shape, transform: Transform, step: number): Shape | undefined {
  const rings: Float64Array[] = [];
  for (const ring of transformed(shape, (x, y) => [x, y], step)) {
    const points = Array.from({ length: ring.length / 2 }, (_, at): Point => [ring[2 * at], ring[2 * at + 1]]);
    const crossings = points.map((point, at) => crossingOf(point, points[(at + 1) % points.length], transform));
    const found = crossings.filter((crossing) => crossing !== undefined);
    if (found.length % 2 === 1) return undefined;
    const sides: Point[][] = [[], []];
    let passed = 0;
    points.forEach((point, at) => {
      sides[passed % 2].push(transform(...point));
      const crossing = crossings[at];
      if (!crossing) return;
      const back = found[(passed + 1) % found.length];
      sides[passed % 2].push(crossing.sides[0], ...alongCut(crossing, back, transform));
      sides[++passed % 2].push(crossing.sides[1]);
    });
    for (const side of sides) if (side.length > 2) rings.push(Float64Array.from(side.flat()));
  }
  return areaOf(rings) < 0 ? rings.map(reversed) : rings;
}

/** Half of a line is about half as long on the map, unless it holds the cut. */
function crossingOf(from: Point, to: Point, transform: Transform): Crossing | undefined {
  let [start, end] = [transform(...from), transform(...to)];
  const whole = distance(start, end);
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const placed = transform(...middle);
    if (distance(start, placed) > distance(placed, end)) [to, end] = [middle, placed];
    else [from, start] = [middle, placed];
    if (distance(start, end) <= 0.4 * whole) return undefined;
  }
  return { at: from, sides: [start, end] };
}

/** Places on the edge of the map, from where a ring leaves it to where the ring comes back. */
function alongCut({ at: [x, y], sides: [left] }: Crossing, back: Crossing, transform: Transform): Point[] {
  const [dx, dy] = [back.at[0] - x, back.at[1] - y];
  const places: Point[] = [];
  for (let piece = 1; piece < PIECES; piece++) {
    const [east, north] = [x + (dx * piece) / PIECES, y + (dy * piece) / PIECES];
    const aside = (share: number): Point => [east - share * dy, north + share * dx];
    const sides = crossingOf(aside(-1 / 20), aside(1 / 20), transform)?.sides;
    const last = places.at(-1) ?? left;
    if (sides) places.push(sides[Number(distance(sides[1], last) < distance(sides[0], last))]);
  }
  return places;
}
