import type { Crs } from '../crs.js';
import { open, scratchFile, translate, withDataset } from '../gdal/calls.js';
import { geometryOf, type Shape } from '../geometry/shape.js';
import { fieldsOf, type Column } from './layer.js';
import { wkbOf } from './wkb.js';

const TYPES = { INTEGER: 'Integer64', REAL: 'Real', TEXT: 'String' };
const NO_SYSTEM = 'LOCAL_CS["Undefined Cartesian SRS"]';

/** One layer, named `units`. GDAL makes it from a table that holds each geometry in hexadecimal. */
export function geoPackageFile(shapes: readonly Shape[], columns: readonly Column[], crs: Crs | undefined): Uint8Array {
  const fields = fieldsOf(columns);
  const cell = (value: number | string): string =>
    typeof value === 'string' ? `"${value.replaceAll('"', '""')}"` : Number.isNaN(value) ? '' : String(value);
  const row = (cells: string[]): Buffer => Buffer.from(`${cells.join()}\n`);
  const rows = shapes.map((shape, at) =>
    row([wkbOf(geometryOf(shape)).toString('hex'), ...fields.map(({ valueAt }) => cell(valueAt(at)))]),
  );
  scratchFile('units.csvt', row(['String', ...fields.map(({ type }) => TYPES[type])]));
  const table = scratchFile('units.csv', Buffer.concat([row(['geom', ...fields.map(({ name }) => name)]), ...rows]));
  const reading = ['GEOM_POSSIBLE_NAMES=geom', 'KEEP_GEOM_COLUMNS=NO', 'MAX_LINE_SIZE=-1', 'SEPARATOR=COMMA'];
  const writing = ['-f', 'GPKG', '-nlt', 'MULTIPOLYGON', '-lco', 'SPATIAL_INDEX=NO', '-a_srs', crs?.wkt ?? NO_SYSTEM];
  const files = withDataset(open(table, 'vector', reading), (layer) =>
    translate('vector', layer, 'units.gpkg', writing),
  );
  return files.get('units.gpkg') ?? new Uint8Array();
}
