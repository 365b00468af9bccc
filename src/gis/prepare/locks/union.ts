import Flatbush from 'flatbush';
import type { Placed } from '../../crs.js';
import type { VectorLayer } from '../../formats/layer.js';
import { withRaster } from '../../formats/raster.js';
import { cutTo } from '../../geometry/clipping.js';
import { fromGrid } from '../../geometry/grid.js';
import { inDegrees } from '../../geometry/longitudes.js';
import { boxOf, transformed, type Box, type Ring, type Shape } from '../../geometry/shape.js';
import { reprojection } from '../../reprojection.js';
import { overlayRaster, placedIn, sharesIn, sumsOf, type Job } from '../overlay.js';
import { turned, turnsOf } from '../placing.js';
import type { UnitLayer } from '../units.js';

/** An edge that is carried into another system is first divided into about this many pieces across a unit. */
const PIECES = 16;

/** The ground that one layer marks. */
export interface Area {
  /** By unit: the share that it covers. */
  readonly shares: Float64Array;
  /** For each of these units: its rings in and around the unit, in the units' coordinates. */
  partsIn(chosen: readonly number[]): Promise<Shape[]>;
}

/** For each chosen unit: the share that the areas cover between them. Where they overlap, they count once. */
export async function unitedShares(areas: readonly Area[], chosen: readonly number[], job: Job): Promise<number[]> {
  const parts = new Map(chosen.map((unit): [number, Shape[]] => [unit, []]));
  for (const area of areas) {
    const met = chosen.filter((unit) => area.shares[unit] > 0);
    if (met.length > 0) (await area.partsIn(met)).forEach((part, at) => parts.get(met[at])?.push(part));
  }
  return [...parts].map(([unit, shapes]) => sharesIn(job.units, [job.units.shapes[unit]], shapes)[0]);
}

export function areaOfPolygons(layer: VectorLayer, job: Job): Area {
  const placed = placedIn(layer, job);
  return {
    shares: sharesIn(layer, placed, layer.shapes),
    async partsIn(chosen) {
      const rings = turnsOf(layer, layer.shapes, placed).flatMap((turn) =>
        layer.shapes.flatMap((shape) => turned(shape, turn)),
      );
      const index = new Flatbush(rings.length);
      for (const ring of rings) index.add(...boxOf([ring]));
      index.finish();
      const carry = carrier(layer, job.units);
      return chosen.map((unit) => {
        // The layer is cut first, since it may reach where the units' system does not.
        const [west, south, east, north] = boxOf(placed[unit]);
        const [across, up] = [(east - west) / PIECES, (north - south) / PIECES];
        const box: Box = [west - across, south - up, east + across, north + up];
        const near = index.search(...box).map((ring) => rings[ring]);
        return carry(cutTo(near, box));
      });
    },
  };
}

/** The cells that have a value other than 0. */
export async function areaOfCells(path: string, job: Job): Promise<Area> {
  const isMarked = (value: number): boolean => Math.abs(value) > 0;
  const { sums, sizes } = await sumsOf(path, job, (value) => Number(isMarked(value)));
  return {
    shares: sums.map((sum, unit) => sum / sizes[unit]),
    partsIn: (chosen) =>
      withRaster(path, async (raster) => {
        /** By unit: a rectangle for each run of marked cells in a row. */
        const runs = new Map(chosen.map((unit): [number, Ring[]] => [unit, []]));
        await overlayRaster(raster, job, (_, values, { window: [left, top, right], units, starts, cells }) =>
          units.forEach((unit, line) => {
            const rings = runs.get(unit);
            for (let at = starts[line]; rings && at < starts[line + 1]; at++) {
              if (!isMarked(values[cells[at]])) continue;
              const [x, y] = [left + (cells[at] % (right - left)), top + Math.floor(cells[at] / (right - left))];
              const last = rings.at(-1);
              if (last?.[2] === x && last[3] === y) last[2] = last[4] = x + 1;
              else rings.push(Float64Array.of(x, y, x + 1, y, x + 1, y + 1, x, y + 1));
            }
          }),
        );
        const carry = carrier(raster, job.units);
        return [...runs.values()].map((rings) => carry(transformed(rings, fromGrid(raster.grid))));
      }),
  };
}

/** Carries rings that lie around a unit from a layer's coordinates into those of the units. */
function carrier(layer: Placed, units: UnitLayer): (rings: Shape) => Shape {
  const back = reprojection(layer, units, []);
  if (!back) return (rings) => rings;
  return (rings) => {
    const [west, south, east, north] = boxOf(rings);
    return (units.crs?.inDegrees ? inDegrees : transformed)(rings, back, Math.max(east - west, north - south) / PIECES);
  };
}
