import { LOCKED_IN, LOCKED_OUT, type Links, type Plan, type Project } from './project.js';
import { transpose, type Sparse } from '../base/sparse.js';

/** The units with a positive amount of one feature, ascending. */
export interface Holders {
  readonly units: Int32Array;
  readonly amounts: Float64Array;
}

const byFeature = new WeakMap<Float64Array, Sparse>();

/** One feature's entries of `values`, which holds a number for each of the project's amounts. Only holders are kept. */
export function holdersOf(project: Project, feature: number, values = project.amounts.values): Holders {
  const lineOf = (source: Float64Array): Holders => {
    const matrix = byFeature.get(source) ?? transpose({ ...project.amounts, values: source }, project.features.count);
    byFeature.set(source, matrix);
    const [start, end] = matrix.starts.subarray(feature);
    return { units: matrix.indices.subarray(start, end), amounts: matrix.values.subarray(start, end) };
  };
  const own = lineOf(project.amounts.values).amounts;
  const line = lineOf(values);
  if (!own.includes(0)) return line;
  return { units: line.units.filter((_, at) => own[at] > 0), amounts: line.amounts.filter((_, at) => own[at] > 0) };
}

/** By unit: the units that share a link with it, in either direction and of any length. */
export type Neighbours = readonly (readonly number[])[];

const neighbours = new WeakMap<Links, Neighbours>();

export function neighboursOf({ links, units }: Project): Neighbours {
  const known = neighbours.get(links);
  if (known) return known;
  const lists = Array.from({ length: units.count }, (): number[] => []);
  links.from.forEach((from, link) => {
    lists[from].push(links.to[link]);
    lists[links.to[link]].push(from);
  });
  const distinct = links.directed ? lists.map((list) => [...new Set(list)]) : lists;
  neighbours.set(links, distinct);
  return distinct;
}

/** The linked groups that `units` form among themselves. */
export function groupsAmong(units: Iterable<number>, neighbours: Neighbours): number[][] {
  const left = new Set(units);
  const groups: number[][] = [];
  for (const seed of left) {
    const group = [seed];
    left.delete(seed);
    for (const unit of group) for (const other of neighbours[unit]) if (left.delete(other)) group.push(other);
    groups.push(group);
  }
  return groups;
}

/** The units outside a group that touch it. */
export function borderOf(group: readonly number[], neighbours: Neighbours): number[] {
  const inside = new Set(group);
  return [...new Set(group.flatMap((unit) => neighbours[unit]))].filter((unit) => !inside.has(unit));
}

/** The plan with every unit that is not locked out. */
export function everyAvailableUnit({ units }: Project): Plan {
  return units.statuses.map((status) => Number(status !== LOCKED_OUT));
}

export function lockedInUnits({ units }: Project): Plan {
  return units.statuses.map((status) => Number(status === LOCKED_IN));
}

export function selectedIn(plan: Plan): number[] {
  const units: number[] = [];
  for (let unit = 0; unit < plan.length; unit++) if (plan[unit]) units.push(unit);
  return units;
}

/** By unit: how many of the plans select it. There must be at least one. */
export function selectionCounts(plans: readonly Plan[]): Int32Array {
  const counts = new Int32Array(plans[0].length);
  for (const plan of plans) for (let unit = 0; unit < plan.length; unit++) counts[unit] += plan[unit];
  return counts;
}
