import type { Feature, GeoJSON } from 'geojson';
import { lines, type Content } from '../../formats/writing/write-files.js';
import { crsFromName, wktOf, type Crs } from '../crs.js';
import { geometryOf, type Shape } from '../geometry/shape.js';
import { fieldsOf, type Column, type Field, type RawLayer } from './layer.js';

/** Without a `crs` member, GeoJSON is in longitude and latitude. */
export function readGeoJson(text: string): RawLayer {
  const json = JSON.parse(text.replace(/^\ufeff/, '')) as GeoJSON & { crs?: { properties?: { name?: string } } | null };
  if (typeof json.type !== 'string') throw new Error('it is JSON, but not GeoJSON');
  const features: Pick<Feature, 'geometry' | 'properties' | 'id'>[] =
    json.type === 'FeatureCollection'
      ? json.features
      : [json.type === 'Feature' ? json : { geometry: json, properties: {} }];
  return {
    geometries: features.map(({ geometry }) => geometry),
    records: features.map(({ id, properties }) => ({ ...(id !== undefined && { id }), ...properties })),
    crs: json.crs === null ? undefined : crsFromName(json.crs?.properties?.name ?? 'CRS84'),
  };
}

/** The coordinate system is kept in the `crs` member, which GDAL and QGIS read. */
export function* geoJsonFile(shapes: readonly Shape[], columns: readonly Column[], crs: Crs | undefined): Content {
  const member = crs
    ? { type: 'name', properties: { name: crs.epsg ? `urn:ogc:def:crs:EPSG::${crs.epsg}` : wktOf(crs) } }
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
