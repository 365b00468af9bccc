import { LOCKED_IN, LOCKED_OUT, type Plan, type Project, type Units } from '../project/project.js';
import { COLOURS, FIRST_DIGIT, type ClassMap, type MappedUnits, type Swatch, type ValueMap } from './data.js';
import type { ZoneKey } from './zone-key.js';

/** Where the units lie. */
export type Places = Omit<MappedUnits, 'ids' | 'costs' | 'costLabel'>;

const short = (value: number): number => Number(value.toPrecision(6));

/** With zones, a unit's cost is that of its zone in the best plan. */
export function unitsAt({ units, zones }: Project, best: Plan, places: Places): MappedUnits {
  const ids = [...units.ids];
  if (!zones) return { ids, costs: Array.from(units.costs, short), ...places };
  const costs = Array.from(best, (zone, unit) => short(zones.costs[unit * zones.count + zone]));
  return { ids, costs, costLabel: 'Cost in the best plan', ...places };
}

/** The units' own coordinates, if those make a map. */
export function placesOf({ ids, locations }: Units): Places | undefined {
  if (!locations || ids.length < 2 || (new Set(locations.x).size === 1 && new Set(locations.y).size === 1))
    return undefined;
  const place = (values: Float64Array): number[] => Array.from(values, (value) => Number(value.toPrecision(9)));
  return { x: place(locations.x), y: place(locations.y) };
}

export function planMap({ statuses }: Units, plan: Plan): ClassMap {
  const digits = plan.map((selected, unit) =>
    statuses[unit] === (selected ? LOCKED_IN : LOCKED_OUT) ? statuses[unit] : selected,
  );
  return classMap(digits, ['Not selected', 'Selected', 'Locked in', 'Locked out']);
}

export function differenceMap(plan: Plan, other: Plan): ClassMap {
  const digits = plan.map((selected, unit) => selected + 2 * other[unit]);
  return classMap(digits, ['Neither', 'Only this plan', 'Only the other', 'Both']);
}

/** Each unit has a digit from 0 to 3, and each digit a label. */
function classMap(digits: Uint8Array, labels: readonly string[]): ClassMap {
  const colours = [COLOURS.light, COLOURS.blue, COLOURS.orange, COLOURS.dark];
  const classes = labels.map((label, digit) => ({ label, colour: colours[digit] }));
  return { kind: 'classes', digits: digits.join(''), classes };
}

export function zoneMap(classes: ClassMap['classes'], plan: Plan): ClassMap {
  return {
    kind: 'classes',
    digits: Array.from(plan, (zone) => String.fromCharCode(FIRST_DIGIT + zone)).join(''),
    classes,
  };
}

/** The zones of `plan`, where the other plan's are different. */
export function rezonedMap(key: ZoneKey, plan: Plan, other: Plan): ClassMap {
  const classes = plan.map((zone, unit) => (zone === other[unit] ? key.length : zone));
  return zoneMap([...key, { label: 'The same zone in both', colour: COLOURS.light }], classes);
}

export function zoneFrequencyMap(frequency: Float64Array, { colour }: Swatch): ValueMap {
  return { ...frequencyMap(frequency), missing: 'Never in this zone', colour };
}

export function frequencyMap(frequency: Float64Array): ValueMap {
  const values = Array.from(frequency, (share) => (share > 0 ? Number(share.toPrecision(3)) : null));
  return { kind: 'values', label: 'Share of runs', values, missing: 'Never selected', format: 'share' };
}

export function fractionMap(fractions: Float64Array): ValueMap {
  return { ...frequencyMap(fractions), label: 'Share of the unit', missing: 'Not selected' };
}

export function importanceMap(label: string, scores: Float64Array, plan: Plan): ValueMap {
  const infinite = scores.includes(Infinity)
    ? 1.25 * (scores.filter(Number.isFinite).reduce((most, score) => Math.max(most, score), 0) || 1)
    : undefined;
  const values = Array.from(scores, (score, unit) =>
    !plan[unit] ? null : score === Infinity ? (infinite ?? null) : short(score),
  );
  return { kind: 'values', label, values, missing: 'Not selected', format: 'number', infinite };
}
