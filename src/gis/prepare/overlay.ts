import Flatbush from 'flatbush';
import { InputError } from '../../base/input-error.js';
import type { Placed } from '../crs.js';
import { withRaster, type Raster } from '../formats/raster.js';
import { coverOf, type Cover } from '../geometry/coverage.js';
import { outlineOf, toGrid } from '../geometry/grid.js';
import { coveredShares } from '../geometry/overlap.js';
import { areaOf, boxOf, transformed, type Box, type Shape } from '../geometry/shape.js';
import { turned, turnsOf, unitsIn } from './placing.js';
import type { UnitLayer } from './units.js';

/** Is told which layer is being read, and what share of it is done. */
export type Progress = (layer: string, share: number) => void;

/** The units over which layers are laid, and where to tell of it. */
export interface Job {
  readonly units: UnitLayer;
  readonly notices: string[];
  readonly onProgress: Progress;
}

/** The units in a raster's columns and rows, once for each way of counting longitudes that meets it. */
interface Footprint {
  readonly shapes: readonly Shape[];
  readonly index: Flatbush;
  /** By unit, in cells. */
  readonly sizes: Float64Array;
  /** By window. */
  readonly covers: Map<string, Cover>;
  keptCells: number;
}

/** Covers are kept for the next raster on the same grid up to this many cells, which take 12 bytes each. */
const KEPT_CELLS = 2e7;

/** Keeps the last result for some units, since layers often come in runs with one system and one grid. */
function remembering<Result>(): (units: UnitLayer, key: unknown, make: () => Result) => Result {
  const last = new WeakMap<UnitLayer, { text: string; result: Result }>();
  return (units, key, make) => {
    const [text, kept] = [JSON.stringify([key]), last.get(units)];
    if (kept?.text === text) return kept.result;
    last.delete(units);
    const result = make();
    last.set(units, { text, result });
    return result;
  };
}

const lastPlacing = remembering<readonly Shape[]>();
const lastFootprint = remembering<Footprint>();

/** The units in a layer's coordinates. */
export function placedIn(layer: Placed, { units, notices, onProgress }: Job): readonly Shape[] {
  onProgress(layer.shown, 0);
  return lastPlacing(units, layer.crs, () => unitsIn(layer, units, notices));
}

function footprintOn(raster: Raster, job: Job): Footprint {
  return lastFootprint(job.units, [raster.crs, raster.grid], () => {
    const place = toGrid(raster.grid);
    const placed = placedIn(raster, job);
    const shapes = turnsOf(raster, placed, [outlineOf(raster.grid)]).flatMap((turn) =>
      placed.map((shape) => transformed(turned(shape, turn), place)),
    );
    const index = new Flatbush(shapes.length);
    for (const shape of shapes) index.add(...boxOf(shape));
    index.finish();
    const sizes = Float64Array.from(shapes.slice(0, placed.length), areaOf);
    return { shapes, index, sizes, covers: new Map(), keptCells: 0 };
  });
}

function coverIn(footprint: Footprint, window: Box): Cover {
  const { shapes, index, sizes, covers } = footprint;
  const kept = covers.get(window.join());
  if (kept) return kept;
  const near = index.search(...window);
  const cover = coverOf(
    near.map((at) => shapes[at]),
    near.map((at) => at % sizes.length),
    window,
  );
  if ((footprint.keptCells += cover.cells.length) <= KEPT_CELLS) covers.set(window.join(), cover);
  return cover;
}

/**
 * Visits each band of each window that has units, with the cells that they cover. Cells without data are NaN.
 * A unit that spans windows is in the cover of each. Gives the size of each unit in cells.
 */
export async function overlayRaster(
  raster: Raster,
  job: Job,
  visit: (band: number, values: Float64Array, cover: Cover) => void,
): Promise<Float64Array> {
  const footprint = footprintOn(raster, job);
  const { index } = footprint;
  const cellsNearUnits = ([left, top, right, bottom]: Box): number =>
    Math.max(0, Math.min(right, index.maxX) - Math.max(left, index.minX)) *
    Math.max(0, Math.min(bottom, index.maxY) - Math.max(top, index.minY));
  const all = raster.bands.length * cellsNearUnits([0, 0, raster.grid.width, raster.grid.height]);
  let [done, overlaps] = [0, false];
  let cover: Cover | undefined;
  for await (const { window, firstBand, bands } of raster.pieces((box) => index.search(...box).length > 0)) {
    if (cover?.window.join() !== window.join()) cover = coverIn(footprint, window);
    for (const [at, values] of bands.entries()) visit(firstBand + at, values, cover);
    overlaps ||= cover.cells.length > 0;
    done += bands.length * cellsNearUnits(window);
    job.onProgress(raster.shown, done / all || 0);
  }
  if (!overlaps) job.notices.push(`${raster.shown} covers no unit. Check that its coordinate system is the right one.`);
  return footprint.sizes;
}

/**
 * By unit, for a raster of one band: Σ share of a cell covered × `valueOf` the cell, and the shares alone, where there
 * is data, and the unit's size in cells.
 */
export function sumsOf(
  path: string,
  job: Job,
  valueOf = (value: number): number => value,
): Promise<Record<'sums' | 'covered' | 'sizes', Float64Array>> {
  return withRaster(path, async (raster) => {
    if (raster.bands.length > 1)
      throw new InputError(
        `${path}: the raster has ${raster.bands.length} bands, but one is needed here. Export that band alone.`,
      );
    const [sums, covered] = [job.units.ids.map(() => 0), job.units.ids.map(() => 0)];
    const sizes = await overlayRaster(raster, job, (_, values, { units, starts, cells, shares }) =>
      units.forEach((unit, line) => {
        for (let at = starts[line]; at < starts[line + 1]; at++) {
          if (Number.isNaN(values[cells[at]])) continue;
          sums[unit] += shares[at] * valueOf(values[cells[at]]);
          covered[unit] += shares[at];
        }
      }),
    );
    return { sums, covered, sizes };
  });
}

/** By unit: the share that some of a layer's polygons cover. The units are already in the layer's coordinates. */
export function sharesIn(layer: Placed, placed: readonly Shape[], shapes: readonly Shape[]): Float64Array {
  const copies = turnsOf(layer, shapes, placed).flatMap((turn) => shapes.map((shape) => turned(shape, turn)));
  return coveredShares(placed, copies);
}
