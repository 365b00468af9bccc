import { figure, quantity } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';
import { idsUpTo } from '../../project/blank.js';
import { isRaster, readVector } from '../formats/vector.js';
import { cutTo, SLIVER } from '../geometry/clipping.js';
import { areaOf, boxOf, rectangle, type Shape } from '../geometry/shape.js';
import { tilesOver, type Tiling } from '../geometry/tiling.js';
import { measureFor } from '../measure.js';
import { equalAreaPlane } from './equal-area.js';
import { shapesOf } from './meridian.js';
import type { UnitLayer } from './unit-layer.js';

/** This many take over 3 GB to prepare, and more are nearly always a slip in the size. */
const MOST_UNITS = 1_000_000;
/** The remedy for a wrong size is one that gives about this many. */
const USUAL_UNITS = 10_000;

/** Divides the polygons of a layer, taken together, into units. The tiling's area is in square metres. */
export async function unitsOverArea(
  path: string,
  tiling: Tiling,
  cost: string | undefined,
  notices: string[],
): Promise<UnitLayer> {
  if (cost !== undefined && cost !== 'area')
    throw new InputError(
      `--cost is ${quote(cost)}, but units that are made from --area have no fields. Name a raster, or leave it out for their areas.`,
    );
  if (isRaster(path))
    throw new InputError(`${path}: --area takes polygons. To make a unit of each cell, give this raster as --units.`);
  const layer = await readVector(path, notices);
  const { shown } = layer;
  const polygons = shapesOf(layer, notices).filter((shape) => shape.length > 0);
  if (polygons.length === 0)
    throw new InputError(`${shown}: the layer has no polygon. Give --area the outline of the study area.`);
  // This refuses coordinates that cannot be in the system that the file names.
  measureFor(layer, boxOf(polygons.flat()), []);
  const { crs, outline, world } = equalAreaPlane(layer, polygons, notices);
  const box = boxOf(outline);
  const measure = measureFor({ shown, crs }, box, notices);

  const size = measure.areaOf(outline);
  const refusal = (count: string): InputError =>
    new InputError(
      `${shown}: the area is ${areaInWords(size)}, so units of ${areaInWords(tiling.area)} would be ${count}. For about ${figure(USUAL_UNITS)}, give --unit-area ${areaInWords(size / USUAL_UNITS, 1).replace(/[ ,]/g, '')}.`,
    );
  if (tiling.area > measure.areaOf(rectangle(box))) throw refusal('larger than all of it');
  const area = tiling.area / measure.areaOf(rectangle([0, 0, 1, 1]));
  const tiles = tilesOver(outline, { ...tiling, area }, MOST_UNITS);
  if (!tiles) throw refusal(`more than the limit of ${figure(MOST_UNITS)}`);
  const shapes: Shape[] = world
    ? tiles.map((tile) => cutTo(tile, world)).filter((tile) => areaOf(tile) > SLIVER * area)
    : tiles;
  if (shapes.length === 0) throw refusal('far larger than its parts');

  notices.push(
    `Made ${quantity(shapes.length, tiling.kind.slice(0, -1))} of ${areaInWords(tiling.area)}, ${tiling.clip ? 'clipped to' : 'whole, over'} the ${areaInWords(size)} of ${shown}.`,
  );
  if (cost === undefined) notices.push("No --cost is given, so each unit's cost is its area in square metres.");
  // Whole units cost the very same, without the noise of their coordinates.
  const costs = Float64Array.from(shapes, measure.areaOf).map((own) =>
    Math.abs(own / tiling.area - 1) < SLIVER ? tiling.area : own,
  );
  return { shown, crs, ids: idsUpTo(shapes.length), costs, shapes, records: [], measure };
}

function areaInWords(squareMetres: number, digits = 4): string {
  const [size, unit] = squareMetres >= 1e6 ? [1e6, 'km2'] : squareMetres >= 1e4 ? [1e4, 'ha'] : [1, 'm2'];
  return `${figure(Number((squareMetres / size).toPrecision(digits)))} ${unit}`;
}
