import { isUtf8 } from 'node:buffer';
import { parseDbf, parseShp } from 'shpjs';
import { InputError } from '../../base/input-error.js';
import { crsFromWkt } from '../crs.js';
import type { Attributes, RawLayer } from './layer.js';

/** The first byte of a record that was deleted but is still in the file. */
const DELETED = 0x2a;

export function readShapefile(shown: string, partOf: (extension: string) => Uint8Array | undefined): RawLayer {
  const [shp = new Uint8Array(), dbf] = [partOf('shp'), partOf('dbf')];
  const [wkt, codePage] = ['prj', 'cpg'].map((extension) => new TextDecoder().decode(partOf(extension)).trim());
  const geometries = parseShp(shp);
  const records: (Attributes | undefined)[] = dbf ? recordsOf(dbf, codePage) : geometries.map(() => ({}));
  if (records.length !== geometries.length)
    throw new InputError(
      `${shown}: it has ${geometries.length} shapes, but its .dbf has ${records.length} records. Export it again from a GIS.`,
    );
  return {
    geometries: geometries.filter((_, at) => records[at]),
    records: records.filter((record) => record !== undefined),
    crs: wkt ? crsFromWkt(wkt) : undefined,
  };
}

/** Undefined for those that were deleted. Without a code page, text that is not UTF-8 is taken as Windows-1252. */
function recordsOf(dbf: Uint8Array, codePage: string): (Attributes | undefined)[] {
  const view = new DataView(dbf.buffer, dbf.byteOffset, dbf.length);
  const [start, size] = [view.getUint16(8, true), view.getUint16(10, true)];
  const encoding = codePage.replace(/^8859-?/, 'iso-8859-') || (isUtf8(dbf.subarray(start)) ? 'utf-8' : 'windows-1252');
  return parseDbf(dbf, encoding).map((record, at) => (dbf[start + at * size] === DELETED ? undefined : record));
}
