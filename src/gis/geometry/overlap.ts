import { Clipper, FillRule, type Paths64 } from 'clipper2-ts';
import { areaOf, boxAround, boxOf, forEachEdge, type Box, type Ring, type Shape } from './shape.js';

/** The clipper works in whole numbers, of which a unit's box gets this many a side. */
const STEPS = 2 ** 25;
/** A smaller share of a unit is a sliver from that rounding. */
const SLIVER = 1e-6;

/**
 * By unit: the share of its area that a layer covers. Where the layer's polygons overlap, they count once.
 * The units are halved again and again, and the layer is cut down to each half, so that a unit meets only nearby points.
 */
export function coveredShares(units: readonly Shape[], layer: readonly Shape[]): Float64Array {
  const shares = new Float64Array(units.length);
  const boxes = units.map(boxOf);
  const divide = (members: number[], rings: readonly Ring[]): void => {
    const box = boxAround(members.map((unit) => boxes[unit]));
    const near = rings.flatMap((ring) => clipped(ring, box) ?? []);
    if (near.length === 0) return;
    if (members.length === 1) return void (shares[members[0]] = shareCovered(units[members[0]], near, box));
    const axis = Number(box[3] - box[1] > box[2] - box[0]);
    members.sort((a, b) => boxes[a][axis] - boxes[b][axis]);
    divide(members.slice(0, members.length >> 1), near);
    divide(members.slice(members.length >> 1), near);
  };
  divide([...units.keys()], layer.flat());
  return shares;
}

function shareCovered(unit: Shape, rings: readonly Ring[], box: Box): number {
  const [across, up] = [STEPS / (box[2] - box[0]), STEPS / (box[3] - box[1])];
  const paths = (shape: Shape): Paths64 =>
    shape.map((ring) =>
      Array.from({ length: ring.length / 2 }, (_, at) => ({
        x: Math.round((ring[2 * at] - box[0]) * across),
        y: Math.round((ring[2 * at + 1] - box[1]) * up),
      })),
    );
  const share =
    Clipper.areaPaths(Clipper.intersect(paths(unit), paths(rings), FillRule.Positive)) / (areaOf(unit) * across * up);
  return share < SLIVER ? 0 : share > 1 - SLIVER ? 1 : share;
}

/** The ring with what lies outside the box folded onto its sides (Sutherland and Hodgman). Undefined if nothing is left. */
function clipped(ring: Ring, box: Box): [Ring] | undefined {
  const own = boxOf([ring]);
  if (own[0] >= box[2] || own[2] <= box[0] || own[1] >= box[3] || own[3] <= box[1]) return undefined;
  let rest = ring;
  box.forEach((limit, side) => {
    const [axis, sign] = [side & 1, side < 2 ? 1 : -1];
    if (sign * (own[side] - limit) >= 0) return;
    const points: number[] = [];
    forEachEdge([rest], (x0, y0, x1, y1) => {
      const [from, to] =
        axis === 0 ? [sign * (x0 - limit), sign * (x1 - limit)] : [sign * (y0 - limit), sign * (y1 - limit)];
      if (from >= 0) points.push(x0, y0);
      if (from >= 0 === to >= 0) return;
      const along = from / (from - to);
      points.push(axis === 0 ? limit : x0 + along * (x1 - x0), axis === 1 ? limit : y0 + along * (y1 - y0));
    });
    rest = Float64Array.from(points);
  });
  return rest.length >= 6 ? [rest] : undefined;
}
