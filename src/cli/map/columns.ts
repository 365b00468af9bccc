import type { Outcome } from '../../analysis/outcome.js';
import type { Column } from '../../gis/formats/layer.js';
import type { Units } from '../../project/project.js';
import { sharesInZone } from '../../project/zones/frequency.js';
import { UNLOCKED, type Zones } from '../../project/zones/zones.js';

/** Stands for an infinite replacement cost, which GeoJSON cannot hold. The others lie between 0 and 1. */
const IRREPLACEABLE = 2;
/** A GIS cuts a longer name when it saves a layer as a shapefile. */
const LONGEST_FIELD = 10;

export function selectionColumns({ statuses }: Units, { plan, frequency }: Outcome, scores: Float64Array): Column[] {
  return [
    { name: 'best', whole: true, values: plan },
    { name: 'frequency', whole: false, values: frequency ?? scores.map(() => NaN) },
    { name: 'importance', whole: false, values: scores.map((score) => (score === Infinity ? IRREPLACEABLE : score)) },
    { name: 'status', whole: true, values: statuses },
  ];
}

/** A zone's frequency is named by its id, since a name may be too long for a field, or hold any sign. */
export function zoneColumns(zones: Zones, { plan, frequency }: Outcome): Column[] {
  const ids = [...zones.ids];
  const prefix = ids.every((id) => `freq_${id}`.length <= LONGEST_FIELD) ? 'freq_' : 'f';
  const labels = new Map(ids.map((id, zone) => [id, zones.names[zone]]));
  return [
    { name: 'zone', whole: true, values: Float64Array.from(plan, (zone) => ids[zone]), labels },
    ...ids.map((id, zone) => ({
      name: `${prefix}${id}`,
      whole: false,
      values: frequency ? sharesInZone(zones.count, frequency, zone) : new Float64Array(plan.length).fill(NaN),
    })),
    { name: 'locked', whole: true, values: zones.locks.map((zone) => Number(zone !== UNLOCKED)) },
  ];
}
