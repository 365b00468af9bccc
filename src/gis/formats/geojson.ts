// GeoJSON is read and written without GDAL, which takes `"crs": null` for WGS 84, hides the features' own ids, and writes
// no system that lacks an EPSG code.
import type { Feature, GeoJSON } from 'geojson';
import { readFileSync, statSync } from 'node:fs';
import { lines, type Content } from '../../formats/writing/write-files.js';
import { crsFrom, type Crs } from '../crs.js';
import { geometryOf, type Shape } from '../geometry/shape.js';
import { fieldsOf, type Column, type Field, type RawLayer } from './layer.js';

type Json = GeoJSON & { crs?: { properties?: { name?: string } } | null };

/** A larger file might not fit in a string. */
const MOST_BYTES = 400e6;

/**
 * Without a `crs` member, GeoJSON is in longitude and latitude. Undefined for what is left to GDAL: other formats, other
 * kinds of JSON, and very large files.
 */
export function readGeoJson(path: string): RawLayer | undefined {
  if (!/\.(geo)?json$/i.test(path) || statSync(path).size > MOST_BYTES) return undefined;
  const json = JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, '')) as Json;
  if (typeof json.type !== 'string' || String(json.type) === 'Topology') return undefined;
  const features: Pick<Feature, 'geometry' | 'properties' | 'id'>[] =
    json.type === 'FeatureCollection'
      ? json.features
      : [json.type === 'Feature' ? json : { geometry: json, properties: {} }];
  return {
    geometries: features.map(({ geometry }) => geometry),
    records: features.map(({ id, properties }) => ({ ...(id !== undefined && { id }), ...properties })),
    crs: json.crs === null ? undefined : systemNamed(json.crs?.properties?.name),
  };
}

function systemNamed(name = 'CRS84'): Crs {
  return crsFrom(/CRS:?84$/.test(name) ? 'EPSG:4326' : name.replace(/^[^[]*EPSG\b.*?(\d+)$/i, 'EPSG:$1'));
}

/** The coordinate system is kept in the `crs` member, which GDAL and QGIS read. */
export function* geoJsonFile(shapes: readonly Shape[], columns: readonly Column[], crs: Crs | undefined): Content {
  const member = crs
    ? { type: 'name', properties: { name: crs.epsg ? `urn:ogc:def:crs:EPSG::${crs.epsg}` : crs.wkt } }
    : null;
  yield `{"type":"FeatureCollection",${crs?.epsg === 4326 ? '' : `"crs":${JSON.stringify(member)},`}"features":[\n`;
  const fields = fieldsOf(columns);
  yield* lines(shapes.length, (at) => {
    const cell = ({ name, type, valueAt }: Field): string => {
      const value = valueAt(at);
      // A point after a whole number tells readers that the field is real.
      return `"${name}":${type === 'REAL' && Number.isInteger(value) ? Number(value).toFixed(1) : JSON.stringify(value)}`;
    };
    return `{"type":"Feature","properties":{${fields.map(cell).join()}},"geometry":${JSON.stringify(geometryOf(shapes[at]))}}${at + 1 < shapes.length ? ',' : ''}`;
  });
  yield ']}\n';
}
