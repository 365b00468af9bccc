// Takes a vector layer from GDAL. This build exports no functions that read a record, so the layer is translated to a
// PostGIS dump: one line for each record, with tabs between its fields, and its exact geometry in hexadecimal.
import { isUtf8 } from 'node:buffer';
import type { Geometry } from 'geojson';
import { InputError } from '../../base/input-error.js';
import { decode, decoderFor } from '../../formats/text/encoding.js';
import { crsOfFile } from '../crs.js';
import { account, describe, open, translate, withDataset } from '../gdal/calls.js';
import type { Attributes, RawLayer } from './layer.js';
import type { Source } from './source.js';
import { readWkb } from './wkb.js';

/** The parts of ogrinfo's account that are used here. */
interface LayerInfo {
  readonly fidColumnName?: string;
  readonly fields: readonly { readonly name: string; readonly type: string }[];
  readonly geometryFields: readonly { readonly coordinateSystem?: { readonly wkt: string } | null }[];
  readonly metadata: { readonly SHAPEFILE?: Readonly<Record<string, string | undefined>> };
}

const DUMP = [
  ...['-f', 'PGDump', '-nln', 'layer'],
  ...['-unsetFieldWidth', '-unsetDefault', '-forceNullable'],
  ...['LAUNDER=NO', 'SRID=0', 'LINEFORMAT=LF', 'FID=the record', 'GEOMETRY_NAME=its geometry'].flatMap((option) => [
    '-lco',
    option,
  ]),
];
const BRIEF = ['-so', '-nocount', '-noextent'];
const LINEAR = ['-dim', 'XY', '-nlt', 'GEOMETRY', '-nlt', 'CONVERT_TO_LINEAR'];
/** A shapefile's text is taken byte for byte and decoded here, since this build knows few code pages. */
const BYTES_AS_TEXT = 'ENCODING=ISO-8859-1';
const TABLE_COORDINATES = ['X_POSSIBLE_NAMES=x,lon*,*longitude,easting', 'Y_POSSIBLE_NAMES=y,lat*,*latitude,northing'];
const BACKSLASH = 0x5c;

export function readRecords(shown: string, { dataset, layer }: Source): RawLayer {
  if (layer === undefined) throw new InputError(`${shown}: this is a raster, but a vector layer is needed here.`);
  const raw = dumped(shown, dataset, layer);
  if (raw.records.length > 0 && !raw.geometries.some(Boolean))
    throw new InputError(`${shown}: this is a table without geometry. Export it from a GIS as a layer.`);
  return raw;
}

/** The records of a file that is one table. */
export function readTable(shown: string, dataset: string): readonly Attributes[] {
  return dumped(shown, dataset).records;
}

function dumped(shown: string, dataset: string, layer?: string): RawLayer {
  const isShapefile = /\.(shp|dbf|shx)$/i.test(dataset);
  const options = isShapefile ? [BYTES_AS_TEXT] : /\.csv$/i.test(dataset) ? TABLE_COORDINATES : [];
  return withDataset(open(dataset, 'vector', options), (vectors) => {
    const { layers } = describe('vector', vectors, [...BRIEF, '-mdd', 'SHAPEFILE']) as {
      layers: (LayerInfo & { name: string })[];
    };
    const [info] = layers.filter(({ name }) => name === (layer ?? name));
    const { fidColumnName: key, geometryFields } = info;
    const keyed = key !== undefined && key !== '';
    const dump = translate('vector', vectors, 'dump.sql', [
      ...DUMP,
      keyed ? '-preserve_fid' : '-unsetFid',
      ...(geometryFields.length > 0 ? LINEAR : []),
      info.name,
    ]);
    const fields = [...(keyed ? [{ name: key, type: 'Integer' }] : []), ...info.fields];
    const geometries: (Geometry | undefined)[] = [];
    const rows: (string | undefined)[][] = [];
    for (const cells of rowsOf(dump.get('dump.sql') ?? Buffer.alloc(0))) {
      const [geometry] = cells.splice(Number(keyed), geometryFields.length).map(unescaped);
      geometries.push(geometry ? readWkb(Buffer.from(geometry, 'hex')) : undefined);
      rows.push(cells.map(unescaped));
    }
    const names = fields.map(({ name }) => name);
    const recoded = isShapefile ? recoder(shown, info, [names, ...rows]) : (text: string): string => text;
    const columns = fields.map(({ name, type }) => ({
      name: recoded(name),
      isNumber: /^(Integer|Integer64|Real)$/.test(type),
    }));
    const recordOf = (row: (string | undefined)[]): Attributes =>
      Object.fromEntries(
        columns.map(({ name, isNumber }, at) => {
          const text = row[at];
          return [name, text === undefined ? null : isNumber ? Number(text) : recoded(text)];
        }),
      );
    // Some drivers give their system only in the plain account.
    const wkt =
      geometryFields.at(0)?.coordinateSystem?.wkt ??
      (layers.length > 1
        ? undefined
        : /^Layer SRS WKT:\n(\w+\[.*?\])\n(?! )/ms.exec(account('vector', vectors, [...BRIEF, '-al']))?.[1]);
    return { geometries, records: rows.map(recordOf), crs: crsOfFile(wkt) };
  });
}

/** Each record's cells: its key if it has one, its geometries, and its fields. A backslash protects the sign after it. */
function* rowsOf(dump: Buffer): Generator<string[]> {
  let copying = false;
  for (let start = 0, end = 0; (end = dump.indexOf('\n', end + 1)) >= 0;) {
    let slashes = 0;
    while (dump[end - slashes - 1] === BACKSLASH) slashes++;
    if (slashes % 2 === 1) continue;
    const line = dump.toString('utf8', start, end);
    start = end + 1;
    if (!copying) copying = line.endsWith(') FROM STDIN;');
    else if (line === '\\.') copying = false;
    else yield line.split(line.includes('\\\t') ? /(?<=(?:^|[^\\])(?:\\\\)*)\t/ : '\t');
  }
}

function unescaped(cell: string): string | undefined {
  return cell === '\\N' ? undefined : cell.replace(/\\(.)/gs, '$1');
}

/** By the code page in the .cpg, or else in the .dbf. Without one, text that is not UTF-8 is taken as Windows-1252. */
function recoder(shown: string, { metadata }: LayerInfo, rows: (string | undefined)[][]): (text: string) => string {
  const isPlain = (text = ''): boolean => !/[^\0-\x7f]/.test(text);
  const accented = Buffer.from(rows.flatMap((row) => row.filter((text) => !isPlain(text))).join('\n'), 'latin1');
  if (accented.length === 0) return (text) => text;
  const { CPG_VALUE: stated, ENCODING_FROM_LDID: marked = '' } = metadata.SHAPEFILE ?? {};
  // Programs leave the mark in the .dbf at its default whatever they write.
  const page = stated?.trim() || (isUtf8(accented) ? 'utf-8' : marked || '1252');
  const decoder = decoderFor(page);
  if (!decoder)
    throw new InputError(
      `${shown}: its text is in the code page ${page}, which is not read. Export it from a GIS in UTF-8.`,
    );
  return (text) => {
    const bytes = Buffer.from(text, 'latin1');
    return decoder.encoding === 'windows-1252' ? decode(bytes, 'windows-1252', 0, bytes.length) : decoder.decode(bytes);
  };
}
