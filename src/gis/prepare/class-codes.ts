import type { Band } from '../formats/raster.js';

/** A band with no more values than this, all whole, may hold class codes. CORINE's land cover has 44. */
const FEW_VALUES = 64;
/** A list of codes has at least this many, and leaves room between them: they span this many numbers for each. */
const [LEAST_CODES, SPAN_PER_CODE] = [3, 4];
/** Values that recur fill at least this many cells each, on average. */
const CELLS_PER_CODE = 2;

export const isPresence = (codes: readonly number[]): boolean => codes.every((code) => code === 0 || code === 1);
export const inOrder = (codes: Iterable<number>): number[] => [...codes].sort((a, b) => a - b);
const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** Watches the values of a band that is not marked as categorical, for signs that they are class codes all the same. */
export class CodeWatch {
  /** The values above 0, for as long as they are few and whole. */
  private values: Set<number> | undefined = new Set();
  private hasZero = false;
  /** A cell is in the cover of every unit that touches it, so cells are told apart until there are enough. */
  private readonly filled = new Set<number>();

  constructor(private readonly band: Band) {}

  add(values: Float64Array, cells: ArrayLike<number>): void {
    for (let at = 0, last = 0; this.values && at < cells.length; at++) {
      const value = values[cells[at]];
      if (value === 0) this.hasZero = true;
      if (!(value > 0)) continue;
      if (this.filled.size < CELLS_PER_CODE * FEW_VALUES) this.filled.add(cells[at]);
      if (value === last) continue;
      if (!Number.isInteger(value) || this.values.add((last = value)).size > FEW_VALUES) this.values = undefined;
    }
  }

  /** The values in order, if they may be codes. */
  possibleCodes(): number[] | undefined {
    const codes = inOrder(this.values ?? []);
    return isPresence(codes) ? undefined : codes;
  }

  /**
   * True for a legend such as 11, 42, 90: bytes that recur, far apart and at uneven steps. Amounts have zeros, or run
   * close together as counts do, or come in even steps such as 25, 50, 100 or 5, 30, 55.
   */
  isLegend(): boolean {
    const { byte, scale, offset } = this.band;
    const codes = this.possibleCodes() ?? [];
    if (!byte || scale !== 1 || offset !== 0 || this.hasZero || codes.length < LEAST_CODES) return false;
    const steps = codes.map((code) => code - codes[0]);
    return (
      this.filled.size >= CELLS_PER_CODE * codes.length &&
      Math.max(...steps) >= SPAN_PER_CODE * codes.length &&
      steps.reduce(commonDivisor) === 1
    );
  }
}
