import { isFile } from '../../base/paths.js';
import { gdalPath } from '../gdal/disk.js';
import { readTable } from './records.js';

/** The uses of a column in a table of classes, by GDAL's numbers, and the type of a column of text. */
const [NAME_COLUMN, CODE_COLUMN, TEXT] = [2, 5, 2];

export interface Band {
  /** Empty if it has none. */
  readonly name: string;
  readonly scale: number;
  readonly offset: number;
  /** True if its cells are stored as whole numbers. */
  readonly whole: boolean;
  /** True if each cell is stored in one byte, as maps of classes usually are. */
  readonly byte: boolean;
  /** If the file marks it as categorical, by a colour table or a table of classes: the names that it gives to codes. */
  readonly classes?: ReadonlyMap<number, string>;
}

/** What gdalinfo says of a band. */
export interface BandInfo {
  readonly type: string;
  readonly block: readonly [number, number];
  readonly description?: string;
  readonly scale?: number;
  readonly offset?: number;
  readonly colorInterpretation?: string;
  readonly categories?: readonly string[];
  readonly mask?: { readonly flags: readonly string[] };
}

export interface ClassTable {
  readonly fieldDefn?: readonly { readonly name: string; readonly type: number; readonly usage: number }[];
  readonly row?: readonly { readonly index: number; readonly f: readonly (number | string)[] }[];
}

export function bandOf({ description = '', scale = 1, offset = 0, type, ...band }: BandInfo, table?: ClassTable): Band {
  const named = band.categories ? new Map(band.categories.entries()) : table && classesIn(table);
  const classes = named ?? (band.colorInterpretation === 'Palette' ? new Map<number, string>() : undefined);
  return {
    name: description,
    scale,
    offset,
    whole: !type.startsWith('Float'),
    byte: type === 'Byte',
    classes: classes && new Map([...classes].filter(([, name]) => name !== '')),
  };
}

/** Undefined if the table has no names, since a GIS keeps a histogram in one too. */
function classesIn({ fieldDefn: columns = [], row: rows = [] }: ClassTable): Map<number, string> | undefined {
  const stated = columns.findIndex(({ usage }) => usage === NAME_COLUMN);
  const names = stated >= 0 ? stated : columns.findIndex(({ type }) => type === TEXT);
  const codes = columns.findIndex(({ usage, name }) => usage === CODE_COLUMN || /^value$/i.test(name));
  if (names < 0) return undefined;
  return new Map(rows.map(({ index, f: cells }) => [codes < 0 ? index : Number(cells[codes]), String(cells[names])]));
}

/** The table of values that ArcGIS keeps beside a raster, which this release of GDAL passes over. */
export function valueTableOf(raster: string): ClassTable | undefined {
  const path = `${raster}.vat.dbf`;
  const records = isFile(path) ? readTable(path, gdalPath(path)) : [];
  if (records.length === 0) return undefined;
  return {
    fieldDefn: Object.keys(records[0]).map((name) => ({
      name,
      type: records.some((record) => typeof record[name] === 'string') ? TEXT : 0,
      usage: 0,
    })),
    row: records.map((record, index) => ({ index, f: Object.values(record).map((cell) => String(cell ?? '')) })),
  };
}
