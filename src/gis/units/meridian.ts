import { counted } from '../../base/messages.js';
import type { Placed } from '../crs.js';
import type { VectorLayer } from '../formats/layer.js';
import { joined, unwrapped } from '../geometry/longitudes.js';
import { boxAround, boxOf, type Box, type Shape } from '../geometry/shape.js';

/** A layer's polygons, side by side and each in one piece even if they lie across the 180th meridian. */
export function shapesOf(layer: VectorLayer, notices: string[]): readonly Shape[] {
  const { crs, shapes } = layer;
  if (!crs?.inDegrees || boxAround(shapes.map(boxOf)).some((side) => Math.abs(side) > 361)) return shapes;
  noteCrossings(layer, notices);
  return joined(shapes);
}

/** An edge from 179 to -179 can be read in two ways, so the user is told which was taken. */
export function noteCrossings({ shown, crs, shapes }: Placed & Pick<VectorLayer, 'shapes'>, notices: string[]): void {
  const crossing = crs?.inDegrees ? [...shapes.keys()].filter((at) => unwrapped(shapes[at]) !== shapes[at]) : [];
  if (crossing.length > 0)
    notices.push(
      `${shown}: took ${counted(crossing.length, 'polygon')}, such as record ${crossing[0] + 1}, to cross the 180th meridian. If an edge is meant to go the long way round the world, add a vertex in its middle.`,
    );
}

/** If a layer reaches round the world: the distance after which its x repeats. */
export function periodOf({ crs }: Placed, [west, , east]: Box): number | undefined {
  return crs?.inDegrees && east - west > 359 ? 360 : undefined;
}
