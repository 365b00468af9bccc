import type { Listing } from '../../../tables/listing.js';
import { Rows, type Column } from '../../../tables/rows.js';
import { findColumn, firstColumns, headerError, type Table } from '../../../tables/table.js';
import type { InputFile } from '../../scenario.js';
import type { DataFiles } from '../data-files.js';

/** In `ZoneRows.positions`: the row is for every feature. */
export const EVERY_FEATURE = -2;
const EVERY_FEATURE_ID = -1;

export type Listings = Readonly<Record<'zone' | 'cost' | 'unit' | 'feature', Listing>>;

/** What headers call each kind of id. The first is the usual name. */
const ID_NAMES: Readonly<Record<keyof Listings, readonly string[]>> = {
  zone: ['zoneid', 'zone_id', 'zone'],
  cost: ['costid', 'cost_id'],
  unit: ['puid', 'pu_id', 'pu', 'unit', 'planning_unit'],
  feature: ['featureid', 'speciesid', 'feature_id', 'species_id', 'featid', 'specid', 'spid', 'feature', 'species'],
};

/** A file whose rows give ids, and then any numbers that go with them. */
export interface ZoneFile {
  readonly key: string;
  readonly role: InputFile['role'];
  readonly ids: readonly (keyof Listings)[];
  /** The names that headers give to each number's column. The first is the usual one. */
  readonly numbers: readonly (readonly string[])[];
  /** Completes "The file has no rows, so ...". */
  readonly withoutRows: string;
  /** Whether the last number may be left off. It is then NaN. */
  readonly lastIsOptional?: boolean;
  /** Whether a row with an unknown id is a fault. Otherwise it is skipped, with a notice. */
  readonly needsKnownIds?: boolean;
  /** Whether a row may have NA for its zone, to say nothing about its unit. */
  readonly zoneMayBeMissing?: boolean;
}

/** A cursor over the rows of such a file whose ids are all known. */
export class ZoneRows {
  /** The current row: the position of each id among its kind. */
  readonly positions: Int32Array;
  /** The current row: its ids, and then its numbers. */
  readonly values: Float64Array;
  readonly shown: string;
  /** How many rows were read, known or not. */
  count = 0;
  private readonly rows: Rows;

  /** Undefined if input.dat does not name the file. */
  static open(files: DataFiles, file: ZoneFile, listings: Listings): ZoneRows | undefined {
    const table = files.openNamedBy(file.role, file.key, { ids: file.ids.length });
    return table && new ZoneRows(table, file, listings, files.notices);
  }

  private constructor(
    table: Table,
    private readonly file: ZoneFile,
    private readonly listings: Listings,
    private readonly notices: string[],
  ) {
    this.shown = table.shown;
    this.rows = new Rows(table, columnsOf(table, file, notices));
    this.values = this.rows.values;
    this.positions = new Int32Array(file.ids.length);
  }

  next(): boolean {
    while (this.rows.next()) {
      this.count++;
      if (this.findIds()) return true;
    }
    if (this.count === 0) this.notices.push(`${this.shown} has no rows, so ${this.file.withoutRows}.`);
    return false;
  }

  fault(kind: string, describe: () => string): void {
    this.rows.fault(kind, describe);
  }

  remark(kind: string, describe: () => string): void {
    this.rows.remark(kind, describe);
  }

  /** Sets an entry of an array that is NaN where nothing is set yet. As in Marxan with Zones, the later row counts. */
  put(into: Float64Array, at: number, value: number): void {
    const earlier = into[at];
    into[at] = value;
    if (earlier !== value && !Number.isNaN(earlier)) this.remarkOnRepeat(earlier, value);
  }

  private remarkOnRepeat(earlier: number, value: number): void {
    this.remark(
      'repeat',
      () => `${value} replaces the ${earlier} of an earlier row, as in Marxan with Zones. Keep the row that you mean.`,
    );
  }

  private findIds(): boolean {
    const { ids } = this.file;
    for (let slot = 0; slot < ids.length; slot++) {
      const id = this.values[slot];
      const position = Number.isSafeInteger(id) ? this.listings[ids[slot]].index.find(id) : -1;
      if (position >= 0) this.positions[slot] = position;
      else if (ids[slot] === 'feature' && id === EVERY_FEATURE_ID) this.positions[slot] = EVERY_FEATURE;
      else return this.passOver(ids[slot], id);
    }
    return true;
  }

  private passOver(kind: keyof Listings, id: number): false {
    const { shown, complete } = this.listings[kind];
    const unknown = (): string => `${kind} ${id} is not in ${shown}`;
    if (Number.isNaN(id)) this.remark('missing', () => `no ${kind} is given, so the row is skipped.`);
    else if (!Number.isInteger(id))
      this.fault(kind, () => `the ${kind} id is ${id}, but ids are whole numbers. Correct it, or remove the row.`);
    else if (complete && this.file.needsKnownIds)
      this.fault(kind, () => `${unknown()}. Correct the id, or remove this row.`);
    else if (complete) this.remark(kind, () => `${unknown()}, so the row is skipped.`);
    return false;
  }
}

/** Columns go by name if the header names them all, and otherwise by position. */
function columnsOf(table: Table, file: ZoneFile, notices: string[]): Column[] {
  const { ids, numbers, lastIsOptional, zoneMayBeMissing } = file;
  const isPair = ids[0] === ids[1];
  const all = [...ids.map((kind, at) => ID_NAMES[kind].map((name) => (isPair ? name + (at + 1) : name))), ...numbers];
  if (table.width === 0)
    throw headerError(
      table,
      `the file is empty. Start it with "${all.map(([name]) => name).join()}", or remove ${file.key}.`,
    );
  const lacksLast = lastIsOptional && table.width - Number(table.header[0] === '') < all.length;
  const present = lacksLast ? all.slice(0, -1) : all;
  const usual = present.map(([name]) => name);
  const byName = present.map((names) => findColumn(table, ...names));
  const positions = firstColumns(table, usual, notices, byName);
  if (positions.some((position, at) => position !== positions[0] + at))
    notices.push(`${table.shown}: columns are read as the header has them. Marxan with Zones needs ${usual.join()}.`);
  return all.map(([name], at): Column => {
    const position = positions[at] ?? -1;
    if (at >= ids.length)
      return { name, position, ...(lastIsOptional && at === all.length - 1 && { fallback: NaN, mayBeLeftOff: true }) };
    const id = { name: `the ${ids[at]} id`, position };
    return zoneMayBeMissing && ids[at] === 'zone' ? { ...id, fallback: NaN } : { ...id, isId: true };
  });
}
