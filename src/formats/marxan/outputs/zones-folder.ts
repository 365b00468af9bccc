import { dirname, join } from 'node:path';
import type { ZonedProject } from '../../../project/project.js';
import { UNLOCKED } from '../../../project/zones/zones.js';
import { lines, type Content, type OutputFile } from '../../writing/write-files.js';
import { projectFiles, type Keys } from './project-folder.js';

/** What the cost of a unit in a zone is made of. */
export interface Costing {
  /** One word for each cost. */
  readonly names: readonly string[];
  /** By cost and then unit. */
  readonly columns: readonly Float64Array[];
  /** By zone and then cost. */
  readonly multipliers: readonly (readonly number[])[];
}

/** The type of a zone target that is an amount. */
const AMOUNT = 0;

/**
 * A project as files that Marxan with Zones reads too, in the order of `projectFiles`. Of its zones, it writes the costs,
 * boundary charges, contributions by feature, targets of amount and locks.
 */
export function zonesProjectFiles(
  project: ZonedProject,
  costing: Costing,
  folder: string,
  keys: Keys,
  remark: string,
): OutputFile[] {
  const tables = zoneTables(project, costing);
  const names = Object.fromEntries(tables.map(({ key, name }) => [key, name]));
  const [units, ...others] = projectFiles(project, folder, { ...keys, ...names }, remark);
  return [
    { path: units.path, content: () => unitRows(project, costing) },
    ...tables.map(({ name, header, rows }) => ({
      path: join(dirname(units.path), name),
      content: () => [`${header}\n`, ...lines(rows.length, (at) => rows[at].join(','))],
    })),
    ...others,
  ];
}

interface Table {
  readonly key: string;
  readonly name: string;
  readonly header: string;
  readonly rows: readonly (readonly (string | number)[])[];
}

/** Those that have rows. */
function zoneTables({ units, features, zones }: ZonedProject, costing: Costing): Table[] {
  const ids = Array.from(zones.ids);
  const costIds = costing.names.map((_, cost) => cost + 1);
  const byZone = (others: ArrayLike<number>, values: ArrayLike<number>): number[][] =>
    ids.flatMap((id, zone) => Array.from(others, (other, at) => [id, other, values[zone * others.length + at]]));
  const table = (key: string, name: string, header: string, rows: Table['rows']): Table[] =>
    rows.length > 0 ? [{ key, name: `${name}.dat`, header, rows }] : [];
  const zoneNames = ids.map((id, zone) => [id, zones.names[zone]]);
  const costNames = costIds.map((id, cost) => [id, costing.names[cost]]);
  const targets = byZone(features.ids, zones.targets).flatMap((row) => (row[2] > 0 ? [[...row, AMOUNT]] : []));
  const locks = Array.from(zones.locks).flatMap((zone, unit) =>
    zone === UNLOCKED ? [] : [[units.ids[unit], ids[zone]]],
  );
  return [
    table('ZONESNAME', 'zones', 'zoneid,zonename', zoneNames),
    table('COSTSNAME', 'costs', 'costid,costname', costNames),
    table('ZONECOSTNAME', 'zonecost', 'zoneid,costid,multiplier', byZone(costIds, costing.multipliers.flat())),
    table('ZONEBOUNDCOSTNAME', 'zoneboundcost', 'zoneid1,zoneid2,cost', byZone(ids, zones.boundaryCosts)),
    table('ZONECONTRIBNAME', 'zonecontrib', 'zoneid,specid,fraction', byZone(features.ids, zones.contributions)),
    table('ZONETARGETNAME', 'zonetarget', 'zoneid,featureid,target,targettype', targets),
    table('PULOCKNAME', 'pulock', 'puid,zoneid', locks),
  ].flat();
}

function* unitRows({ units: { count, ids, locations } }: ZonedProject, { names, columns }: Costing): Content {
  const cells = [ids, ...columns, ...(locations ? [locations.x, locations.y] : [])];
  yield `id,${names.join(',')}${locations ? ',xloc,yloc' : ''}\n`;
  yield* lines(count, (unit) => cells.map((column) => column[unit]).join(','));
}
