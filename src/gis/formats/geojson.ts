import type { Feature, GeoJSON } from 'geojson';
import { lines, type Content } from '../../formats/writing/write-files.js';
import { crsFromName, wktOf, type Crs } from '../crs.js';
import { geometryOf, type Shape } from '../geometry/shape.js';
import type { Column, RawLayer } from './layer.js';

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
  yield* lines(shapes.length, (at) => {
    // A point after a whole number tells readers that the field is real.
    const cell = ({ name, whole, values }: Column): string =>
      `"${name}":${Number.isNaN(values[at]) ? null : whole || !Number.isInteger(values[at]) ? values[at] : values[at].toFixed(1)}`;
    return `{"type":"Feature","properties":{${columns.map(cell).join()}},"geometry":${JSON.stringify(geometryOf(shapes[at]))}}${at + 1 < shapes.length ? ',' : ''}`;
  });
  yield ']}\n';
}
