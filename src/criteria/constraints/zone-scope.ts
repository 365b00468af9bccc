import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';
import { parseNumber } from '../../base/numbers.js';
import type { Zones } from '../../project/zones/zones.js';

/** Parts `reserve:500` into the zone's position and the rest. Without a colon, there is no zone. @throws InputError */
export function splitZone(zones: Zones, text: string, place: string): { zone?: number; rest: string } {
  const colon = text.lastIndexOf(':');
  if (colon < 0) return { rest: text.trim() };
  return { zone: findZone(zones, text.slice(0, colon).trim(), place), rest: text.slice(colon + 1).trim() };
}

/** By name in any case, or else by id. */
function findZone({ ids, names }: Zones, written: string, place: string): number {
  const named = [...names.keys()].filter((zone) => names[zone].toLowerCase() === written.toLowerCase());
  const zone = named[0] ?? ids.indexOf(parseNumber(written));
  if (zone >= 0 && named.length <= 1) return zone;
  const known = names.map((name, at) => `${ids[at]} ${quote(name)}`).join(', ');
  const problem = zone < 0 ? 'no zone has the name or id' : 'more than one zone has the name';
  throw new InputError(`${place}: ${problem} ${quote(written)}. The zones are ${known}.`);
}
