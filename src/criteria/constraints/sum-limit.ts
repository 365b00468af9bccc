import { figure } from '../../base/figures.js';
import { sumOf } from '../../base/sparse.js';
import { LOCKED_IN, LOCKED_OUT, meets, TARGET_ROUNDING, type Project } from '../../project/project.js';
import { signsOf } from '../../project/zones/measures.js';
import type { Constraint } from '../criterion.js';

/** A bound on the sum of a value over the selected units. */
export interface Limit {
  /** As the user wrote it. */
  readonly name: string;
  readonly values: Float64Array;
  readonly sense: '<=' | '>=' | '=';
  readonly bound: number;
}

/** The rows and checks of a limit. `rowName` is for an exported model, and gets 1 for ≥ or -1 for ≤. */
export function sumLimit(
  { units: { statuses } }: Project,
  { name, values, sense, bound }: Limit,
  rowName: (sign: number) => string,
): Required<Pick<Constraint, 'name' | 'rows' | 'isKeptBy' | 'outOfReach'>> {
  const signs = signsOf({ sense });
  /** The least (-1) or the most (1) that the values can add up to, given only the locks. */
  const extreme = (sign: number): number =>
    sumOf(
      values,
      statuses.map((status, unit) =>
        Number(status === LOCKED_IN || (status !== LOCKED_OUT && sign * values[unit] > 0)),
      ),
    );
  return {
    name,
    // A row takes half of the allowed rounding. The other half is left for the solver's own sums.
    rows: () =>
      signs.map((sign) => ({
        units: Int32Array.from(values.keys()),
        values: values.map((value) => sign * value),
        target: sign * bound - 0.5 * TARGET_ROUNDING * Math.abs(bound),
        name: rowName(sign),
      })),
    isKeptBy: (plan) => signs.every((sign) => meets(sign * sumOf(values, plan), sign * bound)),
    outOfReach() {
      const [least, most] = [extreme(-1), extreme(1)];
      if (sense !== '>=' && !meets(-least, -bound))
        return `${name}: with the locked-in units, the least is ${figure(least)}. Raise it, or lock fewer units in.`;
      if (sense !== '<=' && !meets(most, bound))
        return `${name}: the units that are not locked out give at most ${figure(most)}. Lower it, or lock fewer units out.`;
    },
  };
}

/** A limit on the plan's cost. */
export function costCap(project: Project, name: string, bound: number, rowName: string): Omit<Constraint, 'without'> {
  return {
    ...sumLimit(project, { name, values: project.units.costs, sense: '<=', bound }, () => rowName),
    capsCost: true,
  };
}
