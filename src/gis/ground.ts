import { InputError } from '../base/input-error.js';
import type { Content } from '../formats/writing/write-files.js';
import type { Crs } from './crs.js';
import { geoJsonFile } from './formats/geojson.js';
import { geoPackageFile } from './formats/geopackage.js';
import type { Column } from './formats/layer.js';
import { withRaster } from './formats/raster.js';
import { isRaster, readVector } from './formats/vector.js';
import { geoTiffFile } from './formats/write-geotiff.js';
import { forEachCoveredCell } from './geometry/coverage.js';
import { cellShape, toGrid, type Grid } from './geometry/grid.js';
import { boxAround, boxOf, centroidOf, transformed, typicalSize, type Shape } from './geometry/shape.js';
import { findField, ID_FIELDS, numbersIn } from './prepare/fields.js';

/** Polygons are drawn on cells of this share of their typical side, or on this many along the map if that is fewer. */
const CELLS_PER_SIDE = 8;
const MOST_CELLS_ALONG = 3000;
/** Points closer than this share of the map cannot be told apart on a page. */
const PAGE_RESOLUTION = 1 / 4000;

/** Where a project's units lie, in the project's order. */
export interface Ground {
  readonly crs: Crs | undefined;
  readonly shapes: readonly Shape[];
  /** If the units are cells: their grid, and each one's place in it. */
  readonly raster?: { readonly grid: Grid; readonly cells: Float64Array };
}

/** Finds each unit in a raster by its cell number, or among polygons by a field of ids. */
export async function readGround(path: string, ids: Float64Array, idField: string | undefined): Promise<Ground> {
  if (isRaster(path)) {
    const { grid, crs } = await withRaster(path, (raster) => Promise.resolve(raster));
    const stray = ids.find((id) => id < 1 || id > grid.width * grid.height);
    if (stray !== undefined)
      throw new InputError(
        `${path}: the raster has no cell ${stray}. Unit ids must be its cell numbers, by rows from 1.`,
      );
    const cells = ids.map((id) => id - 1);
    return { crs, shapes: Array.from(cells, (cell) => cellShape(grid, cell)), raster: { grid, cells } };
  }
  const layer = await readVector(path);
  const fields = idField === undefined ? ID_FIELDS.filter((name) => findField(layer, name)) : [idField];
  let stray: number | undefined;
  for (const field of fields) {
    const byId = new Map<number, Shape>();
    numbersIn(layer, field).forEach((id, at) => byId.set(id, [...(byId.get(id) ?? []), ...layer.shapes[at]]));
    stray = ids.find((id) => !byId.get(id)?.length);
    if (stray === undefined) return { crs: layer.crs, shapes: Array.from(ids, (id) => byId.get(id) ?? []) };
  }
  const fault = stray === undefined ? 'no field of ids was found' : `no polygon has the ${fields.at(-1)} ${stray}`;
  throw new InputError(`${path}: ${fault}. Name the field that holds the units' ids with --id.`);
}

/** The units as a page draws them, with no more detail than it can show. */
export function drawnUnits({ shapes, crs }: Ground): {
  x: number[];
  y: number[];
  rings?: number[][][];
  inDegrees: boolean;
} {
  const [west, south, east, north] = boxAround(shapes.map(boxOf));
  const decimals = -Math.floor(Math.log10(PAGE_RESOLUTION * Math.max(east - west, north - south)));
  const rounded = (value: number): number =>
    Number((Math.round(value * 10 ** decimals) / 10 ** decimals).toPrecision(12));
  const simplified = (ring: Float64Array): number[] => {
    const points = Array.from(ring, rounded);
    return points.filter(
      (_, at) => at < 2 || points[at & ~1] !== points[(at & ~1) - 2] || points[at | 1] !== points[(at | 1) - 2],
    );
  };
  // Where every unit is a speck of a few pixels, squares look the same and draw far sooner.
  const speck = 20 * PAGE_RESOLUTION * Math.max(east - west, north - south);
  const specks = shapes.map(boxOf).every((box) => box[2] - box[0] < speck && box[3] - box[1] < speck);
  const centres = shapes.map(centroidOf);
  return {
    x: centres.map(([x]) => rounded(x)),
    y: centres.map(([, y]) => rounded(y)),
    ...(!specks && { rings: shapes.map((shape) => shape.map(simplified)) }),
    inDegrees: crs?.inDegrees ?? false,
  };
}

/** Columns by unit, as a file of this format. A raster has no column of ids. */
export async function mapFile(
  format: 'tif' | 'geojson' | 'gpkg',
  ground: Ground,
  ids: Float64Array,
  columns: readonly Column[],
): Promise<Content> {
  const { shapes, crs } = ground;
  const fields = [{ name: 'id', whole: true, values: ids }, ...columns];
  if (format === 'geojson') return geoJsonFile(shapes, fields, crs);
  if (format === 'gpkg') return [await geoPackageFile(shapes, fields, crs)];
  const { grid, owners } = cellsOf(ground);
  const bands = columns.map((column) => ({
    ...column,
    // Made when it is written, so that only one band at a time is in memory.
    get values(): Float32Array {
      return Float32Array.from(owners, (unit) => column.values[unit] ?? NaN);
    },
  }));
  return geoTiffFile(grid, bands, crs);
}

/** By cell: the unit that covers most of it, or -1 if all together cover less than half. */
function cellsOf({ shapes, raster }: Ground): { grid: Grid; owners: Int32Array } {
  const grid = raster?.grid ?? gridOver(shapes);
  const owners = new Int32Array(grid.width * grid.height).fill(-1);
  raster?.cells.forEach((cell, unit) => (owners[cell] = unit));
  if (raster) return { grid, owners };
  const [most, total] = [new Float32Array(owners.length), new Float32Array(owners.length)];
  shapes.forEach((shape, unit) =>
    forEachCoveredCell(transformed(shape, toGrid(grid)), [0, 0, grid.width, grid.height], (column, row, share) => {
      const cell = row * grid.width + column;
      total[cell] += share;
      if (share > most[cell]) [most[cell], owners[cell]] = [share, unit];
    }),
  );
  return { grid, owners: owners.map((unit, cell) => (total[cell] < 0.5 ? -1 : unit)) };
}

function gridOver(shapes: readonly Shape[]): Grid {
  const [west, south, east, north] = boxAround(shapes.map(boxOf));
  const side = Number(
    Math.max(typicalSize(shapes) / CELLS_PER_SIDE, Math.max(east - west, north - south) / MOST_CELLS_ALONG).toPrecision(
      3,
    ),
  );
  return {
    width: Math.ceil((east - west) / side),
    height: Math.ceil((north - south) / side),
    origin: [west, north],
    across: [side, 0],
    down: [0, -side],
  };
}
