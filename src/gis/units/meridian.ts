import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import type { Placed } from '../crs.js';
import type { VectorLayer } from '../formats/layer.js';
import { joined, unwrapped } from '../geometry/longitudes.js';
import { boxOf, type Box, type Shape } from '../geometry/shape.js';
import { reprojection } from '../reprojection.js';
import { globe } from './equal-area.js';

/** No map of the whole world is narrower than this many metres. */
const NARROWEST_WORLD = 2e7;

/** A layer's polygons, side by side and each in one piece even if they lie across the 180th meridian. */
export function shapesOf(layer: VectorLayer, notices: string[]): readonly Shape[] {
  return isInDegrees(layer) ? joined(mended(layer, notices).shapes) : layer.shapes;
}

/** Takes an edge from 179 to -179 the short way. It can be read in two ways, so the user is told. */
export function mended(layer: VectorLayer, notices: string[]): VectorLayer {
  if (!isInDegrees(layer)) return layer;
  const shapes = layer.shapes.map(unwrapped);
  const crossing = [...shapes.keys()].filter((at) => shapes[at] !== layer.shapes[at]);
  if (crossing.length > 0)
    notices.push(
      `${layer.shown}: took ${counted(crossing.length, 'polygon')}, such as record ${crossing[0] + 1}, to cross the 180th meridian. If an edge is meant to go the long way round the world, add a vertex in its middle.`,
    );
  return { ...layer, shapes };
}

function isInDegrees({ crs, shapes }: VectorLayer): boolean {
  return Boolean(crs?.inDegrees) && boxOf(shapes.flat()).every((side) => Math.abs(side) <= 361);
}

/** If a layer reaches round the world, in degrees or on a cylindrical map: the distance after which its x repeats. */
export function periodOf(layer: Placed, box: Box): number | undefined {
  const width = box[2] - box[0];
  const wide = width * (layer.crs?.metresPerUnit ?? 0) > NARROWEST_WORLD;
  const period = layer.crs?.inDegrees ? 360 : wide ? widthOfMap(layer, box) : undefined;
  return period !== undefined && width > 0.99 * period ? period : undefined;
}

/** On a cylindrical map, a degree of longitude is as wide at one latitude as at another. */
function widthOfMap(layer: Placed, [west, south, east, north]: Box): number | undefined {
  try {
    const toDegrees = reprojection(layer, globe('WGS 84'), []);
    if (!toDegrees) return undefined;
    const [middle, step] = [(west + east) / 2, (east - west) / 8];
    const [one, other] = [0.5, 0.7].map((share) => {
      const y = south + share * (north - south);
      return (360 * step) / ((toDegrees(middle + step, y)[0] - toDegrees(middle, y)[0] + 360) % 360);
    });
    return Math.abs(one / other - 1) < 1e-9 ? one : undefined;
  } catch (error) {
    // These places are on every cylindrical map.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
