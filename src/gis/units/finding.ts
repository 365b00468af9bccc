// Finds a project's units in a layer by their ids, for a map.
import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';
import { parseNumber } from '../../base/numbers.js';
import type { Units } from '../../project/project.js';
import type { Crs } from '../crs.js';
import type { VectorLayer } from '../formats/layer.js';
import type { Raster } from '../formats/raster.js';
import { dissolved } from '../geometry/clipping.js';
import { cellShape, fromGrid, type Grid } from '../geometry/grid.js';
import { joined } from '../geometry/longitudes.js';
import { boxOf, rectangle, transformed, type Shape } from '../geometry/shape.js';
import { fieldsOf, findField, ID_FIELDS, numbersIn } from '../prepare/fields.js';

/** Where a project's units lie, in the project's order. */
export interface Ground {
  readonly crs: Crs | undefined;
  readonly shapes: readonly Shape[];
  /** If the units are made of cells: their grid, and by cell its unit or -1. */
  readonly raster?: { readonly grid: Grid; readonly owners: () => Int32Array };
}

export type SoughtUnits = Pick<Units, 'ids' | 'costs' | 'locations'>;

/** One way to read ids from a layer, in which every unit is found. `name` is what --id takes for it. */
interface Reading {
  readonly name: string;
  readonly shapes: readonly Shape[];
}

/** A reading agrees with the project if it puts this share of the units at their xloc and yloc. */
const AGREEING = 0.9;

/** The only reading that puts the units where the project says that they are, if there is one. */
function located<One extends Reading>(readings: readonly One[], { locations }: SoughtUnits): One | undefined {
  if (!locations) return undefined;
  const holds = (shape: Shape, unit: number): boolean => {
    const [[west, south, east, north], x, y] = [boxOf(shape), locations.x[unit], locations.y[unit]];
    return x >= west && x <= east && y >= south && y <= north;
  };
  const agreeing = readings.filter(({ shapes }) => shapes.filter(holds).length >= AGREEING * shapes.length);
  return agreeing.length === 1 ? agreeing[0] : undefined;
}

export function amongPolygons(
  layer: VectorLayer,
  units: SoughtUnits,
  idField: string | undefined,
  notices: string[],
): Ground {
  const { shown, crs } = layer;
  const usual = idField === undefined ? ID_FIELDS.flatMap((name) => findField(layer, name) ?? []) : [idField];
  const fields = idField === undefined ? new Set([...usual, ...fieldsOf(layer)]) : usual;
  const readings: (Reading & { readonly records: string })[] = [];
  let fault = 'no field of ids was found';
  for (const name of fields) {
    const values =
      idField === undefined ? layer.records.map((record) => numberIn(record[name])) : numbersIn(layer, name);
    const byId = new Map(Array.from(units.ids, (id): [number, number[]] => [id, []]));
    values.forEach((id, at) => layer.shapes[at].length > 0 && byId.get(id)?.push(at));
    const stray = units.ids.find((id) => byId.get(id)?.length === 0);
    if (stray !== undefined) {
      if (usual.includes(name)) fault = `no polygon has the ${name} ${stray}`;
      continue;
    }
    const found = [...byId.values()];
    const records = found.join(' ');
    // A field of another name is a rival only if it looks like ids, by giving each unit one polygon.
    if (!usual.includes(name) && found.some((own) => own.length > 1)) continue;
    if (readings.some((reading) => reading.records === records)) continue;
    const shapes = found.map((own) => own.flatMap((at) => layer.shapes[at]));
    readings.push({ name, records, shapes: crs?.inDegrees ? joined(shapes) : shapes });
  }

  const names = readings.map(({ name }) => name);
  if (!usual.includes(names[0]))
    throw new InputError(
      `${shown}: ${fault}. Name the field that holds the units' ids with --id${names.length > 0 ? `, such as ${names[0]}` : ''}.`,
    );
  if (readings.length === 1) return { crs, shapes: readings[0].shapes };
  const sure = located(readings, units);
  const { name, shapes } = sure ?? readings[0];
  notices.push(
    `${shown}: the fields ${names.join(' and ')} each hold the units' ids, but for different polygons. Took ${name}${sure ? ', which agrees with xloc and yloc' : '. If that is wrong, name the field with --id'}.`,
  );
  return { crs, shapes };
}

function numberIn(value: unknown): number {
  return typeof value === 'number' ? value : parseNumber(String(value ?? '').trim());
}

/** Ids are either the numbers of cells, by rows from 1, or the values in them. `way` may say which. */
export async function amongCells(
  raster: Raster,
  units: SoughtUnits,
  way: string | undefined,
  notices: string[],
): Promise<Ground> {
  const { shown, crs, grid, bands } = raster;
  const { ids } = units;
  if (way !== undefined && way !== 'cell' && way !== 'value')
    throw new InputError(
      `${shown}: a raster has no field ${quote(way)}. Give --id cell if the units' ids are its cell numbers, or --id value if they are its values.`,
    );
  if (way === 'value' && bands.length > 1)
    throw new InputError(
      `${shown}: the raster has ${bands.length} bands, but the ids must be one. Export that band alone.`,
    );
  // `prepare` gives this name to the band of geometry.tif.
  const byNumberAlone = way === 'cell' || (way === undefined && (bands.length > 1 || bands[0].name === 'cost'));
  const { values, runs } = byNumberAlone ? { values: undefined, runs: [] } : await scan(raster, ids);

  const beyond = ids.find((id) => id < 1 || id > grid.width * grid.height);
  const blank = values && ids.find((_, unit) => Number.isNaN(values[unit]));
  const absent = ids.find((_, unit) => !runs[unit]?.length);
  const readings: (Reading & Ground)[] = [];
  if (way !== 'value' && beyond === undefined && blank === undefined) {
    const own = Array.from(ids, (id) => [id - 1, id]);
    const shapes = Array.from(ids, (id) => cellShape(grid, id - 1));
    readings.push({ name: 'cell', crs, shapes, raster: { grid, owners: () => ownersOf(grid, own) } });
  }
  const areCosts = values?.every((value, unit) => Math.abs(value - units.costs[unit]) <= 1e-5 * Math.abs(value));
  const agree = values?.every((value, unit) => value === ids[unit] && runs[unit][1] - runs[unit][0] === 1);
  if (absent === undefined && !(readings.length > 0 && (areCosts || (agree && runs.every(isOneRun))))) {
    const shapes = runs.map((own) => shapeOfRuns(grid, own));
    readings.push({ name: 'value', crs, shapes, raster: { grid, owners: () => ownersOf(grid, runs) } });
  }

  if (readings.length === 0) {
    const asNumbers = beyond === undefined ? `has no data in cell ${blank}` : `has no cell ${beyond}`;
    const faults = [...(way === 'value' ? [] : [asNumbers]), ...(values ? [`has no value ${absent}`] : [])];
    throw new InputError(
      `${shown}: the raster ${faults.join(', and ')}. Unit ids must be its cell numbers, by rows from 1, or its values.${way === undefined && beyond === undefined ? ' To draw on cells without data, add --id cell.' : ''}`,
    );
  }
  const chosen = readings.length === 1 ? readings[0] : located(readings, units);
  if (!chosen)
    throw new InputError(
      `${shown}: the units' ids could be the raster's cell numbers or its values, which give different maps. Add --id cell or --id value.`,
    );
  if (way === undefined && (chosen.name === 'value' || readings.length > 1))
    notices.push(
      `${shown}: took the raster's ${chosen.name === 'value' ? 'values' : 'cell numbers'} as the units' ids.`,
    );
  return chosen;
}

/** Stretches of cells within rows: the first cell of each, and the one after its last, in turn. */
type Runs = readonly number[];

function isOneRun(runs: Runs): boolean {
  return runs.length === 2;
}

/** By unit: the value in the cell that has its id as number, and the cells that have its id as value. */
async function scan(raster: Raster, ids: Float64Array): Promise<{ values: Float64Array; runs: Runs[] }> {
  const unitOf = new Map(Array.from(ids, (id, unit) => [id, unit]));
  const values = ids.map(() => NaN);
  const runs = Array.from(ids, (): number[] => []);
  for await (const { window, bands } of raster.pieces()) {
    const [left, top, right] = window;
    bands[0].forEach((value, at) => {
      if (Number.isNaN(value)) return;
      const column = at % (right - left);
      const cell = (top + (at - column) / (right - left)) * raster.grid.width + left + column;
      const [numbered, valued] = [unitOf.get(cell + 1), unitOf.get(value)];
      if (numbered !== undefined) values[numbered] = value;
      if (valued === undefined) return;
      const own = runs[valued];
      if (column > 0 && own.at(-1) === cell) own[own.length - 1]++;
      else own.push(cell, cell + 1);
    });
  }
  return { values, runs };
}

function shapeOfRuns(grid: Grid, runs: Runs): Shape {
  const strips = Array.from({ length: runs.length / 2 }, (_, run) => {
    const [column, row] = [runs[2 * run] % grid.width, Math.floor(runs[2 * run] / grid.width)];
    return rectangle([column, row, column + runs[2 * run + 1] - runs[2 * run], row + 1]);
  }).flat();
  return transformed(isOneRun(runs) ? strips : dissolved(strips), fromGrid(grid));
}

function ownersOf({ width, height }: Grid, runs: readonly Runs[]): Int32Array {
  const owners = new Int32Array(width * height).fill(-1);
  runs.forEach((own, unit) => {
    for (let at = 0; at < own.length; at += 2) owners.fill(unit, own[at], own[at + 1]);
  });
  return owners;
}
