import { neighboursOf } from '../../project/lookups.js';
import {
  LOCKED_IN,
  LOCKED_OUT,
  meets,
  TARGET_ROUNDING,
  type Limit,
  type Plan,
  type Project,
} from '../../project/project.js';
import { sumOf } from '../../base/sparse.js';
import type { Row } from '../../problem/terms.js';

/** The rows that limit a plan, apart from its targets. */
export function limitRows(project: Project): Row[] {
  const { units, costLimit, budget, limits = [] } = project;
  return [
    ...(costLimit === undefined ? [] : [sumRow(units.costs, -1, costLimit, 'cost_threshold')]),
    ...(budget === undefined ? [] : [sumRow(units.costs, -1, budget, 'budget')]),
    ...limits.flatMap((limit, at) =>
      signsOf(limit).map((sign) =>
        sumRow(limit.values, sign, limit.bound, `limit_${at + 1}_${sign > 0 ? 'least' : 'most'}`),
      ),
    ),
    ...neighbourRows(project),
  ];
}

function signsOf({ sense }: Limit): number[] {
  return { '>=': [1], '<=': [-1], '=': [1, -1] }[sense];
}

/** sign·Σ value·x ≥ sign·bound, with half of the allowed rounding. The other half is left for the solver's own sums. */
function sumRow(values: Float64Array, sign: number, bound: number, name: string): Row {
  return {
    units: Int32Array.from(values.keys()),
    values: values.map((value) => sign * value),
    target: sign * bound - 0.5 * TARGET_ROUNDING * Math.abs(bound),
    name,
  };
}

/** The least and the most that a value can add up to over the selected units, given only the locks. */
export function rangeOfSum({ units: { statuses } }: Project, values: Float64Array): { least: number; most: number } {
  const sumTaking = (sign: number): number =>
    sumOf(
      values,
      statuses.map((status, unit) =>
        Number(status === LOCKED_IN || (status !== LOCKED_OUT && sign * values[unit] > 0)),
      ),
    );
  return { least: sumTaking(-1), most: sumTaking(1) };
}

export function keepsLimit(limit: Limit, plan: Plan): boolean {
  const sum = sumOf(limit.values, plan);
  return signsOf(limit).every((sign) => meets(sign * sum, sign * limit.bound));
}

/** Σ over a unit's neighbours of x ≥ wanted·x. A unit needs no more than it can have, and a locked-in one needs none. */
export function neighbourRows(project: Project): Row[] {
  const {
    leastNeighbours = 0,
    units: { statuses },
  } = project;
  if (leastNeighbours === 0) return [];
  return neighboursOf(project).flatMap((all, unit) => {
    const open = all.filter((other) => statuses[other] !== LOCKED_OUT);
    const wanted = statuses[unit] >= LOCKED_IN ? 0 : Math.min(leastNeighbours, open.length);
    return wanted === 0
      ? []
      : { units: [unit, ...open], values: [-wanted, ...open.map(() => 1)], target: 0, name: `neighbours_${unit + 1}` };
  });
}
