import { sumOf, type Sparse } from '../../base/sparse.js';
import type { Plan, ZonedProject } from '../project.js';
import type { ZoneLimit, Zones } from './zones.js';

/** A target of a feature, overall or in one zone. */
export interface ZoneTarget {
  readonly feature: number;
  /** Undefined for an overall target, to which each zone gives its contribution. */
  readonly zone: number | undefined;
  readonly kind: 'amount' | 'occurrences';
  readonly target: number;
}

/** Every target above 0. A feature's targets stand together, with the overall ones first. */
export function zoneTargetsOf({ features, zones }: ZonedProject): ZoneTarget[] {
  const found: ZoneTarget[] = [];
  for (let feature = 0; feature < features.count; feature++) {
    const add = (zone: number | undefined, amount: number, occurrences: number): void => {
      if (amount > 0) found.push({ feature, zone, kind: 'amount', target: amount });
      if (occurrences > 0) found.push({ feature, zone, kind: 'occurrences', target: occurrences });
    };
    add(undefined, features.targets[feature], features.occurrenceTargets[feature]);
    for (let zone = 0, at = feature; zone < zones.count; zone++, at += features.count)
      add(zone, zones.targets[at], zones.occurrenceTargets[at]);
  }
  return found;
}

/** The share of the project's amount at position `at` that counts towards an overall target, if its unit lies in `zone`. */
export function contributionOf({ zones, features, amounts }: ZonedProject, at: number, zone: number): number {
  return zones.unitContributions
    ? zones.unitContributions[at * zones.count + zone]
    : zones.contributions[zone * features.count + amounts.indices[at]];
}

/** What each choice gives to each of the targets, which must be in the order of `zoneTargetsOf`. Lines are not sorted. */
export function gainsByChoice(project: ZonedProject, targets: readonly ZoneTarget[]): Sparse {
  const { amounts, features, units, zones } = project;
  const firsts = new Int32Array(features.count + 1);
  for (const { feature } of targets) firsts[feature + 1]++;
  for (let feature = 0; feature < features.count; feature++) firsts[feature + 1] += firsts[feature];
  const inZone = Int32Array.from(targets, ({ zone }) => zone ?? -1);
  const counts = Uint8Array.from(targets, ({ kind }) => Number(kind === 'occurrences'));
  const starts = new Int32Array(units.count * zones.count + 1);
  const visit = (take: (position: number, row: number, gain: number) => void): number => {
    let size = 0;
    for (let unit = 0, choice = 0; unit < units.count; unit++) {
      for (let zone = 0; zone < zones.count; zone++, starts[++choice] = size) {
        if (!zones.permitted[choice]) continue;
        for (let at = amounts.starts[unit]; at < amounts.starts[unit + 1]; at++) {
          const feature = amounts.indices[at];
          for (let row = firsts[feature]; row < firsts[feature + 1]; row++) {
            if (inZone[row] >= 0 && inZone[row] !== zone) continue;
            const amount = amounts.values[at] * (inZone[row] < 0 ? contributionOf(project, at, zone) : 1);
            const gain = counts[row] ? Number(amount > 0) : amount;
            if (gain !== 0) take(size++, row, gain);
          }
        }
      }
    }
    return size;
  };
  const indices = new Int32Array(visit(() => undefined));
  const values = new Float64Array(indices.length);
  visit((position, row, gain) => {
    indices[position] = row;
    values[position] = gain;
  });
  return { starts, indices, values };
}

/** The part of every plan's objective that comes from units' edges with no neighbour. */
export function constantOf({ boundaryWeight, links }: ZonedProject): number {
  return boundaryWeight * sumOf(links.outerEdges);
}

/** The sum that a limit bounds. */
export function sumUnder({ values }: Pick<ZoneLimit, 'values'>, plan: Plan): number {
  const zones = values.length / plan.length;
  return sumOf(Float64Array.from(plan, (zone, unit) => values[unit * zones + zone]));
}

/** A limit is a row for each of these: 1 for at least its bound, and -1 for at most. */
export function signsOf({ sense }: Pick<ZoneLimit, 'sense'>): number[] {
  return { '>=': [1], '<=': [-1], '=': [1, -1] }[sense];
}

/** The least (-1) or the most (1) that a limit's sum can be, given only the permitted zones. */
export function extremeUnder({ count, permitted }: Zones, { values }: Pick<ZoneLimit, 'values'>, sign: number): number {
  const best = new Float64Array(values.length / count).fill(-Infinity);
  values.forEach((value, choice) => {
    const unit = Math.floor(choice / count);
    if (permitted[choice]) best[unit] = Math.max(best[unit], sign * value);
  });
  return sign * sumOf(best);
}
