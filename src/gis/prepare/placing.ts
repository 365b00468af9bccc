import { counted } from '../../base/messages.js';
import type { Placed } from '../crs.js';
import { boxAround, boxOf, transformed, typicalSize, type Shape, type Transform } from '../geometry/shape.js';
import { reprojection } from '../reprojection.js';
import type { UnitLayer } from './units.js';

/** A unit that a projection widens this many times more than it does the others has been torn apart. */
const TORN = 50;

/** The units in another layer's coordinates. They are moved, and not the layer, which may reach where their system does not. */
export function unitsIn(layer: Placed, units: UnitLayer, notices: string[]): readonly Shape[] {
  const transform = reprojection(units, layer, notices);
  if (!transform) return units.shapes;
  const step = typicalSize(units.shapes) / 3;
  const placed = units.shapes.map((shape) =>
    transformed(shape, layer.crs?.inDegrees ? unbroken(transform) : transform, step),
  );
  const growths = Float64Array.from(placed, (shape, unit) => extentOf(shape) / extentOf(units.shapes[unit]));
  const usual = growths.toSorted()[growths.length >> 1];
  const torn = units.ids.filter((_, unit) => growths[unit] > TORN * usual);
  if (torn.length > 0)
    notices.push(
      `A pole or the edge of the map of ${layer.shown} is too near for true amounts in ${counted(torn.length, 'unit')}, such as ${torn[0]}. Put that layer in the units' system in a GIS.`,
    );
  return placed;
}

function extentOf(shape: Shape): number {
  const [west, south, east, north] = boxOf(shape);
  return Math.hypot(east - west, north - south);
}

/** Lets longitudes run on past 180 within one shape. */
function unbroken(transform: Transform): Transform {
  let last: number | undefined;
  return (x, y) => {
    const [east, north] = transform(x, y);
    last = east + 360 * Math.round(((last ?? east) - east) / 360);
    return [last, north];
  };
}

/** What to add to the longitudes of `moved` so that it meets `still`, which may count them from 0 or from -180. */
export function turnsOf(layer: Placed, moved: readonly Shape[], still: readonly Shape[]): number[] {
  if (!layer.crs?.inDegrees) return [0];
  const [one, other] = [moved, still].map((shapes) => boxAround(shapes.map(boxOf)));
  return [0, -360, 360].filter((turn) => turn === 0 || (one[0] + turn < other[2] && one[2] + turn > other[0]));
}

export function turned(shape: Shape, turn: number): Shape {
  return turn === 0 ? shape : shape.map((ring) => ring.map((value, at) => (at & 1 ? value : value + turn)));
}
