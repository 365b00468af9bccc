import { fromFile, type GeoTIFF, type GeoTIFFImage } from 'geotiff';
import { readFileSync } from 'node:fs';
import { InputError } from '../../base/input-error.js';
import { isFile } from '../../base/paths.js';
import { crsFromKeys, type Crs, type Placed } from '../crs.js';
import type { Grid } from '../geometry/grid.js';
import type { Box } from '../geometry/shape.js';
import { reading } from './vector.js';

/** About this many values are held at a time. */
const WINDOW_VALUES = 1 << 22;
const PIXEL_IS_POINT = 2;
const MASK_IMAGE = 4;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export interface Band {
  /** Empty if it has none. */
  readonly name: string;
  readonly scale: number;
  readonly offset: number;
  /** True if its cells are stored as whole numbers. */
  readonly whole: boolean;
  /** If the file marks it as categorical, by a colour table or a table of classes: the names that it gives to codes. */
  readonly classes?: ReadonlyMap<number, string>;
}

/** A window of some bands. Cells without data are NaN. */
export interface Piece {
  readonly window: Box;
  readonly firstBand: number;
  readonly bands: readonly Float64Array[];
}

export interface Raster extends Placed {
  readonly grid: Grid;
  readonly bands: readonly Band[];
  /** True if a band is marked as transparency. */
  readonly hasAlpha: boolean;
  /** Every window that `wants` accepts, in whole blocks of the file. */
  pieces(wants?: (window: Box) => boolean): AsyncGenerator<Piece>;
}

export function withRaster<Result>(path: string, use: (raster: Raster) => Promise<Result>): Promise<Result> {
  return reading(path, async () => {
    const file = await fromFile(path);
    try {
      const image = await file.getImage();
      await refuseMask(file, path);
      alignSamples(image);
      const noData = noDataOf(image, path);
      const bands = await bandsOf(image);
      return await use({
        shown: path,
        crs: crsOf(image),
        grid: gridOf(image, path),
        bands,
        hasAlpha: Array.from(image.fileDirectory.getValue('ExtraSamples') ?? []).some(Boolean),
        pieces: (wants) => piecesOf(image, bands, noData, wants),
      });
    } finally {
      await file.close();
    }
  });
}

async function refuseMask(file: GeoTIFF, path: string): Promise<void> {
  let masked = isFile(`${path}.msk`);
  for (let at = (await file.getImageCount()) - 1; at > 0; at--)
    masked ||= (Number((await file.getImage(at)).fileDirectory.getValue('NewSubfileType')) & MASK_IMAGE) !== 0;
  if (masked)
    throw new InputError(
      `${path}: a mask marks its cells without data, and masks are not read. Give those cells a no-data value, as gdalwarp -dstnodata does.`,
    );
}

/** As in GDAL, a value in the file beside the raster comes first. */
function noDataOf(image: GeoTIFFImage, path: string): number {
  const beside = isFile(`${path}.aux.xml`) ? readFileSync(`${path}.aux.xml`, 'utf8') : '';
  const written = /<NoDataValue[^>]*>([^<]*)</.exec(beside)?.[1];
  const noData = written === undefined ? image.getGDALNoData() : Number(written);
  // The library fills the blocks that a sparse file leaves out with this, but would put 0 for NaN.
  image.getGDALNoData = () => (Number.isNaN(noData) ? Infinity : noData);
  return noData ?? NaN;
}

/** The library unpacks samples such as 2-bit ones into whole bytes, but then looks for each band by its place in bits. */
function alignSamples(image: GeoTIFFImage): void {
  if (image.planarConfiguration !== 1 || image.getBitsPerSample() % 8 === 0) return;
  if (image.getBitsPerSample() > 16) throw new Error(`its cells have ${image.getBitsPerSample()} bits`);
  const readerFor = image.getReaderForSample.bind(image);
  const [pixelBytes, sampleBytes] = [image.getBytesPerPixel(), image.getSampleByteSize(0)];
  image.getReaderForSample = (sample) => {
    const read = readerFor(sample);
    return function (offset, littleEndian) {
      return read.call(this, offset - (offset % pixelBytes) + sample * sampleBytes, littleEndian);
    };
  };
}

/** From GDAL's own tag, of which the library's parser loses items. */
async function bandsOf(image: GeoTIFFImage): Promise<Band[]> {
  const items = new Map<string, string>();
  const metadata = String((await image.fileDirectory.loadValue('GDAL_METADATA')) ?? '');
  for (const [, band, role, text] of metadata.matchAll(/<Item [^>]*sample="(\d+)" role="(\w+)"[^>]*>([^<]*)</g))
    items.set(`${role} ${band}`, text);
  // GDAL escapes the text twice.
  const unescaped = (text: string): string =>
    text.replace(/&(amp|lt|gt|quot|apos);/g, (_, entity: string) => ENTITIES[entity]);
  return Array.from({ length: image.getSamplesPerPixel() }, (_, band) => ({
    name: unescaped(unescaped(items.get(`description ${band}`) ?? '')),
    whole: image.getSampleFormat(band) !== 3,
    scale: Number(items.get(`scale ${band}`) ?? 1),
    offset: Number(items.get(`offset ${band}`) ?? 0),
  }));
}

function crsOf(image: GeoTIFFImage): Crs | undefined {
  const keys = image.getGeoKeys();
  if (!keys || Object.keys(keys).every((key) => key === 'GTRasterTypeGeoKey')) return undefined;
  const { fileDirectory: tags } = image;
  return crsFromKeys(keys, {
    directory: Array.from(tags.getValue('GeoKeyDirectory') ?? []),
    doubles: Array.from(tags.getValue('GeoDoubleParams') ?? []),
    text: tags.getValue('GeoAsciiParams') ?? '',
  });
}

function gridOf(image: GeoTIFFImage, path: string): Grid {
  const { fileDirectory: tags } = image;
  const [matrix, scale, tie] = [
    tags.getValue('ModelTransformation'),
    tags.getValue('ModelPixelScale'),
    tags.getValue('ModelTiepoint'),
  ];
  const [a, b, c, d, e, f] = matrix
    ? [0, 1, 3, 4, 5, 7].map((at) => matrix[at])
    : scale && tie
      ? [scale[0], 0, tie[3] - tie[0] * scale[0], 0, -scale[1], tie[4] + tie[1] * scale[1]]
      : [];
  if (a === undefined)
    throw new InputError(`${path}: this TIFF does not say where it lies. Export it from a GIS as a GeoTIFF.`);
  const shift = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  return {
    width: image.getWidth(),
    height: image.getHeight(),
    origin: [c - shift * (a + b), f - shift * (d + e)],
    across: [a, d],
    down: [b, e],
  };
}

async function* piecesOf(
  image: GeoTIFFImage,
  bands: readonly Band[],
  noData: number,
  wants?: (window: Box) => boolean,
): AsyncGenerator<Piece> {
  const [width, height, blockWidth, blockHeight] = [
    image.getWidth(),
    image.getHeight(),
    image.getTileWidth(),
    image.getTileHeight(),
  ];
  const fitting = (each: number): number => Math.max(1, Math.floor(WINDOW_VALUES / each));
  // Bands that share their blocks are read together, or each block would be unpacked again for each band.
  const together =
    image.planarConfiguration === 1 ? bands.length : Math.min(bands.length, fitting(blockWidth * blockHeight));
  const columns = Math.min(width, blockWidth * fitting(blockWidth * blockHeight * together));
  const rows = blockHeight * fitting(columns * blockHeight * together);
  for (let top = 0; top < height; top += rows) {
    for (let left = 0; left < width; left += columns) {
      const window: Box = [left, top, Math.min(width, left + columns), Math.min(height, top + rows)];
      for (let firstBand = 0; firstBand < bands.length && (wants?.(window) ?? true); firstBand += together) {
        const samples = [...bands.keys()].slice(firstBand, firstBand + together);
        const stored = await image.readRasters({ window, samples });
        yield { window, firstBand, bands: samples.map((band, at) => valuesOf(stored[at], bands[band], noData)) };
      }
    }
  }
}

function valuesOf(stored: ArrayLike<number>, { scale, offset }: Band, noData: number): Float64Array {
  const missing = stored instanceof Float32Array ? Math.fround(noData) : noData;
  const values = new Float64Array(stored.length);
  for (let at = 0; at < values.length; at++)
    values[at] = stored[at] === missing || !Number.isFinite(stored[at]) ? NaN : stored[at] * scale + offset;
  return values;
}
