import type { Links } from '../../project/project.js';
import { boxOfEdge, edgesOf, type Edges } from './edges.js';
import { areaOf, typicalSize, type Shape } from './shape.js';

/** By default, edges count as one line if they lie within this share of a typical unit's side. */
const TOLERANCE = 1e-3;
/** But never further apart than this share of the smaller unit's side. */
const MOST_TOLERANCE = 0.02;
/** The same limit for a snapping distance that the user gives. */
export const MOST_SNAP = 0.25;
/** Even with no snapping, this share of a typical side is allowed for rounding. */
const ROUNDING = 1e-6;
/** A gap is a sliver if it is no wider than the first share of a typical side, and no shorter than the second. */
const SLIVER_WIDTH = 0.01;
const SLIVER_LENGTH = 0.2;

export type EdgeLength = (x0: number, y0: number, x1: number, y1: number) => number;

export interface Joining {
  /** How far apart edges may run and still be shared, as `lengthOf` measures it. */
  readonly snap?: number;
  /** If x goes round the world: after what distance it repeats. */
  readonly period?: number;
}

/** A thin gap or overlap that costs two units most of their link. Its width is as `lengthOf` measures it. */
export interface Sliver {
  readonly units: readonly [number, number];
  readonly width: number;
}

export interface Boundaries {
  readonly links: Links;
  readonly slivers: readonly Sliver[];
  /** The edges that are not shared from end to end. */
  readonly bare: readonly number[];
}

/** A stretch of an edge, from 0 to 1 along it, that another edge runs beside. */
interface Match {
  readonly unit: number;
  readonly from: number;
  readonly to: number;
  readonly distance: number;
  /** False if it is too far away to be shared. */
  readonly snaps: boolean;
}

/** What two units have in common. */
interface Contact {
  /** The shared length that each of them finds. */
  first: number;
  second: number;
  /** The first's, in the plane of the shapes, and the tolerance there. */
  plane: number;
  tolerance: number;
  /** The length in the plane along which they just miss each other, and by how much at most. */
  missed: number;
  width: number;
}

/**
 * The lengths that units share, and the rest of each one's perimeter as its outer edge. Neighbours' edges run in opposite
 * directions, and need not have the same ends. Each stretch goes to the nearest edge beside it, so none counts twice.
 */
export function boundariesOf(
  shapes: readonly Shape[],
  lengthOf: EdgeLength,
  { snap, period }: Joining = {},
  edges = edgesOf(shapes),
): Boundaries {
  const { ends, owners, twins } = edges;
  const count = shapes.length;
  const side = typicalSize(shapes);
  const sides = shapes.map((shape) => Math.sqrt(Math.abs(areaOf(shape))));
  const [usual, most] = snap === undefined ? [TOLERANCE, MOST_TOLERANCE] : [ROUNDING, MOST_SNAP];
  const perimeters = new Float64Array(count);
  const bare: number[] = [];
  const contacts = new Map<number, Contact>();
  const share = (unit: number, other: number, length: number, plane: number, tolerance: number): Contact => {
    const key = Math.min(unit, other) * count + Math.max(unit, other);
    let contact = contacts.get(key);
    if (!contact) contacts.set(key, (contact = { first: 0, second: 0, plane: 0, tolerance, missed: 0, width: 0 }));
    if (unit > other) contact.second += length;
    else [contact.first, contact.plane] = [contact.first + length, contact.plane + plane];
    return contact;
  };

  owners.forEach((unit, edge) => {
    const [x0, y0, x1, y1] = [ends[4 * edge], ends[4 * edge + 1], ends[4 * edge + 2], ends[4 * edge + 3]];
    const [length, plane] = [lengthOf(x0, y0, x1, y1), Math.hypot(x1 - x0, y1 - y0)];
    perimeters[unit] += length;
    if (twins[edge] >= 0) {
      const other = owners[twins[edge]];
      return void share(unit, other, length, plane, Math.min(usual * side, most * sides[unit], most * sides[other]));
    }
    if (plane === 0 || length === 0) return;
    // A degree is longer to the north than to the east, so the scale across an edge depends on its direction.
    const scale = (areaScale(lengthOf, (x0 + x1) / 2, (y0 + y1) / 2, ROUNDING * side) * plane) / length;
    const tolerance = Math.min(Math.max(usual * side, snap ? snap / scale : 0), most * sides[unit]);
    const toleranceWith = (other: number): number =>
      Math.min(tolerance, other === unit ? ROUNDING * side : most * sides[other]);
    const matches = matchesOf(edges, edge, Math.max(tolerance, SLIVER_WIDTH * side), toleranceWith, period);
    let covered = 0;
    for (const [{ unit: other, snaps, distance }, part] of allot(matches)) {
      if (snaps) covered += part;
      if (other === unit) {
        // Where a unit's own parts touch, or it meets itself round the world, there is no boundary.
        perimeters[unit] -= part * length;
      } else if (snaps) share(unit, other, part * length, part * plane, toleranceWith(other));
      else if (unit < other && part > 0 && distance <= MOST_SNAP * Math.min(sides[unit], sides[other])) {
        const contact = share(unit, other, 0, 0, toleranceWith(other));
        contact.missed += part * plane;
        contact.width = Math.max(contact.width, distance * scale);
      }
    }
    if (covered < 1 - ROUNDING) bare.push(edge);
  });

  const keys = Float64Array.from(contacts.keys()).sort();
  const slivers: Sliver[] = [];
  const [from, to, lengths]: number[][] = [[], [], []];
  const outerEdges = perimeters.slice();
  for (const key of keys) {
    const [one, other] = [Math.floor(key / count), key % count];
    const { first, second, plane, tolerance, missed, width } = contacts.get(key) as Contact;
    if (missed > Math.max(plane, SLIVER_LENGTH * side)) slivers.push({ units: [one, other], width });
    // Units that meet at a corner seem to share a little, if the corner is blurred.
    if (!(second > 0 && plane > 2 * tolerance)) continue;
    const length = Math.min(first, second);
    from.push(one);
    to.push(other);
    lengths.push(length);
    outerEdges[one] -= length;
    outerEdges[other] -= length;
  }
  const links: Links = {
    directed: false,
    from: Int32Array.from(from),
    to: Int32Array.from(to),
    lengths: Float64Array.from(lengths),
    outerEdges: outerEdges.map((edge, unit) => (edge > 1e-9 * perimeters[unit] ? edge : 0)),
  };
  return { links, slivers, bare };
}

/** The measured area of a square of side 1 in the plane, near this place. */
function areaScale(lengthOf: EdgeLength, x: number, y: number, step: number): number {
  return (lengthOf(x, y, x + step, y) * lengthOf(x, y, x, y + step)) / step ** 2;
}

/** The loose edges that run beside this one, no further away than `reach`. */
function matchesOf(
  { ends, owners, looseIn }: Edges,
  edge: number,
  reach: number,
  toleranceWith: (unit: number) => number,
  period: number | undefined,
): Match[] {
  const [west, south, east, north] = boxOfEdge(ends, edge, reach);
  const matches: Match[] = [];
  for (const shift of period ? [0, -period, period] : [0]) {
    for (const other of looseIn(west + shift, south, east + shift, north)) {
      const unit = owners[other];
      const stretch = stretchBeside(ends, edge, other, shift);
      if (stretch && stretch.distance <= (unit === owners[edge] ? toleranceWith(unit) : reach))
        matches.push({ ...stretch, unit, snaps: stretch.distance <= toleranceWith(unit) });
    }
  }
  return matches;
}

function stretchBeside(
  ends: Float64Array,
  edge: number,
  other: number,
  shift: number,
): Pick<Match, 'from' | 'to' | 'distance'> | undefined {
  const [x, y] = [ends[4 * edge] + shift, ends[4 * edge + 1]];
  const [dx, dy] = [ends[4 * edge + 2] - ends[4 * edge], ends[4 * edge + 3] - y];
  const squared = dx * dx + dy * dy;
  const along = (at: number): number => ((ends[at] - x) * dx + (ends[at + 1] - y) * dy) / squared;
  const aside = (at: number): number => ((ends[at + 1] - y) * dx - (ends[at] - x) * dy) / Math.sqrt(squared);
  const [start, end] = [along(4 * other + 2), along(4 * other)];
  const [from, to] = [Math.max(0, start), Math.min(1, end)];
  if (!(to > from)) return undefined;
  const [first, slope] = [aside(4 * other + 2), (aside(4 * other) - aside(4 * other + 2)) / (end - start)];
  const distance = Math.max(Math.abs(first + slope * (from - start)), Math.abs(first + slope * (to - start)));
  return slope * slope < 0.25 * squared ? { from, to, distance } : undefined;
}

/** Each match, with the share of the edge that no nearer match has taken. */
function allot(matches: Match[]): [Match, number][] {
  let free = [[0, 1]];
  return matches
    .sort((a, b) => Number(b.snaps) - Number(a.snaps) || a.distance - b.distance)
    .map((match) => {
      const { from, to } = match;
      const share = free.reduce((sum, [low, high]) => sum + Math.max(0, Math.min(high, to) - Math.max(low, from)), 0);
      free = free
        .flatMap(([low, high]) => [
          [low, Math.min(high, from)],
          [Math.max(low, to), high],
        ])
        .filter(([low, high]) => high > low);
      return [match, share];
    });
}
