import Flatbush from 'flatbush';
import { reprojection, type Placed } from '../crs.js';
import type { Raster } from '../formats/raster.js';
import { forEachCoveredCell } from '../geometry/coverage.js';
import { toGrid } from '../geometry/grid.js';
import { coveredShares } from '../geometry/overlap.js';
import { areaOf, boxOf, transformed, typicalSize, type Shape } from '../geometry/shape.js';
import type { UnitLayer } from './units.js';

/** The units in another layer's coordinates. They are moved, and not the layer, which may reach where their system does not. */
export function unitsIn(layer: Placed, units: UnitLayer, notices: string[]): readonly Shape[] {
  const transform = reprojection(units, layer, notices);
  const step = transform ? typicalSize(units.shapes) / 3 : 0;
  return transform ? units.shapes.map((shape) => transformed(shape, transform, step)) : units.shapes;
}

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
  const shapes = unitsIn(raster, units, notices).map((shape) => transformed(shape, place));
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
        if (covered[band] > 0) report(unit, firstBand + band, sums[band], covered[band]);
    }
  }
  if (!overlaps) notices.push(`${raster.shown} covers no unit. Check that its coordinate system is the right one.`);
  return Float64Array.from(shapes, areaOf);
}

/** By unit: the share that a layer's polygons cover. */
export function overlayPolygons(
  layer: Placed & { shapes: readonly Shape[] },
  units: UnitLayer,
  notices: string[],
): Float64Array {
  return coveredShares(unitsIn(layer, units, notices), layer.shapes);
}
