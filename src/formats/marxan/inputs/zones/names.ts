import { InputError } from '../../../../base/input-error.js';
import { quote } from '../../../../base/messages.js';
import { idsUpTo } from '../../../../project/blank.js';
import { MOST_ZONES } from '../../../../project/zones/zones.js';
import { IdIndex } from '../../../tables/id-index.js';
import { listIds, type Listing } from '../../../tables/listing.js';
import { skipRepeats } from '../../../tables/repeats.js';
import { Rows } from '../../../tables/rows.js';
import { findColumn, firstColumns, headerError, type Table } from '../../../tables/table.js';
import { writtenName } from '../../input-dat/entries.js';
import { zoneKeysAmong } from '../../input-dat/dialect.js';
import type { DataFiles } from '../data-files.js';

/** The zones or the costs of a project, in the order of their file. */
export interface Named {
  readonly ids: Float64Array;
  readonly names: readonly string[];
  readonly listing: Listing;
}

const ID_AND_NAME = { ids: 1, endsInName: true };

/** Reads the zones file (ZONESNAME). */
export function readZoneNames(files: DataFiles): Named {
  const table = files.openNamedBy('zones', 'ZONESNAME', ID_AND_NAME);
  if (!table) {
    const { entries } = files.scenario;
    const [key] = zoneKeysAmong(entries);
    const doubt = key ? ` If this project has no zones, remove ${writtenName(entries, key)}.` : '';
    files.notices.push(`No ZONESNAME is given, so the zones are 1 "available" and 2 "reserved".${doubt}`);
    return byDefault('zone', ['available', 'reserved']);
  }
  const zones = readNames(table, 'zone', files.notices);
  if (zones.ids.length > MOST_ZONES)
    throw new InputError(
      `${table.shown}: there are ${zones.ids.length} zones, but at most ${MOST_ZONES} are possible. Check that ZONESNAME names the list of zones.`,
    );
  const long = zones.names.find((name) => /\s/.test(name));
  if (long)
    files.notices.push(
      `${table.shown}: the name ${quote(long)} is kept whole. Marxan with Zones would write only its first word.`,
    );
  return zones;
}

/** Reads the costs file (COSTSNAME). Each name is that of a column of the units file. */
export function readCostNames(files: DataFiles): Named {
  const table = files.openNamedBy('costs', 'COSTSNAME', ID_AND_NAME);
  return table ? readNames(table, 'cost', files.notices) : byDefault('cost', ['cost']);
}

function byDefault(noun: string, names: readonly string[]): Named {
  const ids = idsUpTo(names.length);
  const shown = `the default ${noun}s (${names.map((name, at) => `${ids[at]} ${name}`).join(', ')})`;
  return { ids, names, listing: { shown, count: ids.length, index: new IdIndex(ids), complete: true } };
}

function readNames(table: Table, noun: 'zone' | 'cost', notices: string[]): Named {
  const usual = [`${noun}id`, `${noun}name`];
  if (table.width === 0)
    throw headerError(table, `the file is empty. It needs the header "${usual.join()}" and a row for each ${noun}.`);
  const byName = [findColumn(table, usual[0], `${noun}_id`, 'id'), findColumn(table, usual[1], `${noun}_name`, 'name')];
  const [id, name] = firstColumns(table, usual, notices, byName);
  // Without a header, the first row's width may come from the spaces in its name.
  const narrowed = table.header.length === 0 && table.separator === ' ' ? { ...table, width: usual.length } : table;
  const fromStart = (): Rows => new Rows(narrowed, [{ name: `the ${noun} id`, position: id, isId: true }], name);
  skipRepeats(narrowed, fromStart(), notices);

  const found: { id: number; name: string; line: number }[] = [];
  for (const rows = fromStart(); rows.next();) {
    const text = rows.text().replace(/^'(.*)'$/, '$1');
    const twin = found.length <= MOST_ZONES && found.find((row) => row.name.toLowerCase() === text.toLowerCase());
    if (!text) rows.fault('name', () => `${noun} ${rows.values[0]} has no name. Give it one.`);
    else if (twin) rows.remark('name', () => `the name ${quote(text)} is also that of ${noun} ${twin.id}.`);
    found.push({ id: rows.values[0], name: text, line: rows.line });
  }
  const ids = Float64Array.from(found, (row) => row.id);
  const listing = listIds(table, noun, ids, () => found.map(({ line }) => line));
  return { ids, names: found.map((row) => row.name), listing };
}
