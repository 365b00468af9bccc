import { deflateSync } from 'node:zlib';
import type { Content } from '../../formats/writing/write-files.js';
import { wktOf, type Crs, type GeoKeyTags } from '../crs.js';
import type { Grid } from '../geometry/grid.js';
import type { Column } from './layer.js';

const STRIP_VALUES = 1 << 16;
const RASTER_TYPE_KEY = 1025;

type TagValue = string | Uint16Array | Uint32Array | Float64Array;

/**
 * A GeoTIFF with a named band of 32-bit numbers for each column, in which NaN is no data. The geotiff package's own
 * writer cannot compress, and has no room for a coordinate system without an EPSG code.
 */
export function* geoTiffFile(grid: Grid, columns: readonly Column[], crs: Crs | undefined): Content {
  const { width, height, origin, across, down } = grid;
  const rows = Math.ceil(STRIP_VALUES / width);
  const strips = columns.flatMap(({ values }) => {
    const band = Float32Array.from(values);
    return Array.from({ length: Math.ceil(height / rows) }, (_, strip) =>
      deflateSync(band.subarray(strip * rows * width, (strip + 1) * rows * width)),
    );
  });
  let end = 8;
  const offsets = Uint32Array.from(strips, ({ length }) => (end += length) - length);
  const eachBand = (value: number, count = columns.length): Uint16Array => new Uint16Array(count).fill(value);
  const upright = across[1] === 0 && down[0] === 0 && down[1] < 0;
  const keys = crs && geoKeysOf(crs);
  const tags: [number, TagValue | false | undefined][] = [
    [256, Uint32Array.of(width)],
    [257, Uint32Array.of(height)],
    [258, eachBand(32)], // Bits per sample
    [259, Uint16Array.of(8)], // Deflate
    [262, Uint16Array.of(1)], // Grey
    [273, offsets],
    [277, Uint16Array.of(columns.length)],
    [278, Uint32Array.of(rows)],
    [279, Uint32Array.from(strips, ({ length }) => length)],
    [284, Uint16Array.of(2)], // One band after another
    [338, eachBand(0, columns.length - 1)], // Further bands are not colours
    [339, eachBand(3)], // Floating point
    [33550, upright && Float64Array.of(across[0], -down[1], 0)],
    [33922, upright && Float64Array.of(0, 0, 0, ...origin, 0)],
    [
      34264,
      !upright &&
        Float64Array.of(across[0], down[0], 0, origin[0], across[1], down[1], 0, origin[1], 0, 0, 0, 0, 0, 0, 0, 1),
    ],
    [34735, keys && Uint16Array.from(keys.directory)],
    [34736, keys && Float64Array.from(keys.doubles)],
    [34737, keys?.text.replace(/\0$/, '')],
    [42112, `<GDALMetadata>${columns.flatMap(bandMetadata).join('')}</GDALMetadata>`],
    [42113, 'nan'],
  ];
  const start = end + (end % 2);
  const header = Buffer.from('II*\0\0\0\0\0');
  header.writeUInt32LE(start, 4);
  yield* [header, ...strips, Buffer.alloc(start - end)];
  yield* directory(
    tags.flatMap(([code, value]) => (value && value.length > 0 ? { code, value } : [])),
    start,
  );
}

/** A band's name, and an item such as `zone_3` for each of its labels. */
function bandMetadata({ name, labels }: Column, band: number): string[] {
  const escaped = (text: string): string =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return [
    `<Item name="DESCRIPTION" sample="${band}" role="description">${name}</Item>`,
    // GDAL unescapes an item twice.
    ...[...(labels ?? [])].map(
      ([value, label]) => `<Item name="${name}_${value}" sample="${band}">${escaped(escaped(label))}</Item>`,
    ),
  ];
}

/** The list of tags, followed by the values that do not fit in it. */
function directory(tags: readonly { code: number; value: TagValue }[], start: number): Buffer[] {
  const list = Buffer.alloc(2 + 12 * tags.length + 4);
  const parts = [list];
  let end = start + list.length;
  list.writeUInt16LE(tags.length);
  tags.forEach(({ code, value }, at) => {
    const bytes = typeof value === 'string' ? Buffer.from(`${value}\0`) : Buffer.from(value.buffer);
    const type =
      typeof value === 'string' ? 2 : value instanceof Uint16Array ? 3 : value instanceof Uint32Array ? 4 : 12;
    list.writeUInt16LE(code, 2 + 12 * at);
    list.writeUInt16LE(type, 4 + 12 * at);
    list.writeUInt32LE(typeof value === 'string' ? bytes.length : value.length, 6 + 12 * at);
    if (bytes.length <= 4) return void bytes.copy(list, 10 + 12 * at);
    list.writeUInt32LE(end, 10 + 12 * at);
    parts.push(Buffer.concat([bytes], bytes.length + (bytes.length % 2)));
    end += bytes.length + (bytes.length % 2);
  });
  return parts;
}

/** The source's own keys, or an EPSG code, or else WKT in the citation where GDAL and ArcGIS look for it. */
function geoKeysOf(crs: Crs): GeoKeyTags {
  const { tags, epsg, inDegrees } = crs;
  // Our origin is always a corner, whatever the source's was.
  if (tags)
    return {
      ...tags,
      directory: tags.directory.map((value, at, all) => (at % 4 === 3 && all[at - 3] === RASTER_TYPE_KEY ? 1 : value)),
    };
  const text = epsg ? '' : `ESRI PE String = ${wktOf(crs)}|`;
  const system = epsg ? [inDegrees ? 2048 : 3072, 0, 1, epsg] : [3073, 34737, Buffer.byteLength(text), 0];
  return {
    directory: [1, 1, 0, 3, 1024, 0, 1, epsg ? (inDegrees ? 2 : 1) : 32767, RASTER_TYPE_KEY, 0, 1, 1, ...system],
    doubles: [],
    text,
  };
}
