import { LOCKED_IN, LOCKED_OUT, type Plan, type Project, type Units } from '../project/project.js';
import { COLOURS } from './colours.js';
import { FIRST_DIGIT, type ClassMap, type MappedUnits, type Swatch, type ValueMap } from './data.js';
import type { Captions } from './words/captions.js';
import type { ZoneKey } from './zone-key.js';

/** Where the units lie. */
export type Places = Omit<MappedUnits, 'ids' | 'costs' | 'costLabel' | 'costUnit'>;

const short = (value: number): number => Number(value.toPrecision(6));

/** With zones, a unit's cost is that of its zone in the best plan. */
export function unitsAt(
  { units, zones }: Project,
  best: Plan | undefined,
  places: Places,
  { costUnit }: Captions,
): MappedUnits {
  const mapped = { ids: [...units.ids], costUnit, ...places };
  if (!zones) return { ...mapped, costs: Array.from(units.costs, short) };
  const costs = best && Array.from(best, (zone, unit) => short(zones.costs[unit * zones.count + zone]));
  return { ...mapped, costs, costLabel: 'Cost in the best plan' };
}

/** The units' own coordinates, if those make a map. */
export function placesOf({ ids, locations }: Units): Places | undefined {
  if (!locations || ids.length < 2 || (new Set(locations.x).size === 1 && new Set(locations.y).size === 1))
    return undefined;
  const place = (values: Float64Array): number[] => Array.from(values, (value) => Number(value.toPrecision(9)));
  return { x: place(locations.x), y: place(locations.y) };
}

const NOT_SELECTED: Swatch = { label: 'Not selected', colour: COLOURS.blank };
export const PROTECTED: Swatch = { label: 'Already protected', colour: COLOURS.protected };
const UNAVAILABLE: Swatch = { label: 'Not available', colour: COLOURS.unavailable };

export function planMap({ statuses }: Units, plan: Plan): ClassMap {
  const digits = plan.map((selected, unit) =>
    statuses[unit] === (selected ? LOCKED_IN : LOCKED_OUT) ? statuses[unit] : selected,
  );
  const classes = [NOT_SELECTED, { label: 'Selected', colour: COLOURS.selected }, PROTECTED, UNAVAILABLE];
  return { kind: 'classes', digits: digits.join(''), classes };
}

/** Where the plans agree, this is the map of either. */
export function differenceMap(units: Units, plan: Plan, other: Plan): ClassMap {
  const { digits: agreed } = planMap(units, plan);
  const classes = [
    { ...NOT_SELECTED, label: 'In neither plan' },
    { label: 'In both plans', colour: COLOURS.selected },
    PROTECTED,
    UNAVAILABLE,
    { label: 'Only this plan', colour: COLOURS.onlyThisPlan },
    { label: 'Only the other', colour: COLOURS.onlyOtherPlan },
  ];
  const digits = plan.map((selected, unit) => (selected === other[unit] ? Number(agreed[unit]) : selected ? 4 : 5));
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
  return zoneMap([...key, { label: 'The same zone in both', colour: COLOURS.blank }], classes);
}

export function zoneFrequencyMap(frequency: Float64Array, { colour }: Swatch): ValueMap {
  return { ...frequencyMap(frequency), missing: 'Never in this zone', colour };
}

export function frequencyMap(frequency: Float64Array): ValueMap {
  const values = Array.from(frequency, (share) => (share > 0 ? Number(share.toPrecision(3)) : null));
  return {
    kind: 'values',
    label: 'Share of runs',
    values,
    missing: 'Never selected',
    format: 'share',
    colour: COLOURS.frequency,
  };
}

export function fractionMap(fractions: Float64Array): ValueMap {
  return { ...frequencyMap(fractions), label: 'Share of the unit', missing: 'Not selected', colour: COLOURS.selected };
}

export function importanceMap(label: string, scores: Float64Array, plan: Plan): ValueMap {
  const infinite = scores.includes(Infinity)
    ? 1.25 * (scores.filter(Number.isFinite).reduce((most, score) => Math.max(most, score), 0) || 1)
    : undefined;
  const values = Array.from(scores, (score, unit) =>
    !plan[unit] ? null : score === Infinity ? (infinite ?? null) : short(score),
  );
  return {
    kind: 'values',
    label,
    values,
    missing: 'Not selected',
    format: 'number',
    infinite,
    colour: COLOURS.importance,
  };
}
