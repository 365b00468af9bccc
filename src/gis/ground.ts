import type { Content } from '../formats/writing/write-files.js';
import { geoJsonFile } from './formats/geojson.js';
import { geoPackageFile } from './formats/geopackage.js';
import type { Column } from './formats/layer.js';
import { withRaster } from './formats/raster.js';
import { isRaster, readVector } from './formats/vector.js';
import { geoTiffFile } from './formats/write-geotiff.js';
import { forEachCoveredCell } from './geometry/coverage.js';
import { toGrid, type Grid } from './geometry/grid.js';
import { folded } from './geometry/longitudes.js';
import { boxAround, boxOf, centroidOf, transformed, typicalSize, type Shape } from './geometry/shape.js';
import { amongCells, amongPolygons, type Ground, type SoughtUnits } from './units/finding.js';

/** Polygons are drawn on cells of this share of their typical side, or on this many along the map if that is fewer. */
const CELLS_PER_SIDE = 8;
const MOST_CELLS_ALONG = 3000;
/** Points closer than this share of the map cannot be told apart on a page. */
const PAGE_RESOLUTION = 1 / 4000;

/** Finds each unit in a raster by its cell number or value, or among polygons by a field of ids. */
export async function readGround(
  path: string,
  units: SoughtUnits,
  idField: string | undefined,
  notices: string[],
): Promise<Ground> {
  return isRaster(path)
    ? withRaster(path, (raster) => amongCells(raster, units, idField, notices))
    : amongPolygons(await readVector(path), units, idField, notices);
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
export function mapFile(
  format: 'tif' | 'geojson' | 'gpkg',
  ground: Ground,
  ids: Float64Array,
  columns: readonly Column[],
): Content {
  const { shapes, crs } = ground;
  const fields = [{ name: 'id', whole: true, values: ids }, ...columns];
  // GeoJSON's standard wants longitudes within 180, and a shape that crosses the meridian cut in two.
  if (format === 'geojson') return geoJsonFile(crs?.inDegrees ? shapes.map(folded) : shapes, fields, crs);
  if (format === 'gpkg') return [geoPackageFile(shapes, fields, crs)];
  const { grid, owners } = cellsOf(ground);
  const bands = columns.map((column) => ({
    ...column,
    // Made when it is written, so that only one band at a time is in memory.
    get values(): Float32Array {
      return Float32Array.from(owners, (unit) => column.values[unit] ?? NaN);
    },
  }));
  return [geoTiffFile(grid, bands, crs)];
}

/** By cell: the unit that covers most of it, or -1 if all together cover less than half. */
function cellsOf({ shapes, raster }: Ground): { grid: Grid; owners: Int32Array } {
  if (raster) return { grid: raster.grid, owners: raster.owners() };
  const grid = gridOver(shapes);
  const owners = new Int32Array(grid.width * grid.height).fill(-1);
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
