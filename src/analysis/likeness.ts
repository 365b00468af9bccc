import { LOCKED_IN, type Plan, type Project } from '../project/project.js';
import { UNLOCKED, type Zones } from '../project/zones/zones.js';
import type { Outcome } from './outcome.js';

/** The units that lie in one zone in plan A, and in another in plan B. */
export interface Move {
  readonly from: { readonly id: number; readonly name: string };
  readonly to: { readonly id: number; readonly name: string };
  /** Their ids. */
  readonly units: readonly number[];
}

/** How alike the choices of two sides are. */
export interface Likeness {
  /** The ids of the units that only B selects, and of those that only A does. With zones there are none. */
  readonly gained: readonly number[];
  readonly lost: readonly number[];
  /** Set where there are zones. The largest comes first. */
  readonly moves?: readonly Move[];
  /** Units in both ÷ units in either, among all and among the unlocked ones. With zones: the share that keep their zone. */
  readonly overlap: number;
  readonly overlapUnlocked: number;
  /** Over the unlocked units, in each zone if there are any. The correlation is null where either side has no variation. */
  readonly frequency: { readonly correlation: number | null; readonly meanDifference: number } | null;
}

export function likenessOf({ units: { ids, statuses }, zones }: Project, a: Outcome, b: Outcome): Likeness {
  const all = [...ids.keys()];
  const unlocked = all.filter((unit) => (zones ? zones.locks[unit] === UNLOCKED : statuses[unit] < LOCKED_IN));
  const only = (one: Outcome, other: Outcome): number[] =>
    zones ? [] : all.filter((unit) => one.plan[unit] > other.plan[unit]).map((unit) => ids[unit]);
  const overlapIn = (units: number[]): number => {
    const either = zones ? units : units.filter((unit) => a.plan[unit] | b.plan[unit]);
    return either.length === 0 ? 1 : either.filter((unit) => a.plan[unit] === b.plan[unit]).length / either.length;
  };
  const groups = zones?.names.map((_, zone) => unlocked.map((unit) => unit * zones.count + zone)) ?? [unlocked];
  return {
    gained: only(b, a),
    lost: only(a, b),
    ...(zones && { moves: movesBetween(a.plan, b.plan, ids, zones) }),
    overlap: overlapIn(all),
    overlapUnlocked: overlapIn(unlocked),
    frequency: a.frequency && b.frequency && unlocked.length > 0 ? agreement(groups, a.frequency, b.frequency) : null,
  };
}

function movesBetween(a: Plan, b: Plan, ids: Float64Array, zones: Zones): Move[] {
  const byPair = Array.from({ length: zones.count ** 2 }, (): number[] => []);
  ids.forEach((id, unit) => a[unit] !== b[unit] && byPair[a[unit] * zones.count + b[unit]].push(id));
  const named = (zone: number): Move['from'] => ({ id: zones.ids[zone], name: zones.names[zone] });
  return byPair
    .map((units, pair) => ({ from: named(Math.floor(pair / zones.count)), to: named(pair % zones.count), units }))
    .filter(({ units }) => units.length > 0)
    .sort((one, other) => other.units.length - one.units.length);
}

/** Each group of positions is taken about its own mean, so that a zone's being common does not count as agreement. */
function agreement(groups: readonly number[][], a: Float64Array, b: Float64Array): Likeness['frequency'] {
  const meanOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [first, second] = [a, b].map((frequency) =>
    groups.flatMap((group) => {
      const mean = meanOf(group.map((at) => frequency[at]));
      return group.map((at) => frequency[at] - mean);
    }),
  );
  const product = (one: number[], other: number[]): number => meanOf(one.map((value, at) => value * other[at]));
  const spread = Math.sqrt(product(first, first) * product(second, second));
  return {
    correlation: spread > 1e-12 ? product(first, second) / spread : null,
    meanDifference: meanOf(groups.flat().map((at) => Math.abs(a[at] - b[at]))),
  };
}
