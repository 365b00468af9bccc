/** A sparse matrix by lines: line `i` holds `indices` and `values` from `starts[i]` up to `starts[i + 1]`. */
export interface Sparse {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Where each line starts once entries are grouped by the line that they belong to. */
export function lineStarts(lines: Int32Array, lineCount: number): Int32Array {
  const starts = new Int32Array(lineCount + 1);
  for (let at = 0; at < lines.length; at++) starts[lines[at] + 1]++;
  for (let line = 0; line < lineCount; line++) starts[line + 1] += starts[line];
  return starts;
}

/** The same matrix by its other dimension, which has `width` lines. Indices ascend within each line. */
export function transpose(matrix: Sparse, width: number): Sparse {
  const lines = matrix.starts.length - 1;
  const size = matrix.starts[lines];
  const starts = lineStarts(matrix.indices.subarray(0, size), width);
  const next = starts.slice(0, width);
  const indices = new Int32Array(size);
  const values = new Float64Array(size);
  for (let line = 0; line < lines; line++) {
    for (let at = matrix.starts[line], end = matrix.starts[line + 1]; at < end; at++) {
      const to = next[matrix.indices[at]]++;
      indices[to] = line;
      values[to] = matrix.values[at];
    }
  }
  return { starts, indices, values };
}

/**
 * Adds up the chosen lines (all of them by default), giving `width` totals.
 * The sums are compensated, so they are right to the last digit however many terms they have.
 */
export function sumLines(matrix: Sparse, width: number, chosen?: Uint8Array): Float64Array {
  const { starts, indices, values } = matrix;
  const totals = new Float64Array(width);
  const lost = new Float64Array(width);
  for (let line = 0; line < starts.length - 1; line++) {
    if (chosen && !chosen[line]) continue;
    for (let at = starts[line], end = starts[line + 1]; at < end; at++) {
      const index = indices[at];
      const before = totals[index];
      const after = before + values[at];
      const added = after - before;
      lost[index] += before - (after - added) + (values[at] - added);
      totals[index] = after;
    }
  }
  for (let index = 0; index < width; index++) totals[index] += lost[index];
  return totals;
}

/** The compensated sum of the chosen values (all by default), which is right to the last digit even where its terms cancel. */
export function sumOf(values: ArrayLike<number>, chosen?: Uint8Array): number {
  let sum = 0;
  let lost = 0;
  for (let at = 0; at < values.length; at++) {
    if (chosen && !chosen[at]) continue;
    const after = sum + values[at];
    const added = after - sum;
    lost += sum - (after - added) + (values[at] - added);
    sum = after;
  }
  return sum + lost;
}
