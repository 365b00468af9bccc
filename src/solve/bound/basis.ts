/** Smaller entries are rounding noise. Dropping them keeps the inverse sparse where links make it so. */
const NOISE = 1e-13;

/** A vector over the basis's places, with a list of its non-zero entries. */
export class PlaceVector {
  readonly values: Float64Array;
  readonly nonZero: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
    this.nonZero = new Int32Array(capacity);
  }

  /** Lists the non-zero entries among the first `size`. */
  index(size: number): void {
    const { values, nonZero } = this;
    let count = 0;
    for (let place = 0; place < size; place++) {
      if (Math.abs(values[place]) > NOISE) nonZero[count++] = place;
      else values[place] = 0;
    }
    this.count = count;
  }
}

/**
 * A simplex basis held as the rows that are tight and as many units that are basic, with the explicit inverse of the
 * square matrix between them. Rows that are not tight cost nothing here, and most are not.
 */
export class Basis {
  size = 0;
  readonly units: Int32Array;
  readonly rows: Int32Array;
  /** Each unit's and each row's place in the basis, or -1. */
  readonly unitPlaces: Int32Array;
  readonly rowPlaces: Int32Array;
  /** A line of `stride` entries per basic unit: how it moves with the slack of each tight row. */
  private inverse = new Float64Array(0);
  private stride = 0;

  constructor(
    unitCount: number,
    rowCount: number,
    readonly capacity: number,
  ) {
    this.units = new Int32Array(capacity + 1);
    this.rows = new Int32Array(capacity + 1);
    this.unitPlaces = new Int32Array(unitCount).fill(-1);
    this.rowPlaces = new Int32Array(rowCount).fill(-1);
  }

  clear(): void {
    this.size = 0;
    this.unitPlaces.fill(-1);
    this.rowPlaces.fill(-1);
  }

  /** Adds `factor` times the line of the unit at `place` to `sum`. */
  addLine(place: number, factor: number, sum: Float64Array): void {
    const { inverse, size } = this;
    for (let column = 0, at = place * this.stride; column < size; column++, at++) sum[column] += factor * inverse[at];
  }

  /** How far each basic unit moves when the tight rows' slacks move by `slacks`. Returns the work done. */
  solve(slacks: PlaceVector, moves: Float64Array): number {
    const { inverse, size, stride } = this;
    const { values, nonZero, count } = slacks;
    for (let place = 0, line = 0; place < size; place++, line += stride) {
      let sum = 0;
      for (let at = 0; at < count; at++) sum += inverse[line + nonZero[at]] * values[nonZero[at]];
      moves[place] = Math.abs(sum) > NOISE ? sum : 0;
    }
    return size * (count + 2);
  }

  /**
   * Swaps a variable in for another. A unit is given as its number and a row's slack as ~row. `line` is how the leaving
   * one moves with the tight slacks; `moves` and `pivot` are how the basic units and it move with the entering one.
   * Returns the work done.
   */
  exchange(leaving: number, entering: number, line: PlaceVector, moves: Float64Array, pivot: number): number {
    if (this.size >= this.stride) this.grow();
    const { inverse, size, stride } = this;
    const { values, nonZero, count } = line;
    let work = 4 * size;
    for (let place = 0, start = 0; place < size; place++, start += stride) {
      const factor = moves[place] / pivot;
      inverse[start + size] = factor;
      if (factor === 0) continue;
      for (let at = 0; at < count; at++) inverse[start + nonZero[at]] -= factor * values[nonZero[at]];
      work += count;
    }
    // The new line and column are made at the edge, and then moved into any place that has come free.
    for (let column = 0; column < size; column++) inverse[size * stride + column] = -values[column] / pivot;
    inverse[size * stride + size] = 1 / pivot;
    if (entering >= 0) this.placeUnit(entering, size);
    if (leaving < 0) this.placeRow(~leaving, size);
    const newSize = size + Number(entering >= 0) - Number(leaving >= 0);
    if (leaving >= 0) {
      const place = this.unitPlaces[leaving];
      inverse.copyWithin(place * stride, newSize * stride, newSize * stride + size + 1);
      this.placeUnit(this.units[newSize], place);
      this.unitPlaces[leaving] = -1;
    }
    if (entering < 0) {
      const place = this.rowPlaces[~entering];
      for (let start = 0; start < newSize * stride; start += stride) inverse[start + place] = inverse[start + newSize];
      this.placeRow(this.rows[newSize], place);
      this.rowPlaces[~entering] = -1;
    }
    this.size = newSize;
    return work;
  }

  private placeUnit(unit: number, place: number): void {
    this.units[place] = unit;
    this.unitPlaces[unit] = place;
  }

  private placeRow(row: number, place: number): void {
    this.rows[place] = row;
    this.rowPlaces[row] = place;
  }

  private grow(): void {
    const stride = Math.min(this.capacity + 1, Math.ceil(1.5 * this.stride) + 25);
    const inverse = new Float64Array(stride * stride);
    for (let place = 0; place < this.size; place++) {
      inverse.set(this.inverse.subarray(place * this.stride, place * this.stride + this.size), place * stride);
    }
    this.inverse = inverse;
    this.stride = stride;
  }
}
