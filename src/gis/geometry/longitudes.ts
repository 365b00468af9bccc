// Shapes in degrees at the 180th meridian. Within this program their longitudes run on past 180, so that each is in one piece.
import { cutTo, dissolved, partCovered } from './clipping.js';
import {
  areaOf,
  boxAround,
  boxOf,
  forEachEdge,
  rectangle,
  reversed,
  transformedRing,
  type Ring,
  type Shape,
  type Transform,
} from './shape.js';

/** An edge is taken to cross the meridian only if the way across is shorter than this many degrees. */
const LONGEST_CROSSING = 90;
/** A layer is drawn across the meridian if that leaves out an empty stretch of this many degrees. */
const LEAST_GAP = 90;
/** A ring that goes once round the world is taken to enclose a pole only beyond this latitude. */
const POLAR = 50;
/** No box that is taller than this many degrees is taken to cross the meridian. */
const TALLEST_BOX = 60;
/** In degrees: about ten centimetres. */
const NOISE = 1e-6;

export function turned(shape: Shape, turn: number): Shape {
  return turn === 0 ? shape : shape.map((ring) => ring.map((value, at) => (at & 1 ? value : value + turn)));
}

/** The multiple of 360 that brings one longitude nearest to another. */
function turnTowards(longitude: number, target: number): number {
  return 360 * Math.round((target - longitude) / 360);
}

function middleOf(shape: Shape): number {
  const [west, , east] = boxOf(shape);
  return (west + east) / 2;
}

/** Mends the rings that were saved with a jump from 179 to -179. Gives the same shape if it has none. */
export function unwrapped(shape: Shape): Shape {
  const rings = shape.map(unwrappedRing);
  if (rings.every((ring, at) => ring === shape[at])) return shape;
  let outer = rings[0];
  return rings.flatMap((ring) => {
    if (areaOf([ring]) > 0) return [(outer = ring)];
    // GDAL, where it fails to split a polygon, may leave in it a hole from 180 to -180, which is the meridian itself.
    if (spansMap(ring) && !spansMap(outer)) return [];
    return turned([ring], turnTowards(middleOf([ring]), middleOf([outer])));
  });
}

function unwrappedRing(ring: Ring): Ring {
  let [longestCrossing, longestOther] = [-1, 0];
  forEachEdge([ring], (from, _, to) => {
    const width = Math.abs(to - from);
    if (width <= 180) longestOther = Math.max(longestOther, width);
    else longestCrossing = Math.max(longestCrossing, Math.abs(360 - width));
  });
  if (longestCrossing < 0 || longestCrossing > LONGEST_CROSSING || spansMap(ring)) return ring;

  let mended = continuous(ring);
  const [west, south, east, north] = boxOf([mended]);
  if (circlesPole(mended)) {
    if (Math.abs(south + north) / 2 < POLAR || longestCrossing > 3 * longestOther) return ring;
    mended = closedAtPole(mended);
  } else if (isWorldBox(east - west, north - south, longestCrossing)) return ring;
  return areaOf([mended]) > 0 === areaOf([ring]) > 0 ? mended : reversed(mended);
}

/**
 * A world box, a band of latitude and Antarctica go from side to side of the map, and along its sides. A ring that a GIS
 * has split badly may do so too, but it then jumps in mid-map as well, or has only a stray vertex on the far side.
 */
function spansMap(ring: Ring): boolean {
  const [west, , east] = boxOf([ring]);
  if (east - west < 360) return false;
  const followed = new Set<number>();
  /** For each edge that is wider than half the map: how many of its ends are on a side. */
  const ends: number[] = [];
  forEachEdge([ring], (x0, y0, x1, y1) => {
    const onSides = Number(x0 === west || x0 === east) + Number(x1 === west || x1 === east);
    if (Math.abs(x1 - x0) > 180) ends.push(onSides);
    else if (onSides === 2 && Math.abs(y1 - y0) > NOISE) followed.add(x0);
  });
  return followed.size === 2 ? !ends.includes(0) : followed.size === 1 && ends.every((count) => count === 2);
}

/** A box that would become a long thin strip, or a vast one, as it crosses the meridian is meant to hold most of the world. */
function isWorldBox(width: number, height: number, crossing: number): boolean {
  return crossing > 0.9 * width && height > Math.min(TALLEST_BOX, 5 * Math.max(1, width));
}

/** Takes every edge the short way round. */
function continuous(ring: Ring): Ring {
  const result = ring.slice();
  for (let at = 2; at < ring.length; at += 2) result[at] += turnTowards(result[at], result[at - 2]);
  return result;
}

/** For a continuous ring: true if it ends a whole turn from where it began. */
function circlesPole(ring: Ring): boolean {
  return turnTowards(ring[0], ring[ring.length - 2]) !== 0;
}

/** Closes such a ring along the nearer pole. */
function closedAtPole(ring: Ring): Ring {
  const [, south, , north] = boxOf([ring]);
  const [end, pole] = [ring[0] + turnTowards(ring[0], ring[ring.length - 2]), south + north > 0 ? 90 : -90];
  return Float64Array.from([...ring, end, ring[1], end, pole, ring[0], pole]);
}

/** Near a pole a straight edge bends sharply in degrees, so a shape that spans this many is divided more finely. */
const WIDE = 10;
const FINER = 30;

/** Like `transformed`, for a transform that gives degrees. The shape stays in one piece, and may hold a pole. */
export function inDegrees(shape: Shape, transform: Transform, step: number): Shape {
  let middle: number | undefined;
  return shape.map((ring) => {
    let placed = continuous(transformedRing(ring, transform, step));
    const [west, , east] = boxOf([placed]);
    if (east - west > WIDE) placed = continuous(transformedRing(ring, transform, step / FINER));
    if (circlesPole(placed)) placed = closedAtPole(placed);
    if (areaOf([placed]) > 0 !== areaOf([ring]) > 0) placed = reversed(placed);
    if (shape.length === 1) return placed;
    middle ??= middleOf([placed]);
    return turned([placed], turnTowards(middleOf([placed]), middle))[0];
  });
}

/** Each outer ring with its holes. */
function partsOf(shape: Shape): Shape[] {
  const parts: Ring[][] = [];
  for (const ring of shape) {
    if (parts.length === 0 || areaOf([ring]) > 0) parts.push([ring]);
    else parts[parts.length - 1].push(ring);
  }
  return parts;
}

/** The longitude in the middle of the widest empty stretch between some shapes, if it is wider than that around them. */
function gapAmong(shapes: readonly Shape[]): number | undefined {
  const boxes = shapes.map(boxOf);
  const [west, , east] = boxAround(boxes);
  if (!(east - west > 180)) return undefined;
  let [reached, widest] = [west, Math.max(LEAST_GAP, 360 - (east - west))];
  let middle: number | undefined;
  for (const box of boxes.sort((a, b) => a[0] - b[0])) {
    if (box[0] - reached > widest) [widest, middle] = [box[0] - reached, (box[0] + reached) / 2];
    reached = Math.max(reached, box[2]);
  }
  return middle;
}

/** Brings together a layer that lies on both sides of the meridian, and the parts of each shape that is split there. */
export function joined(layer: readonly Shape[]): readonly Shape[] {
  const [west, , east] = boxAround(layer.map(boxOf));
  if (!(east - west > 180)) return layer;
  const parts = layer.map((shape) => partsOf(unwrapped(shape)));
  const layerGap = gapAmong(parts.flat());
  const shapes = parts.map((own) => {
    const gap = layerGap ?? gapAmong(own) ?? -Infinity;
    const moved = own.map((part) => (middleOf(part) < gap ? turned(part, 360) : part));
    const count = moved.filter((part, at) => part !== own[at]).length;
    return count > 0 && count < own.length ? dissolved(moved.flat()) : moved.flat();
  });
  // A layer that counted from 0 to 360, and lies across Greenwich, would now reach past 360.
  return boxAround(shapes.map(boxOf))[2] > 360 && layerGap !== undefined
    ? shapes.map((shape) => turned(shape, -360))
    : shapes;
}

/** The shape between -180 and 180, cut in two if it crosses the meridian. */
export function folded(shape: Shape): Shape {
  const box = boxOf(shape);
  const turn = turnTowards((box[0] + box[2]) / 2, 0);
  if (Math.max(-(box[0] + turn), box[2] + turn) < 180 + 1e-9) return turned(shape, turn);
  return [turn - 360, turn, turn + 360].flatMap((each) => {
    const moved = turned(shape, each);
    const world = cutTo(rectangle([-180, -91, 180, 91]), boxOf(moved));
    const onMeridian = 1e-7 * (box[2] - box[0]);
    return partCovered(moved, world).map((ring) =>
      ring.map((value, at) => (at & 1 || Math.abs(value) < 180 - onMeridian ? value : 180 * Math.sign(value))),
    );
  });
}
