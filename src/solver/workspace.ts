/**
 * A workspace is a top-level object of typed arrays, into which a hot loop's data is copied. The engine compiles such
 * arrays into the code as constants, which makes the loops two to three times as fast as over arrays that are passed in.
 * Each thread has its own, so only one job at a time may use it. The arrays are longer than their data, and pages that
 * are never touched take no memory. One that proves too short is replaced, and is then read at the usual speed.
 */
type Column = Float64Array | Int32Array | Uint8Array;

/** First lengths, for arrays by unit, by row and by stored term. */
export const UNITS = 1 << 17;
export const ROWS = 1 << 15;
export const TERMS = 1 << 21;

/** Makes sure that the named arrays hold `length` entries. What they hold is left over from earlier jobs. */
export function reserve<Name extends string>(
  space: Record<Name, Column>,
  length: number,
  names: readonly NoInfer<Name>[],
): void {
  for (const name of names) {
    if (space[name].length >= length) continue;
    space[name] = new (space[name].constructor as new (length: number) => Column)(Math.ceil(1.2 * length));
  }
}

/** Copies data to the start of the arrays of the same names. */
export function load<Name extends string>(
  space: Record<Name, Column>,
  data: Partial<Record<NoInfer<Name>, Column>>,
): void {
  for (const [name, values] of Object.entries(data) as [Name, Column][]) {
    reserve(space, values.length, [name]);
    space[name].set(values);
  }
}
