import { LOCKED_IN, LOCKED_OUT, type Plan, type Units } from '../project/project.js';
import { COLOURS, type ClassMap, type MappedUnits, type ValueMap } from './data.js';

const short = (value: number): number => Number(value.toPrecision(6));

export function unitsAt({ ids, costs }: Units, places: Omit<MappedUnits, 'ids' | 'costs'>): MappedUnits {
  return { ids: [...ids], costs: Array.from(costs, short), ...places };
}

/** The units at their own coordinates, if those make a map. */
export function mappedUnits(units: Units): MappedUnits | undefined {
  const { ids, locations } = units;
  if (!locations || ids.length < 2 || (new Set(locations.x).size === 1 && new Set(locations.y).size === 1))
    return undefined;
  const place = (values: Float64Array): number[] => Array.from(values, (value) => Number(value.toPrecision(9)));
  return unitsAt(units, { x: place(locations.x), y: place(locations.y) });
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

export function frequencyMap(frequency: Float64Array): ValueMap {
  const values = Array.from(frequency, (share) => (share > 0 ? Number(share.toPrecision(3)) : null));
  return { kind: 'values', label: 'Share of runs', values, missing: 'Never selected', format: 'share' };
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
