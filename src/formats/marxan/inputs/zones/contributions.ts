import { InputError } from '../../../../base/input-error.js';
import { listed } from '../../../../base/listed.js';
import { counted } from '../../../../base/messages.js';
import type { Sparse } from '../../../../base/sparse.js';
import type { ZonedProject } from '../../../../project/project.js';
import { contributionOf } from '../../../../project/zones/measures.js';
import type { Zones } from '../../../../project/zones/zones.js';
import type { DataFiles } from '../data-files.js';
import { EVERY_FEATURE, ZoneRows, type Listings, type ZoneFile } from './zone-rows.js';

type Contributions = Pick<Zones, 'contributions' | 'unitContributions'>;

const SHARED = {
  role: 'contributions',
  numbers: [['fraction', 'contribution']],
  withoutRows: 'every zone contributes in full, as in Marxan with Zones',
} as const;
const FILES: readonly ZoneFile[] = [
  { ...SHARED, key: 'ZONECONTRIBNAME', ids: ['zone', 'feature'] },
  { ...SHARED, key: 'ZONECONTRIB2NAME', ids: ['zone'] },
  { ...SHARED, key: 'ZONECONTRIB3NAME', ids: ['zone', 'unit', 'feature'] },
];

/** Reads whichever contribution file is named. `amounts` is undefined if their file could not be read. */
export function readContributions(files: DataFiles, listings: Listings, amounts: Sparse | undefined): Contributions {
  const named = FILES.filter(({ key }) => files.scenario.entries.has(key));
  if (named.length > 1)
    throw new InputError(
      `${files.placeOf(named[1].key)}: ${listed(named.map(({ key }) => key))} each give the contributions of the zones. Keep one of them.`,
    );
  const [zoneCount, featureCount] = [listings.zone.count, listings.feature.count];
  const contributions = new Float64Array(zoneCount * featureCount);
  const rows = named.length > 0 ? ZoneRows.open(files, named[0], listings) : undefined;
  if (!rows) return { contributions: contributions.fill(1) };

  const { ids } = named[0];
  const byUnit = ids.includes('unit');
  const given = (byUnit ? new Float64Array((amounts?.values.length ?? 0) * zoneCount) : contributions).fill(NaN);
  const featureSlot = ids.indexOf('feature');
  while (rows.next()) {
    const { positions } = rows;
    const zone = positions[0];
    const feature = featureSlot < 0 ? EVERY_FEATURE : positions[featureSlot];
    const share = checkedShare(rows, rows.values[ids.length]);
    if (feature === EVERY_FEATURE && featureSlot >= 0)
      rows.remark('every', () => 'feature -1 is read as every feature. Marxan with Zones would skip the row.');
    if (byUnit && amounts) {
      for (let at = amounts.starts[positions[1]]; at < amounts.starts[positions[1] + 1]; at++)
        if (feature === EVERY_FEATURE || amounts.indices[at] === feature) rows.put(given, at * zoneCount + zone, share);
    } else if (feature !== EVERY_FEATURE) rows.put(given, zone * featureCount + feature, share);
    else for (let own = 0; own < featureCount; own++) rows.put(given, zone * featureCount + own, share);
  }
  if (rows.count === 0) return { contributions: contributions.fill(1) };
  for (let at = 0; at < given.length; at++) given[at] ||= 0;
  return byUnit ? { contributions, unitContributions: given } : { contributions };
}

function checkedShare(rows: ZoneRows, share: number): number {
  if (share < 0 || share > 1) objectTo(rows, share);
  return share;
}

function objectTo(rows: ZoneRows, share: number): void {
  if (share < 0) rows.fault('negative', () => `fraction is ${share}, but it cannot be negative. Use 0 for none.`);
  else rows.remark('large', () => `fraction is ${share}, so more than the whole amount counts. Write 50% as 0.5.`);
}

/** Says where the contributions leave an overall target with no bearing on the plan. */
export function describeContributions(files: DataFiles, project: ZonedProject): string[] {
  const { features, amounts, zones } = project;
  const targeted = [...features.ids.keys()].filter((at) => features.targets[at] + features.occurrenceTargets[at] > 0);
  if (targeted.length === 0) return [];
  const file = FILES.find(({ key }) => files.scenario.entries.has(key));
  if (!file)
    return [
      'No contribution file is given, so every zone counts in full, and the targets of the features file have NO EFFECT on the plan. Name a file with ZONECONTRIB2NAME, with the columns zoneid,fraction.',
    ];
  const [occurs, counts] = [new Uint8Array(features.count), new Uint8Array(features.count)];
  amounts.indices.forEach((feature, at) => {
    occurs[feature] = 1;
    for (let zone = 0; zone < zones.count && !counts[feature]; zone++)
      counts[feature] = Number(contributionOf(project, at, zone) > 0);
  });
  const idle = targeted.filter((feature) => occurs[feature] && !counts[feature]);
  if (idle.length === 0) return [];
  return [
    `${files.placeOf(file.key)}: no zone contributes to the target of ${counted(idle.length, 'feature')} (first: id ${features.ids[idle[0]]}). A contribution that the file does not list is 0.`,
  ];
}
