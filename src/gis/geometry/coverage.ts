import { boxOf, forEachEdge, type Box, type Shape } from './shape.js';

/** A smaller share is the rounding error of the sums. */
const NOISE = 1e-11;

let steps = new Float64Array(0);

/** The cells of a window that units cover. Those of `units[line]` run from `starts[line]` up to `starts[line + 1]`. */
export interface Cover {
  readonly window: Box;
  readonly units: readonly number[];
  readonly starts: Int32Array;
  /** Numbered by rows within the window, and in that order for each unit. */
  readonly cells: Int32Array;
  /** How much of each cell the unit covers. */
  readonly shares: Float64Array;
}

/** `shapes` are those of `units`, in columns and rows. */
export function coverOf(shapes: readonly Shape[], units: readonly number[], window: Box): Cover {
  const [left, top, right] = window;
  const starts = new Int32Array(shapes.length + 1);
  let [cells, shares, size] = [new Int32Array(1024), new Float64Array(1024), 0];
  const add = (column: number, row: number, share: number): void => {
    if (size === cells.length) {
      const [fullCells, fullShares] = [cells, shares];
      (cells = new Int32Array(2 * size)).set(fullCells);
      (shares = new Float64Array(2 * size)).set(fullShares);
    }
    cells[size] = (row - top) * (right - left) + column - left;
    shares[size++] = share;
  };
  shapes.forEach((shape, line) => {
    forEachCoveredCell(shape, window, add);
    starts[line + 1] = size;
  });
  return { window, units, starts, cells: cells.slice(0, size), shares: shares.slice(0, size) };
}

/**
 * Visits each cell of a window that a shape covers, with the exact share. The shape is in columns and rows.
 * Each edge records by how much the cover changes where it crosses a row, and a running sum along the row gives the rest.
 */
export function forEachCoveredCell(
  shape: Shape,
  window: Box,
  visit: (column: number, row: number, share: number) => void,
): void {
  const box = boxOf(shape);
  const [left, top] = [0, 1].map((axis) => Math.max(window[axis], Math.floor(box[axis])));
  const [width, height] = [Math.min(window[2], Math.ceil(box[2])) - left, Math.min(window[3], Math.ceil(box[3])) - top];
  if (!(width > 0 && height > 0)) return;
  const stride = width + 1;
  if (steps.length < stride * height) steps = new Float64Array(stride * height);
  steps.fill(0, 0, stride * height);

  forEachEdge(shape, (x0, y0, x1, y1) => {
    const [low, high] = [Math.max(0, Math.min(y0, y1) - top), Math.min(height, Math.max(y0, y1) - top)];
    const xAt = (y: number): number => x0 - left + ((x1 - x0) * (y + top - y0)) / (y1 - y0);
    for (let row = Math.floor(low); row < high && low < high; row++) {
      const [from, to] = [Math.max(low, row), Math.min(high, row + 1)];
      addCrossing(row * stride, width, xAt(from), xAt(to), Math.sign(y0 - y1) * (to - from));
    }
  });
  for (let row = 0; row < height; row++) {
    for (let column = 0, share = 0; column < width; column++) {
      share += steps[row * stride + column];
      if (share > NOISE) visit(left + column, top + row, share > 1 - NOISE ? 1 : share);
    }
  }
}

/** One edge's passage through one row, between two columns, over a signed `rise`. */
function addCrossing(start: number, width: number, one: number, other: number, rise: number): void {
  const [west, east] = [Math.min(one, other), Math.max(one, other)];
  if (west >= width) return;
  if (west < 0) steps[start] += east <= 0 ? rise : (rise * -west) / (east - west);
  if (east <= 0 && west < 0) return;
  for (let column = Math.max(0, Math.floor(west)); column < width && column <= east; column++) {
    const [from, to] = [Math.max(west, column), Math.min(east, column + 1)];
    const part = east === west ? rise : (rise * (to - from)) / (east - west);
    const beyond = (from + to) / 2 - column;
    steps[start + column] += part * (1 - beyond);
    steps[start + column + 1] += part * beyond;
  }
}
