import { InputError } from '../../base/input-error.js';
import { crsOfFile, wktOf, type Placed } from '../crs.js';
import { call, close, describe, open, slot, translate, withRoomFor, type Dataset } from '../gdal/calls.js';
import type { Grid } from '../geometry/grid.js';
import type { Box } from '../geometry/shape.js';
import { bandOf, valueTableOf, type Band, type BandInfo, type ClassTable } from './bands.js';
import { openPacked, type CellReader } from './packed-tiff.js';
import { reading, sourceOf } from './source.js';

export type { Band };

/** About this many values are held at a time. */
const WINDOW_VALUES = 1 << 22;

/** A window of some bands. Cells without data are NaN. The next piece overwrites its values. */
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

/** The parts of gdalinfo's account that are used here. */
interface RasterInfo {
  readonly size: readonly [number, number];
  readonly bands: readonly BandInfo[];
  readonly metadata?: { readonly IMAGE_STRUCTURE?: { readonly INTERLEAVE?: string } };
  readonly rat?: ClassTable;
}

export function withRaster<Result>(path: string, use: (raster: Raster) => Promise<Result>): Promise<Result> {
  return reading(path, async () => {
    const source = sourceOf(path);
    if (source.layer !== undefined)
      throw new InputError(`${path}: this is a vector layer, but a raster is needed here.`);
    const packed = await openPacked(path);
    let dataset = 0;
    try {
      dataset = open(source.dataset, 'raster');
      return await use(rasterOf(path, dataset, packed?.read));
    } finally {
      if (dataset) close(dataset);
      await packed?.close();
    }
  });
}

function rasterOf(shown: string, dataset: Dataset, unpack: CellReader | undefined): Raster {
  const info = describe('raster', dataset, ['-noct', '-nofl']) as RasterInfo;
  if (info.bands.some(({ type }) => type.startsWith('C')))
    throw new InputError(
      `${shown}: its cells are complex numbers. Export the part that you need as a raster of its own.`,
    );
  const bands = info.bands.map((band) =>
    bandOf(band, info.bands.length === 1 ? (info.rat ?? valueTableOf(shown)) : undefined),
  );
  const noData = bands.map((_, band) => noDataOf(dataset, band, info.bands[band].type));
  const readCells: CellReader =
    unpack ??
    ((window, wanted) =>
      cellsOf(
        dataset,
        window,
        wanted.map((band) => band + 1),
        info,
      ));
  const [{ mask }] = info.bands;
  const masked = mask?.flags.includes('PER_DATASET') && !mask.flags.includes('ALPHA');
  const reference = call('GDALGetSpatialRef', dataset);
  return {
    shown,
    crs: crsOfFile(reference ? wktOf(reference) : undefined),
    grid: gridOf(shown, dataset, info),
    bands,
    hasAlpha: info.bands.some(({ colorInterpretation }) => colorInterpretation === 'Alpha'),
    async *pieces(wants) {
      let room = new Float64Array(0);
      for (const [window, wanted] of windowsOf(info)) {
        if (wants && !wants(window)) continue;
        const stored = await readCells(window, wanted);
        const [seen] = masked ? cellsOf(dataset, window, ['mask'], info) : [];
        const size = stored[0].length;
        if (room.length < size * wanted.length) room = new Float64Array(size * wanted.length);
        const values = wanted.map((_, at) => room.subarray(at * size, (at + 1) * size));
        wanted.forEach((band, at) => convert(stored[at], values[at], bands[band], noData[band], seen));
        yield { window, firstBand: wanted[0], bands: values };
      }
    },
  };
}

/** The least and the greatest number that stand for no data. As in GDAL, a value that was written with too few digits fits. */
function noDataOf(dataset: Dataset, band: number, type: string): readonly [number, number] {
  const stated = slot();
  const value = call('GDALGetRasterNoDataValue', call('GDALGetRasterBand', dataset, band + 1), stated.bytes);
  if (stated.value() === 0) return [NaN, NaN];
  const slack = type.startsWith('Float') ? 2 ** -21 * Math.abs(value) : 0;
  return [value - slack, value + slack];
}

function gridOf(shown: string, dataset: Dataset, { size: [width, height] }: RasterInfo): Grid {
  const terms = new Float64Array(6);
  if (call('GDALGetGeoTransform', dataset, terms) !== 0)
    throw new InputError(`${shown}: this raster does not say where it lies. Export it from a GIS as a GeoTIFF.`);
  return { width, height, origin: [terms[0], terms[3]], across: [terms[1], terms[4]], down: [terms[2], terms[5]] };
}

/** Each window, with the bands to read together. */
function* windowsOf({ size: [width, height], bands, metadata }: RasterInfo): Generator<[Box, number[]]> {
  const [blockWidth, fullHeight] = bands[0].block;
  const fitting = (each: number): number => Math.max(1, Math.floor(WINDOW_VALUES / each));
  const blockHeight = Math.min(fullHeight, fitting(blockWidth));
  // Bands that share their blocks are read together, or each block would be unpacked again for each band.
  const shared = metadata?.IMAGE_STRUCTURE?.INTERLEAVE === 'PIXEL';
  const together = shared ? bands.length : Math.min(bands.length, fitting(blockWidth * blockHeight));
  const columns = Math.min(width, blockWidth * fitting(blockWidth * blockHeight * together));
  const rows = blockHeight * fitting(columns * blockHeight * together);
  for (let top = 0; top < height; top += rows)
    for (let left = 0; left < width; left += columns)
      for (let first = 0; first < bands.length; first += together)
        yield [
          [left, top, Math.min(width, left + columns), Math.min(height, top + rows)],
          [...bands.keys()].slice(first, first + together),
        ];
}

/** This build exports no function that reads cells, so they are translated to a file of bare numbers. */
function cellsOf(
  dataset: Dataset,
  window: Box,
  bands: readonly (number | 'mask')[],
  info: RasterInfo,
): ArrayLike<number>[] {
  const [left, top, right, bottom] = window;
  const [width, height] = [right - left, bottom - top];
  const single = info.bands.every(({ type }) => /^(Byte|Int8|U?Int16|Float32)$/.test(type));
  const flags = [
    ...['-of', 'ENVI', '-co', 'INTERLEAVE=BSQ', '-ot', single ? 'Float32' : 'Float64'],
    ...['-srcwin', left, top, width, height],
    ...bands.flatMap((band) => ['-b', band]),
  ];
  const Cells = single ? Float32Array : Float64Array;
  const size = width * height;
  const room = bands.length * size * Cells.BYTES_PER_ELEMENT;
  const files = withRoomFor('cells', room, () => translate('raster', dataset, 'cells', flags.map(String)));
  const bytes = files.get('cells') ?? Buffer.alloc(0);
  return bands.map((_, at) => new Cells(bytes.buffer as ArrayBuffer, at * size * Cells.BYTES_PER_ELEMENT, size));
}

function convert(
  stored: ArrayLike<number>,
  values: Float64Array,
  { scale, offset }: Band,
  [least, greatest]: readonly [number, number],
  seen?: ArrayLike<number>,
): void {
  for (let at = 0; at < values.length; at++) {
    const cell = stored[at];
    // As one expression, this makes V8 allocate a number for each cell.
    if ((cell >= least && cell <= greatest) || !Number.isFinite(cell)) values[at] = NaN;
    else values[at] = cell * scale + offset;
  }
  if (seen) for (let at = 0; at < values.length; at++) if (seen[at] === 0) values[at] = NaN;
}
