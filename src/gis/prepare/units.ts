import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import type { Links } from '../../project/project.js';
import type { VectorLayer } from '../formats/layer.js';
import { withRaster, type Raster } from '../formats/raster.js';
import { isRaster, readVector } from '../formats/vector.js';
import { cellShape, outlineOf } from '../geometry/grid.js';
import { boxAround, boxOf } from '../geometry/shape.js';
import type { Tiling } from '../geometry/tiling.js';
import { measureFor } from '../measure.js';
import { linksOf, linksOfTiles } from '../units/links.js';
import { shapesOf } from '../units/meridian.js';
import { unitsOverArea } from '../units/study-area.js';
import type { UnitLayer } from '../units/unit-layer.js';
import { findField, ID_FIELDS, numbersIn } from './fields.js';
import { idsUpTo } from '../../project/blank.js';

export type { UnitLayer };

/** As a cost: each unit's own area, even if it has a field named `area`. */
export const MEASURED_AREA = 'its measured area';

/** Where the units come from. */
export interface UnitRecipe {
  readonly source: string;
  readonly id?: string;
  /** How many metres apart edges may run and still be shared. */
  readonly snap?: number;
  /** If the source is a study area: how to divide it, in square metres. */
  readonly tiling?: Tiling;
}

interface UnitFields {
  readonly id?: string;
  readonly cost?: string;
}

export async function readUnitLayer(
  { source: path, id, snap, tiling }: UnitRecipe,
  cost: string | undefined,
  notices: string[],
): Promise<UnitLayer & { readonly links: Links }> {
  if (tiling) {
    const made = await unitsOverArea(path, tiling, cost === MEASURED_AREA ? 'area' : cost, notices);
    return { ...made, links: linksOfTiles(made) };
  }
  const fields = { id, cost };
  if (isRaster(path) && (fields.id ?? fields.cost) !== undefined)
    throw new InputError(
      `${path}: a raster's ids are its cell numbers and its costs are its values. Leave out --id and --cost.`,
    );
  if (isRaster(path) && snap !== undefined)
    throw new InputError(`${path}: a raster's cells meet exactly, so --snap has no effect. Leave it out.`);
  const units = isRaster(path)
    ? await withRaster(path, (raster) => fromRaster(raster, notices))
    : fromPolygons(await readVector(path, notices), fields, notices);
  if (units.ids.length === 0)
    throw new InputError(`${path}: no unit has a cost. Check the file, and its value for no data.`);
  const negative = units.costs.find((cost) => cost < 0);
  if (negative !== undefined)
    notices.push(
      `${path}: some costs are negative, such as ${negative}. If that stands for no data, declare it in a GIS.`,
    );
  if (units.ids.some((id) => Math.abs(id) >= 2 ** 31))
    notices.push(`${path}: some ids exceed 2147483647, which Marxan itself cannot read.`);
  return { ...units, links: linksOf(units, snap, notices) };
}

async function fromRaster(raster: Raster, notices: string[]): Promise<UnitLayer> {
  const { shown, crs, grid } = raster;
  if (raster.bands.length > 1)
    throw new InputError(
      `${shown}: the raster has ${raster.bands.length} bands, but the costs must be one. Export that band alone.`,
    );
  const cells: [number, number][] = [];
  for await (const {
    window: [left, top, right],
    bands: [values],
  } of raster.pieces()) {
    values.forEach(
      (cost, at) =>
        Number.isNaN(cost) ||
        cells.push([(top + Math.floor(at / (right - left))) * grid.width + left + (at % (right - left)), cost]),
    );
  }
  cells.sort(([a], [b]) => a - b);
  return {
    shown,
    crs,
    grid,
    ids: Float64Array.from(cells, ([cell]) => cell + 1),
    costs: Float64Array.from(cells, ([, cost]) => cost),
    shapes: cells.map(([cell]) => cellShape(grid, cell)),
    records: [],
    measure: measureFor(raster, boxOf(outlineOf(grid)), notices),
  };
}

function fromPolygons(layer: VectorLayer, fields: UnitFields, notices: string[]): UnitLayer {
  const { shown, crs, records } = layer;
  const shapes = shapesOf(layer, notices);
  const empty = shapes.findIndex((shape) => shape.length === 0);
  if (empty >= 0 || shapes.length === 0)
    throw new InputError(`${shown}: record ${Math.max(0, empty) + 1} has no polygon. Give it one, or remove it.`);
  const measure = measureFor(layer, boxAround(shapes.map(boxOf)), notices);
  const idField = fields.id ?? ID_FIELDS.find((name) => findField(layer, name));
  if (fields.id === undefined)
    notices.push(
      `No --id is given, so ${idField ? `ids come from the field ${findField(layer, idField)}` : 'units are numbered from 1 in the order of the file'}.`,
    );
  const ids = idField ? numbersIn(layer, idField) : idsUpTo(shapes.length);
  checkIds(shown, ids);

  const costField = fields.cost ?? (findField(layer, 'cost') ? 'cost' : 'area');
  const byArea =
    costField === MEASURED_AREA ||
    (costField === 'area' && (fields.cost === undefined || !findField(layer, costField)));
  if (fields.cost === undefined)
    notices.push(
      `No --cost is given, so ${byArea ? "each unit's cost is its area in square metres" : 'costs come from the field cost'}.`,
    );
  const costs = byArea ? Float64Array.from(shapes, measure.areaOf) : numbersIn(layer, costField);
  const kept = [...ids.keys()].filter((at) => Number.isFinite(costs[at])).sort((a, b) => ids[a] - ids[b]);
  if (kept.length < ids.length)
    notices.push(`${shown}: left out ${counted(ids.length - kept.length, 'polygon')} without a cost.`);
  return {
    shown,
    crs,
    ids: Float64Array.from(kept, (at) => ids[at]),
    costs: Float64Array.from(kept, (at) => costs[at]),
    shapes: kept.map((at) => shapes[at]),
    records: kept.map((at) => records[at]),
    measure,
  };
}

function checkIds(shown: string, ids: Float64Array): void {
  const firsts = new Map<number, number>();
  ids.forEach((id, at) => {
    const first = firsts.get(id);
    if (!Number.isSafeInteger(id) || first !== undefined) {
      const fault = first === undefined ? 'is not a whole number' : `is that of record ${first + 1} too`;
      throw new InputError(
        `${shown}: the id ${Number.isNaN(id) ? '' : `${id} `}of record ${at + 1} ${fault}. Choose another --id, or merge the polygons of each unit.`,
      );
    }
    firsts.set(id, at);
  });
}
