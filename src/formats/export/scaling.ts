// Other solvers have fixed tolerances of about 1e-7, and refuse large numbers or take them for infinity.
// Every factor here is a power of two, so that multiplying by it rounds nothing.

/** A row with a smaller target is lost in a solver's tolerance. */
const SMALL_TARGET = 1e-2;
/** In a row with a larger target, the rounding of a sum exceeds that tolerance. */
const LARGE_TARGET = 1e9;
/** What a large target is brought down to. It leaves room below for the row's small terms. */
const LOWERED_TARGET = 1e6;
/** Solvers take 1e-6 for a whole 0, so a term that is this many times what its row needs could meet it for nothing. */
const OVERSIZE = 1e4;

/** With smaller costs, solvers take a better plan for an equal one. */
const SMALL_COST = 1e-3;
/** With larger costs, solvers call feasible models infeasible. */
const LARGE_COST = 1e12;
/** What the typical cost is brought to in both cases. */
const MODEST_COST = 1e3;

/** HiGHS refuses a row with a number of this size, and it is near the end of a double's whole numbers. */
export const TOO_LARGE = 1e15;

/** The least power of two that brings `size` to `wanted` or above. */
function factorBetween(size: number, wanted: number): number {
  return 2 ** Math.min(1000, Math.ceil(Math.log2(wanted) - Math.log2(size)));
}

export function largestOf(values: Float64Array): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

/**
 * Cuts down, in place, the oversize terms of binary columns in the row values·v ≥ target, and says whether there were
 * any. The same plans meet the row: a term that met it alone still does, and one that broke it alone still does.
 */
export function capTerms(values: Float64Array, target: number, isBinary: (at: number) => boolean): boolean {
  let [least, most] = [0, 0];
  for (const value of values) {
    if (value < 0) least += value;
    else most += value;
  }
  const [enough, tooMuch] = [target - least, 2 * (target - most)];
  let capped = false;
  values.forEach((value, at) => {
    const cap = value > 0 ? enough : tooMuch;
    if (cap === 0 || value / cap <= OVERSIZE || !isBinary(at)) return;
    values[at] = cap;
    capped = true;
  });
  return capped;
}

/** What a row is multiplied by. One whose target is 0 is judged by its largest term. */
export function rowFactor(values: Float64Array, target: number): number {
  const size = Math.abs(target) || largestOf(values);
  if (size > LARGE_TARGET) return factorBetween(size, LOWERED_TARGET);
  return size > 0 && size < SMALL_TARGET ? factorBetween(size, 1) : 1;
}

/**
 * What the objective is multiplied by, given the costs of the columns that are not fixed, and whether that brings most
 * of them up to a size that solvers notice. Small costs need not be noticed where they only break ties.
 */
export function objectiveScale(costs: Float64Array, smallOnesBreakTies: boolean): { factor: number; suits: boolean } {
  const sizes = costs.map(Math.abs).filter((size) => size > 0);
  sizes.sort();
  const largest = sizes.at(-1) ?? 1;
  const typical = smallOnesBreakTies ? largest : (sizes.at(sizes.length >> 1) ?? 1);
  const wanted = factorBetween(typical, MODEST_COST);
  let factor = 1;
  if (largest > LARGE_COST) factor = Math.min(1, wanted);
  else if (typical < SMALL_COST) factor = Math.min(wanted, Math.max(1, factorBetween(largest, LARGE_COST / 2)));
  return { factor, suits: factor * typical >= SMALL_COST };
}
