import { transformed, type Shape, type Transform } from './shape.js';

/** Cells in rows. A place in it, as a column and a row from the first cell's corner, lies at origin + column·across + row·down. */
export interface Grid {
  readonly width: number;
  readonly height: number;
  readonly origin: readonly [number, number];
  readonly across: readonly [number, number];
  readonly down: readonly [number, number];
}

/** Places this close to a cell's edge, in cells, are on it. Grids that are meant to agree differ by as much. */
const ON_EDGE = 1e-6;

export function fromGrid({ origin, across, down }: Grid): Transform {
  return (column, row) => [
    origin[0] + column * across[0] + row * down[0],
    origin[1] + column * across[1] + row * down[1],
  ];
}

export function toGrid({ origin, across, down }: Grid): Transform {
  const area = across[0] * down[1] - across[1] * down[0];
  const snapped = (value: number): number =>
    Math.abs(value - Math.round(value)) < ON_EDGE ? Math.round(value) : value;
  return (x, y) => [
    snapped(((x - origin[0]) * down[1] - (y - origin[1]) * down[0]) / area),
    snapped(((y - origin[1]) * across[0] - (x - origin[0]) * across[1]) / area),
  ];
}

/** Cells are numbered by rows, from 0. */
export function cellShape(grid: Grid, cell: number): Shape {
  const [column, row] = [cell % grid.width, Math.floor(cell / grid.width)];
  return transformed(
    [Float64Array.of(column, row, column + 1, row, column + 1, row + 1, column, row + 1)],
    fromGrid(grid),
  );
}

export function outlineOf(grid: Grid): Shape {
  return transformed([Float64Array.of(0, 0, grid.width, 0, grid.width, grid.height, 0, grid.height)], fromGrid(grid));
}
