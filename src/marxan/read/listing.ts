import { IdIndex } from './id-index.js';
import type { Rows } from './rows.js';
import { headerError, type Table } from './table.js';

/** The ids that the units file or the features file lists, for the files that refer to them. */
export interface Listing {
  /** The file's path, as messages give it. */
  readonly shown: string;
  readonly count: number;
  readonly index: IdIndex;
}

/** Indexes the ids read from a table, of which there must be some, all different. `reread` starts the table again. */
export function listIds(table: Table, noun: 'unit' | 'feature', ids: Float64Array, reread: () => Rows): Listing {
  if (ids.length === 0) throw headerError(table, `no ${noun} follows the header. Add a row for each ${noun}.`);
  const index = new IdIndex(ids);
  if (index.firstRepeat < 0) return { shown: table.shown, count: ids.length, index };

  const id = ids[index.firstRepeat];
  const rows = reread();
  let firstLine = 0;
  for (let position = 0; position <= index.firstRepeat && rows.next(); position++) {
    if (position === index.find(id)) firstLine = rows.line;
  }
  throw rows.error(`${noun} ${id} is already listed on line ${firstLine}. Give each ${noun} one row and its own id.`);
}

/** The first `length` entries, in an array of their own unless they are all of them. */
export function trimmed<T extends Float64Array | Int32Array | Uint8Array>(array: T, length: number): T {
  return array.length === length ? array : (array.slice(0, length) as T);
}
