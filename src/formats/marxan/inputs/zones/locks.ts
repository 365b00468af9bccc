import { counted } from '../../../../base/messages.js';
import { LOCKED_IN, LOCKED_OUT } from '../../../../project/project.js';
import { UNLOCKED, type Zones } from '../../../../project/zones/zones.js';
import type { DataFiles } from '../data-files.js';
import { readStatuses, type CostedUnits } from './units.js';
import { ZoneRows, type Listings, type ZoneFile } from './zone-rows.js';

const SHARED = {
  ids: ['unit', 'zone'],
  numbers: [],
  zoneMayBeMissing: true,
  withoutRows: 'it keeps no unit to a zone',
} as const;
const LOCKS: ZoneFile = { ...SHARED, key: 'PULOCKNAME', role: 'zone-locks' };
const PERMITTED: ZoneFile = { ...SHARED, key: 'PUZONENAME', role: 'permitted-zones' };
/** The positions of the default zones. */
const [AVAILABLE, RESERVED] = [0, 1];

/** Reads where each unit may lie. `unitFile` is undefined if it could not be read. */
export function readPlaces(
  files: DataFiles,
  listings: Listings,
  unitFile: CostedUnits | undefined,
): Pick<Zones, 'permitted' | 'locks'> {
  const { count } = listings.zone;
  const locks = new Int16Array(listings.unit.count).fill(UNLOCKED);
  const permitted = new Uint8Array(locks.length * count);
  files.faults.attempt(() => readLocks(ZoneRows.open(files, LOCKS, listings), locks));
  if (unitFile) applyStatuses(files, unitFile, locks);
  const rows = ZoneRows.open(files, PERMITTED, listings);
  while (rows?.next()) permitted[rows.positions[0] * count + rows.positions[1]] = 1;

  const single: number[] = [];
  const overruled: number[] = [];
  for (let unit = 0, start = 0; unit < locks.length; unit++, start += count) {
    let listed = 0;
    for (let zone = 0; zone < count; zone++) listed += permitted[start + zone];
    if (locks[unit] !== UNLOCKED) {
      if (listed > 0 && !permitted[start + locks[unit]]) overruled.push(unit);
      permitted.fill(0, start, start + count)[start + locks[unit]] = 1;
    } else if (listed === 0) permitted.fill(1, start, start + count);
    else if (listed === 1) {
      single.push(unit);
      locks[unit] = permitted.indexOf(1, start) - start;
    }
  }
  const mention = (units: readonly number[], what: string, effect: string): void => {
    if (units.length > 0)
      files.notices.push(
        `${rows?.shown}: ${what} for ${counted(units.length, 'unit')} (first: id ${unitFile?.units.ids[units[0]]}). ${effect}`,
      );
  };
  mention(single, 'only one zone is listed', 'That is read as a lock. Marxan with Zones would stop.');
  mention(overruled, 'the zone of the lock is not listed', 'The lock counts, as in Marxan with Zones.');
  return { permitted, locks };
}

function readLocks(rows: ZoneRows | undefined, locks: Int16Array): void {
  while (rows?.next()) {
    const [unit, zone] = rows.positions;
    if (locks[unit] !== UNLOCKED && locks[unit] !== zone)
      rows.remark(
        'repeat',
        () =>
          `an earlier row locks unit ${rows.values[0]} to another zone. The later row counts, as in Marxan with Zones. To allow several zones, use PUZONENAME.`,
      );
    locks[unit] = zone;
  }
}

/** Marxan with Zones ignores the status column. What it means is certain only with the two default zones. */
function applyStatuses(files: DataFiles, unitFile: CostedUnits, locks: Int16Array): void {
  const statuses = readStatuses(unitFile);
  const marked: number[] = [];
  statuses.forEach((status, unit) => {
    if ((status === LOCKED_IN || status === LOCKED_OUT) && locks[unit] === UNLOCKED) marked.push(unit);
  });
  if (marked.length === 0) return;
  const found = `${unitFile.table.shown}: status is 2 or 3 for ${counted(marked.length, 'unit')} (first: id ${unitFile.units.ids[marked[0]]})`;
  if (files.scenario.entries.has('ZONESNAME')) {
    files.notices.push(
      `${found}, but a status names no zone, so it locks NO unit, as in Marxan with Zones. To lock units, list them in a file with the columns puid,zoneid, and name it with PULOCKNAME.`,
    );
    return;
  }
  for (const unit of marked) locks[unit] = statuses[unit] === LOCKED_IN ? RESERVED : AVAILABLE;
  files.notices.push(
    `${found}. Status 2 locks a unit to "reserved", and 3 to "available". Marxan with Zones would ignore them.`,
  );
}
