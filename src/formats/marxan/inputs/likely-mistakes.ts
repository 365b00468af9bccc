import type { Project, Units } from '../../../project/project.js';
import { absentFeatures } from '../../../project/targets.js';
import { counted, quote } from '../../../base/messages.js';
import type { Table } from '../../tables/table.js';
import { listed } from '../../../base/listed.js';

const MOST_NAMED = 20;
const LOCK_NAME = /(?<!b)lock|pu_?stat/;
/** These suggest locks only where there is no status column. */
const STATUS_NAME = /status|protect|reserve|exclu|conserved|^(stat|state|pa|mpa)$/;
/** The ends of the ranges of rasters' whole-number types. */
const TYPE_LIMITS = [-32768, -32767, -2147483648, -2147483647, 65535, 2147483647, 4294967295];

/** Columns of the units file that are ignored, though their names suggest that they lock units. */
export function describeLockColumns({ header, shown }: Table): string[] {
  const hasStatus = header.includes('status');
  const names = header.filter((name) => LOCK_NAME.test(name) || (!hasStatus && STATUS_NAME.test(name)));
  if (names.length === 0) return [];
  const columns =
    names.length > 1
      ? `columns ${listed(names.map(quote))} look like locks, but are`
      : `column ${quote(names[0])} looks like locks, but is`;
  const effect = hasStatus ? '' : ' There is no "status" column, so this file locks NO unit.';
  return [
    `${shown}: the ${columns} ignored, as in Marxan.${effect} Only a column named "status" locks units: 2 locks in, and 3 locks out.`,
  ];
}

/** Such as -9999, or the largest number that a raster can hold. */
function isNoData(cost: number): boolean {
  if (cost >= 0 && cost < 65535) return false;
  return Math.abs(cost) >= 1e30 || TYPE_LIMITS.includes(cost) || /^-99+(\.9+)?$/.test(String(cost));
}

export function describeNoDataCosts(
  shown: string,
  { costs, ids }: Pick<Units, 'costs' | 'ids'>,
  remedy: string,
): string[] {
  const first = costs.findIndex(isNoData);
  if (first < 0) return [];
  const suspect = costs.filter(isNoData);
  const values = [...new Set(suspect)].slice(0, 3).map(String);
  const negative = costs.filter((cost) => cost < 0).length;
  const effect =
    negative > 0 ? ` The cost is negative for ${counted(negative, 'unit')}, and plans gain by taking those.` : '';
  return [
    `${shown}: the cost of ${counted(suspect.length, 'unit')} looks like a GIS no-data value (${values.join(', ')}; first: id ${ids[first]}).${effect} ${remedy}`,
  ];
}

/** `shown` is the amounts file. */
export function describeAbsentFeatures(shown: string, project: Project): string[] {
  const { ids, names } = project.features;
  const absent = absentFeatures(project);
  if (absent.length === 0) return [];
  const named = absent
    .slice(0, MOST_NAMED)
    .map((feature) => (names[feature] ? `${names[feature].slice(0, 60)} (id ${ids[feature]})` : `id ${ids[feature]}`));
  if (absent.length > MOST_NAMED) named.push(`${absent.length - MOST_NAMED} more`);
  return [
    `${counted(absent.length, 'feature')} with a target ${absent.length > 1 ? 'occur' : 'occurs'} in no unit, and cannot be met: ${listed(named)}. Check the feature ids in ${shown}, or remove the target.`,
  ];
}
