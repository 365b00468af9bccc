import Flatbush from 'flatbush';
import type { Placed } from '../crs.js';
import type { Raster } from '../formats/raster.js';
import { forEachCoveredCell } from '../geometry/coverage.js';
import { outlineOf, toGrid } from '../geometry/grid.js';
import { coveredShares } from '../geometry/overlap.js';
import { areaOf, boxOf, transformed, type Shape } from '../geometry/shape.js';
import { turned, turnsOf, unitsIn } from './placing.js';
import type { UnitLayer } from './units.js';

/**
 * Adds up Σ share of a cell covered × `valueOf` the cell, and the shares alone, for each unit and band, where there is data.
 * A unit that spans windows is reported once for each. Gives the size of each unit in cells.
 */
export async function overlayRaster(
  raster: Raster,
  units: UnitLayer,
  notices: string[],
  report: (unit: number, band: number, sum: number, covered: number) => void,
  valueOf: (value: number, band: number) => number = (value) => value,
): Promise<Float64Array> {
  const place = toGrid(raster.grid);
  const placed = unitsIn(raster, units, notices);
  const shapes = turnsOf(raster, placed, [outlineOf(raster.grid)]).flatMap((turn) =>
    placed.map((shape) => transformed(turned(shape, turn), place)),
  );
  const index = new Flatbush(shapes.length);
  for (const shape of shapes) index.add(...boxOf(shape));
  index.finish();
  let overlaps = false;
  for await (const { window, firstBand, bands } of raster.pieces((box) => index.search(...box).length > 0)) {
    const [sums, covered] = [new Float64Array(bands.length), new Float64Array(bands.length)];
    for (const unit of index.search(...window)) {
      sums.fill(0);
      covered.fill(0);
      forEachCoveredCell(shapes[unit], window, (column, row, share) => {
        const at = (row - window[1]) * (window[2] - window[0]) + column - window[0];
        overlaps = true;
        for (let band = 0; band < bands.length; band++) {
          if (Number.isNaN(bands[band][at])) continue;
          sums[band] += share * valueOf(bands[band][at], firstBand + band);
          covered[band] += share;
        }
      });
      for (let band = 0; band < bands.length; band++)
        if (covered[band] > 0) report(unit % placed.length, firstBand + band, sums[band], covered[band]);
    }
  }
  if (!overlaps) notices.push(`${raster.shown} covers no unit. Check that its coordinate system is the right one.`);
  return Float64Array.from(shapes.slice(0, placed.length), areaOf);
}

/** By unit: the share that some of a layer's polygons cover. The units are already in the layer's coordinates. */
export function sharesIn(layer: Placed, placed: readonly Shape[], shapes: readonly Shape[]): Float64Array {
  const copies = turnsOf(layer, shapes, placed).flatMap((turn) => shapes.map((shape) => turned(shape, turn)));
  return coveredShares(placed, copies);
}
