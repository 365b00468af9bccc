import { counted } from '../../base/messages.js';
import type { Placed } from '../crs.js';
import { inDegrees } from '../geometry/longitudes.js';
import { boxAround, boxOf, transformed, typicalSize, type Shape } from '../geometry/shape.js';
import { transformedAcrossCut } from '../geometry/tears.js';
import { reprojection } from '../reprojection.js';
import type { UnitLayer } from './units.js';

export { turned } from '../geometry/longitudes.js';

/** A unit that a projection widens this many times more than it does the others has been torn apart. */
const TORN = 50;
/** A unit is searched for the map's cut if it is widened this many times more than the others, or to this many metres. */
const SUSPECT_GROWTH = 3;
const SUSPECT_EXTENT = 1e6;

/** The units in another layer's coordinates. They are moved, and not the layer, which may reach where their system does not. */
export function unitsIn(layer: Placed, units: UnitLayer, notices: string[]): readonly Shape[] {
  const transform = reprojection(units, layer, notices);
  if (!transform) return units.shapes;
  const step = typicalSize(units.shapes) / 3;
  if (layer.crs?.inDegrees) return units.shapes.map((shape) => inDegrees(shape, transform, step));
  const placed = units.shapes.map((shape) => transformed(shape, transform, step));
  const growths = Float64Array.from(placed, (shape, unit) => extentOf(shape) / extentOf(units.shapes[unit]));
  const usual = growths.toSorted()[growths.length >> 1];
  const torn: number[] = [];
  growths.forEach((growth, unit) => {
    if (growth < SUSPECT_GROWTH * usual && extentOf(placed[unit]) < SUSPECT_EXTENT) return;
    const parts = transformedAcrossCut(units.shapes[unit], transform, step);
    if (!parts || (parts.length === placed[unit].length && growth > TORN * usual)) torn.push(units.ids[unit]);
    placed[unit] = parts ?? placed[unit];
  });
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

/** What to add to the longitudes of `moved` so that it meets `still`, which may count them from 0 or from -180. */
export function turnsOf(layer: Placed, moved: readonly Shape[], still: readonly Shape[]): number[] {
  if (!layer.crs?.inDegrees) return [0];
  const [one, other] = [moved, still].map((shapes) => boxAround(shapes.map(boxOf)));
  return [0, -360, 360].filter((turn) => turn === 0 || (one[0] + turn < other[2] && one[2] + turn > other[0]));
}
