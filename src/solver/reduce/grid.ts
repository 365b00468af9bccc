import type { Problem } from '../../problem/problem.js';
import { patchesOf, type Partition } from './contract.js';

/** A unit with more links than this is not a cell of a square grid. */
const MOST_LINKS = 4;

/**
 * Where the units form a square grid, merges them into linked blocks of up to `side` by `side` cells. Other units stay
 * alone. Blocks in straight rows keep the length of a boundary, which ragged groups overstate by a quarter.
 */
export function squareBlocks(problem: Problem, side: number): Partition {
  const { columns, rows, sheets } = gridPlaces(problem);
  const numbers = new Map<string, number>();
  const labels = sheets.map((sheet, unit) => {
    const key = sheet < 0 ? `${unit}` : `${sheet} ${Math.floor(columns[unit] / side)} ${Math.floor(rows[unit] / side)}`;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) ?? 0;
  });
  return patchesOf(problem, labels);
}

/** Finds each unit's column and row from the links alone, square by square. A sheet is one stretch of grid, or -1. */
function gridPlaces({ size, arcs: { starts, heads } }: Problem): Record<'columns' | 'rows' | 'sheets', Int32Array> {
  const [columns, rows, sheets] = [new Int32Array(size), new Int32Array(size), new Int32Array(size).fill(-1)];
  const isCell = (unit: number): boolean => starts[unit + 1] - starts[unit] <= MOST_LINKS;
  const arcBetween = (unit: number, other: number): number => {
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) if (heads[arc] === other) return arc;
    return -1;
  };
  /** The units next to a and to b that close a square with them, other than the square that holds `behind`. */
  const across = (a: number, b: number, behind: number): [number, number] | undefined => {
    for (let first = starts[a]; first < starts[a + 1]; first++) {
      const c = heads[first];
      if (c === b || c === behind || !isCell(c)) continue;
      for (let second = starts[b]; second < starts[b + 1]; second++) {
        const d = heads[second];
        if (d !== a && isCell(d) && arcBetween(c, d) >= 0) return [c, d];
      }
    }
    return undefined;
  };
  const crossed = new Uint8Array(heads.length);
  for (let seed = 0; seed < size; seed++) {
    if (sheets[seed] >= 0 || !isCell(seed) || starts[seed] === starts[seed + 1]) continue;
    const next = heads[starts[seed]];
    const square = sheets[next] < 0 && isCell(next) && across(seed, next, -1);
    if (!square || square.some((unit) => sheets[unit] >= 0)) continue;
    const place = (unit: number, column: number, row: number): void => {
      if (sheets[unit] < 0) [sheets[unit], columns[unit], rows[unit]] = [seed, column, row];
    };
    [seed, next, ...square].forEach((unit, corner) => place(unit, corner & 1, corner >> 1));
    // The sides still to be crossed, in threes: both ends, and the unit behind the first.
    const sides = [seed, next, square[0], square[0], square[1], seed, seed, square[0], next, next, square[1], seed];
    for (let at = 0; at < sides.length; at += 3) {
      const [a, b, behind] = [sides[at], sides[at + 1], sides[at + 2]];
      const arc = arcBetween(Math.min(a, b), Math.max(a, b));
      const beyond = !crossed[arc] && across(a, b, behind);
      crossed[arc] = 1;
      if (!beyond) continue;
      const [c, d] = beyond;
      const [right, down] = [columns[a] - columns[behind], rows[a] - rows[behind]];
      place(c, columns[a] + right, rows[a] + down);
      place(d, columns[b] + right, rows[b] + down);
      if (sheets[c] === seed && sheets[d] === seed) sides.push(c, d, a, a, c, b, b, d, a);
    }
  }
  return { columns, rows, sheets };
}
