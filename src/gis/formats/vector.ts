import type { Geometry, Position } from 'geojson';
import { InputError } from '../../base/input-error.js';
import { unwrapped } from '../geometry/longitudes.js';
import { isTwisted, shapeFrom } from '../geometry/shape.js';
import { readGeoJson } from './geojson.js';
import type { VectorLayer } from './layer.js';
import { readRecords } from './records.js';
import { reading, sourceOf } from './source.js';

export { isLayer, isRaster } from './source.js';

export function readVector(written: string, notices: string[] = []): Promise<VectorLayer> {
  return reading(written, () => {
    const { geometries, ...rest } = readGeoJson(written) ?? readRecords(written, sourceOf(written));
    const shapes = geometries.map((geometry) => shapeFrom(geometry) ?? []);
    const lines = geometries.map((geometry) => linesIn(geometry).map(flattened));
    const points = geometries.map((geometry) => flattened(pointsIn(geometry)));
    const damaged = shapes.findIndex((shape, at) =>
      [...shape, ...lines[at], points[at]].some((part) => !part.every(Number.isFinite)),
    );
    if (damaged >= 0) throw new InputError(`${written}: record ${damaged + 1} is damaged. Repair it in a GIS.`);
    const twisted = shapes.findIndex((shape) => (rest.crs?.inDegrees ? unwrapped(shape) : shape).some(isTwisted));
    if (twisted >= 0)
      notices.push(
        `${written}: the outline of record ${twisted + 1} crosses itself, so its area is not reliable. Repair the layer's geometry in a GIS.`,
      );
    return { ...rest, shown: written, shapes, lines, points };
  });
}

function linesIn(geometry: Geometry | null | undefined): Position[][] {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.flatMap(linesIn);
  if (geometry?.type === 'LineString') return [geometry.coordinates];
  return geometry?.type === 'MultiLineString' ? geometry.coordinates : [];
}

function pointsIn(geometry: Geometry | null | undefined): Position[] {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.flatMap(pointsIn);
  if (geometry?.type === 'Point') return geometry.coordinates.length > 0 ? [geometry.coordinates] : [];
  return geometry?.type === 'MultiPoint' ? geometry.coordinates : [];
}

const NO_POINTS = new Float64Array();

function flattened(positions: readonly Position[]): Float64Array {
  if (positions.length === 0) return NO_POINTS;
  return new Float64Array(2 * positions.length).map((_, at) => positions[at >> 1][at & 1]);
}
