import { cutTo, evenCover, shareCovered } from './clipping.js';
import { boxAround, boxOf, type Ring, type Shape } from './shape.js';

/**
 * By unit: the share of its area that a layer covers. Where the layer's polygons overlap, they count once.
 * The units are halved again and again, and the layer is cut down to each half, so that a unit meets only nearby points.
 */
export function coveredShares(units: readonly Shape[], layer: readonly Shape[]): Float64Array {
  const shares = new Float64Array(units.length);
  const boxes = units.map(boxOf);
  const divide = (members: number[], rings: readonly Ring[]): void => {
    const box = boxAround(members.map((unit) => boxes[unit]));
    const near = cutTo(rings, box);
    const cover = evenCover(near, box);
    if (cover !== undefined) return members.forEach((unit) => (shares[unit] = cover));
    if (members.length === 1) return void (shares[members[0]] = shareCovered(units[members[0]], near, box));
    const axis = Number(box[3] - box[1] > box[2] - box[0]);
    members.sort((a, b) => boxes[a][axis] - boxes[b][axis]);
    divide(members.slice(0, members.length >> 1), near);
    divide(members.slice(members.length >> 1), near);
  };
  divide([...units.keys()], layer.flat());
  return shares;
}
