import type { Chances, Clumping, Links, Project, Units } from '../../../project/project.js';
import type { Sparse } from '../../../base/sparse.js';
import { InputError } from '../../../base/input-error.js';
import type { DataFiles } from './data-files.js';
import { dataFileName, numberOf } from '../input-dat/entries.js';
import { UNSET, type FeatureRow } from './feature-rows.js';
import { ZONE_KEY } from '../input-dat/keys.js';

/** By CLUMPTYPE. Marxan takes any other value as 0. */
const SMALL_CLUMPS: readonly Clumping['smallClumps'][] = ['nothing', 'half', 'in-proportion'];

export function refuseZones({ scenario }: DataFiles): void {
  for (const [key, { place }] of scenario.entries) {
    if (!ZONE_KEY.test(key)) continue;
    throw new InputError(
      `${place}: ${key} belongs to Marxan with Zones, which is not supported. Run this project in Marxan with Zones.`,
    );
  }
}

export function readCostLimit(files: DataFiles): Pick<Project, 'costLimit'> {
  const number = (key: string): number => numberOf(files.scenario.entries, key, { fallback: 0 });
  const costLimit = number('COSTTHRESH');
  if (costLimit === 0) return {};
  if (number('THRESHPEN1') !== 0) return { costLimit };
  files.notices.push(
    `${files.placeOf('COSTTHRESH')}: COSTTHRESH has no effect, as in Marxan, because THRESHPEN1 is 0.`,
  );
  return {};
}

export function clumpingOf(files: DataFiles, rows: readonly FeatureRow[], links: Links): Pick<Project, 'clumping'> {
  if (!rows.some(({ target2 }) => target2 > 0)) return {};
  const type = numberOf(files.scenario.entries, 'CLUMPTYPE', { fallback: 0, remedy: 'Use 0, 1 or 2.' });
  if (links.from.length === 0)
    files.notices.push('target2 is set, but there are no links, so each unit is a clump of its own.');
  const leastSizes = Float64Array.from(rows, ({ target2 }) => Math.max(0, target2));
  return { clumping: { leastSizes, smallClumps: SMALL_CLUMPS[type] ?? 'nothing' } };
}

export function separationOf(
  files: DataFiles,
  shown: string,
  rows: readonly FeatureRow[],
  units: Units,
): Pick<Project, 'separation'> {
  if (!rows.some(({ sepnum, sepdistance }) => sepnum > 0 || sepdistance > 0)) return {};
  const unitFile = dataFileName(files.scenario.entries, 'units');
  for (const { sepnum, sepdistance, line } of units.locations ? [] : rows) {
    if (sepnum > 1 && sepdistance > 0)
      files.faults.add(
        shown,
        line,
        'unlocated',
        () => `sepnum needs each unit's location. Give every unit xloc and yloc in ${unitFile}, or set sepnum to 0.`,
      );
  }
  const column = (field: 'sepnum' | 'sepdistance'): Float64Array =>
    Float64Array.from(rows, (row) => Math.max(0, row[field]));
  return { separation: { counts: column('sepnum'), distances: column('sepdistance') } };
}

/** As in Marxan, each kind is switched on by its `prob` column. */
export function chancesOf(
  files: DataFiles,
  rows: readonly FeatureRow[],
  { lossChances }: Units,
  { amounts, presence }: { amounts: Sparse; presence?: Float64Array },
): Pick<Project, 'chances'> {
  const survival = lossChances && new Float64Array(amounts.values.length);
  lossChances?.forEach((chance, unit) => survival?.fill(1 - chance, amounts.starts[unit], amounts.starts[unit + 1]));
  const kinds = [
    { kind: '1D', field: 'ptarget1d', role: 'units', presence: survival },
    { kind: '2D', field: 'ptarget2d', role: 'amounts', presence },
  ] as const;
  const chances: Chances[] = [];
  for (const { kind, field, role, presence } of kinds) {
    const confidences = Float64Array.from(rows, (row) => (row[field] < 0 ? UNSET : row[field]));
    const asked = confidences.some((confidence) => confidence > 0);
    const file = dataFileName(files.scenario.entries, role);
    if (!presence && asked)
      files.notices.push(`${field} has no effect, as in Marxan, because ${file} has no "prob" column.`);
    if (!presence) continue;
    const rule = { fallback: 1, accepts: (value: number): boolean => value >= 0, remedy: 'Use 0 or more.' };
    const weight = numberOf(files.scenario.entries, 'PROBABILITYWEIGHTING', rule);
    if (!asked)
      files.notices.push(`The "prob" column of ${file} is only reported on, because no feature has a ${field}.`);
    else if (weight === 0) files.notices.push(`${field} is only reported on, because PROBABILITYWEIGHTING is 0.`);
    chances.push({ kind, presence, confidences, weight });
  }
  return chances.length > 0 ? { chances } : {};
}
