import type { Plan } from '../project/project.js';
import type { Zones } from '../project/zones/zones.js';
import { COLOURS, ZONE_COLOURS } from './colours.js';
import type { ClassMap } from './data.js';

export const OTHER_ZONES = { label: 'Other zones', colour: COLOURS.otherZones } as const;

/** By zone: its name and colour throughout a page. The zones without a colour of their own are in a `group`. */
export type ZoneKey = ClassMap['classes'];

/** Where there are too few colours, they go to the zones with most units in this plan. */
export function zoneKeyOf(zones: Zones, plan: Plan): ZoneKey {
  const sizes = new Int32Array(zones.count);
  for (const zone of plan) sizes[zone]++;
  const coloured = [...sizes.keys()]
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, ZONE_COLOURS.length)
    .sort((a, b) => a - b);
  return zoneLabels(zones).map((label, zone) =>
    coloured.includes(zone)
      ? { label, colour: ZONE_COLOURS[coloured.indexOf(zone)] }
      : { label, colour: OTHER_ZONES.colour, group: OTHER_ZONES.label },
  );
}

/** The zones' names, with the id where a name does not tell a zone from the others. */
export function zoneLabels({ ids, names }: Zones): string[] {
  return names.map((name, zone) => {
    if (!name) return `Zone ${ids[zone]}`;
    return names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${ids[zone]})`;
  });
}
