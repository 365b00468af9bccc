import type { Plan } from '../project/project.js';
import type { Zones } from '../project/zones/zones.js';
import type { ClassMap } from './data.js';

/**
 * In simulations of the common kinds of colour blindness, these lie about as far apart as Okabe and Ito's. The first is
 * pale, since the first zone usually holds what the others leave. Grey and black are kept for what is not one zone.
 */
const ZONE_COLOURS = [
  '#ddcc77',
  '#6699cc',
  '#332288',
  '#cc3311',
  '#661100',
  '#ffaabb',
  '#88ccee',
  '#ee7733',
  '#0072b2',
  '#882255',
  '#ee3377',
  '#994455',
];

export const OTHER_ZONES = { label: 'Other zones', colour: '#888888' } as const;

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
