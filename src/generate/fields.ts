import { valueAtRank } from '../base/arrays.js';
import type { Random } from '../base/random.js';

/** Points on a square grid, by column and row. */
export interface Cells {
  readonly side: number;
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** The finest detail, in cells. */
const SHORTEST_WAVE = 2;

/** A standard normal value. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
}

/**
 * A smooth random surface with mean 0 and variance 1: waves from a third of the map down to a few cells.
 * Each wave is half as long as the last, and `roughness` times as high.
 */
export function smoothField(cells: Cells, roughness: number, random: Random): Float32Array {
  const field = new Float32Array(cells.columns.length);
  const longest = Math.max(SHORTEST_WAVE, cells.side / 3);
  for (let length = longest, height = 1; length >= SHORTEST_WAVE; length /= 2, height *= roughness) {
    addWave(field, cells, length, height, random);
  }
  const mean = field.reduce((sum, value) => sum + value, 0) / field.length;
  const deviation = Math.sqrt(field.reduce((sum, value) => sum + (value - mean) ** 2, 0) / field.length) || 1;
  return field.map((value) => (value - mean) / deviation);
}

/** Interpolates between random values on a lattice, which is turned so that no direction shows. */
function addWave(field: Float32Array, cells: Cells, length: number, height: number, random: Random): void {
  const { side, columns, rows } = cells;
  const width = Math.ceil((Math.SQRT2 * side) / length) + 4;
  const lattice = new Float32Array(width * width).map(() => height * (2 * random.next() - 1));
  const angle = 2 * Math.PI * random.next();
  const [cosine, sine] = [Math.cos(angle) / length, Math.sin(angle) / length];
  const middle = width / 2 - 1 + random.next();
  const ease = (share: number): number => share * share * (3 - 2 * share);
  for (let cell = 0; cell < field.length; cell++) {
    const east = columns[cell] - side / 2;
    const south = rows[cell] - side / 2;
    const x = middle + cosine * east - sine * south;
    const y = middle + sine * east + cosine * south;
    const corner = (y | 0) * width + (x | 0);
    const across = ease(x - (x | 0));
    const upper = lattice[corner] + across * (lattice[corner + 1] - lattice[corner]);
    const lower = lattice[corner + width] + across * (lattice[corner + width + 1] - lattice[corner + width]);
    field[cell] += upper + ease(y - (y | 0)) * (lower - upper);
  }
}

/** The positions of the `count` highest scores, ascending. */
export function highest(scores: Float32Array, count: number): Int32Array {
  const chosen = new Int32Array(count);
  if (count === 0) return chosen;
  const least = valueAtRank(new Float64Array(scores), scores.length - count);
  let ties = count;
  for (let at = 0; at < scores.length; at++) if (scores[at] > least) ties--;
  for (let at = 0, found = 0; found < count; at++) {
    if (scores[at] > least || (scores[at] === least && ties-- > 0)) chosen[found++] = at;
  }
  return chosen;
}
