import { IdIndex } from './id-index.js';
import { headerError, type Table } from './table.js';

/** The ids that a file lists, such as those of the units, for the files that refer to them. */
export interface Listing {
  /** The file's path, as messages give it. */
  readonly shown: string;
  readonly count: number;
  readonly index: IdIndex;
  /** False if a fault kept some ids from being read. An unknown id elsewhere then shows nothing. */
  readonly complete: boolean;
}

export const UNREADABLE: Listing = { shown: '', count: 0, index: new IdIndex(new Float64Array(0)), complete: false };

/** Indexes the ids read from a table, of which there must be some, all different. `findLines` gives the line of each. */
export function listIds(table: Table, noun: string, ids: Float64Array, findLines: () => number[]): Listing {
  const { shown, faults } = table;
  const complete = !faults.lostRows.has(shown);
  if (ids.length === 0 && complete)
    throw headerError(table, `no ${noun} follows the header. Add a row for each ${noun}.`);
  const index = new IdIndex(ids);
  const lines = index.firstRepeat < 0 ? [] : findLines();
  lines.forEach((line, position) => {
    const first = index.find(ids[position]);
    if (first === position) return;
    faults.add(
      shown,
      line,
      'repeat',
      () =>
        `${noun} ${ids[position]} is already listed on line ${lines[first]}. Give each ${noun} one row and its own id.`,
    );
  });
  return { shown, count: ids.length, index, complete };
}

/** The first `length` entries, in an array of their own unless they are all of them. */
export function trimmed<T extends Float64Array | Int32Array | Uint8Array>(array: T, length: number): T {
  return array.length === length ? array : (array.slice(0, length) as T);
}
