/**
 * Separator cuts. Let the columns N part a layer into the sides A and B. Its patch either has a column of N, or lies wholly
 * in one side:
 *
 *     Σ over N of x  +  [the patch lies in A]  +  [the patch lies in B]  ≥  1
 *
 * Each bracket is replaced by a linear term that is never smaller. The patch cannot lie in A if it has some column j of B,
 * which gives 1 − x_j. Nor can it unless A meets a need Σ a·x ≥ t. Count some columns of A as selected, and let r be what
 * is then left of t. That gives Σ min(1, a ÷ r)·x over the other columns of A, or 0 if all of A holds too little.
 */
import type { Problem } from '../../../problem/problem.js';
import { roundingShare } from '../../bound/linear-program.js';
import type { Effort } from '../../effort.js';
import type { Cut } from '../../reduce/cuts.js';
import type { Layer } from '../layout.js';

/** Constant + Σ values·x, with its value at the shares. */
export interface Bracket {
  readonly columns: readonly number[];
  readonly values: readonly number[];
  readonly constant: number;
  readonly value: number;
}

const NEVER: Bracket = { columns: [], values: [], constant: 0, value: 0 };
export const ALWAYS: Bracket = { columns: [], values: [], constant: 1, value: 1 };

/** For the side that this column is not in. */
export function bracketByColumn(column: number, shares: Float64Array): Bracket {
  return { columns: [column], values: [-1], constant: 1, value: 1 - shares[column] };
}

/** For a side, by the need that it meets least. */
export function bracketByNeeds(
  { byUnit: { starts, indices, values }, targets }: Problem,
  { needs }: Layer,
  side: readonly number[],
  shares: Float64Array,
  effort: Effort,
): Bracket {
  if (needs.length === 0) return ALWAYS;
  const [first, last] = [needs[0], needs[needs.length - 1]];
  const [all, held] = [new Float64Array(last + 1 - first), new Float64Array(last + 1 - first)];
  let work = 100 + 10 * needs.length;
  for (const column of side) {
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      if (indices[at] < first || indices[at] > last) continue;
      all[indices[at] - first] += values[at];
      held[indices[at] - first] += values[at] * shares[column];
    }
    work += 10 + 4 * (starts[column + 1] - starts[column]);
  }
  effort.add(work);
  if (needs.some((row) => all[row - first] * (1 + roundingShare(side.length)) < targets[row])) return NEVER;
  const share = (row: number): number => held[row - first] / targets[row];
  const need = needs.reduce((least, row) => (share(row) < share(least) ? row : least));
  const [holders, amounts]: number[][] = [[], []];
  for (const column of side) {
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      if (indices[at] !== need) continue;
      holders.push(column);
      amounts.push(values[at]);
    }
  }
  effort.add(work + 40 * holders.length);
  return cover(holders, amounts, targets[need], shares);
}

/** Counting a column as selected lowers the term if its share is above the term, so a few turns find the best choice. */
function cover(holders: number[], amounts: number[], target: number, shares: Float64Array): Bracket {
  let best = { above: Infinity, rest: target, value: Infinity };
  for (let turn = 0; turn < 5; turn++) {
    const above = best.value;
    let [rest, held] = [target - 2 * target * roundingShare(holders.length), 0];
    for (let at = 0; at < holders.length; at++) {
      if (shares[holders[at]] > above) rest -= amounts[at];
      else held += amounts[at] * shares[holders[at]];
    }
    if (!(rest > 0 && held / rest < best.value)) break;
    best = { above, rest, value: held / rest };
  }
  const [columns, values]: number[][] = [[], []];
  let value = 0;
  holders.forEach((column, at) => {
    if (shares[column] > best.above) return;
    columns.push(column);
    value += values[values.push(Math.min(1, amounts[at] / best.rest)) - 1] * shares[column];
  });
  return { columns, values, constant: 0, value };
}

export function separatorCut(separator: readonly number[], brackets: readonly Bracket[]): Cut {
  const terms = new Map(separator.map((column) => [column, 1]));
  let target = 1;
  for (const { columns, values, constant } of brackets) {
    columns.forEach((column, at) => terms.set(column, (terms.get(column) ?? 0) + values[at]));
    target -= constant;
  }
  return { units: Int32Array.from(terms.keys()), values: Float64Array.from(terms.values()), target };
}
