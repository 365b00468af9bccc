import { mergedArcs, type Rows } from '../problem/problem.js';
import { TARGET_ROUNDING, type Project } from '../project/project.js';
import type { LinearTarget, UnreachableTarget } from '../criteria/requirements.js';
import { rangesOf } from '../criteria/constraints/unit-bounds.js';
import type { Ranges } from '../problem/ranges.js';
import type { Rule } from '../problem/rule.js';
import { graphOf, type Shape } from '../problem/shape.js';
import { indicesWhere } from '../base/arrays.js';
import { neighboursOf } from '../project/lookups.js';
import type { Sparse } from '../base/sparse.js';
import { withTerms, type FixedProblem, type Row } from '../problem/terms.js';
import type { Constraint, TargetKind } from '../criteria/criterion.js';
import { objectiveFor } from '../criteria/objectives/choice.js';
import { fixedByLocks } from '../criteria/constraints/locks.js';
import { constraintsOf, penaltiesOf, requirementsOf } from '../criteria/asked.js';
import type { ObjectiveTerms } from '../criteria/objectives/objective.js';

/** A project as a problem over all of its units, which are fixed where the locks or the targets leave no choice. */
export interface Formulation extends FixedProblem {
  /** What the first rows stand for. */
  readonly rowSources: readonly RowSource[];
  /** The rows after those. */
  readonly otherRows: readonly Row[];
  readonly rules: readonly Rule[];
  readonly shape: Shape | undefined;
  readonly unreachableTargets: readonly UnreachableTarget[];
  readonly notices: readonly string[];
}

export type RowSource = Pick<LinearTarget, 'feature' | 'kind'>;

/**
 * The objective and each penalty and constraint add their own terms.
 * `termsFor` puts another objective under the same constraints.
 */
export function formulate(
  project: Project,
  targets: TargetKind,
  termsFor = (linear: readonly LinearTarget[]): ObjectiveTerms => objectiveFor(project).terms(project, linear, targets),
): Formulation {
  const size = project.units.count;
  const fixed = fixedByLocks(project);
  const { linear, rules, fixedIn, unreachable, notices } = requirementsOf(project);
  const objective = termsFor(linear);
  const { rows, rowSources } = targetRows(project, objective, fixed);
  const { costIn } = objective;
  const charges = penaltiesOf(project).map((penalty) => penalty.terms(costIn));
  const allArcs = charges.flatMap((terms) => terms.arcs ?? []);
  const arcs = allArcs.length === 1 ? allArcs[0] : mergedArcs(allArcs, size);
  const constraints = constraintsOf(project);
  const constraintRows = constraints.map((own) => own.rows?.() ?? []);
  const otherRows = [...constraintRows.flat(), ...charges.flatMap((own) => own.rows ?? [])];
  const problem = { size, constant: 0, costIn, costOut: new Float64Array(size), arcs, ...rows };
  return {
    ...withTerms({ problem, fixed }, [{ rows: otherRows, fixedIn }]),
    rowSources,
    otherRows,
    rules: [...rules, ...(objective.rules ?? [])],
    shape: shapeOf(project, constraints, constraintRows, rowSources.length),
    unreachableTargets: unreachable,
    notices,
  };
}

/** `rows` are by constraint, and stand in the problem from `firstRow` on. */
function shapeOf(project: Project, constraints: Constraint[], rows: Row[][], firstRow: number): Shape | undefined {
  const parts = constraints.flatMap((own) => own.shape?.() ?? []);
  if (parts.length === 0) return undefined;
  const isStated = constraints.flatMap((own, at) => rows[at].map(() => own.shape !== undefined));
  const statedRows = indicesWhere(isStated.length, (at) => isStated[at]).map((at) => firstRow + at);
  return parts.reduce<Shape>((all, part) => ({ ...all, ...part }), {
    graph: graphOf(neighboursOf(project)),
    statedRows,
  });
}

/** For fractions: the range of each column. One that is fixed in is held at its upper bound. */
export function rangesIn(project: Project, fixed: Int8Array): Ranges {
  const given = rangesOf(project);
  const upper = Float64Array.from(fixed, (value, column) => (value === 0 ? 0 : (given?.upper[column] ?? 1)));
  return { lower: upper.map((most, column) => (fixed[column] === 1 ? most : (given?.lower[column] ?? 0))), upper };
}

/** A hard target that takes all there is needs no row: its holders are fixed in instead. */
function targetRows(
  project: Project,
  { rowTargets = [], priceOf = () => Infinity }: ObjectiveTerms,
  fixed: Int8Array,
): { rows: Rows; rowSources: RowSource[] } {
  const { features, amounts } = project;
  const NONE = -1;
  const TAKE_ALL = -2;
  const rowFor = {
    amount: new Int32Array(features.count).fill(NONE),
    occurrences: new Int32Array(features.count).fill(NONE),
  };
  const rowSources: RowSource[] = [];
  const targets: number[] = [];
  const penalties: number[] = [];
  for (const { feature, kind, target, available } of rowTargets) {
    const penalty = priceOf(feature) / target;
    if (penalty === Infinity && target >= available) {
      rowFor[kind][feature] = TAKE_ALL;
    } else if (penalty > 0) {
      rowFor[kind][feature] = targets.length;
      rowSources.push({ feature, kind });
      // Half of the allowed rounding is left for the solver's own sums.
      targets.push(target - 0.5 * TARGET_ROUNDING * target);
      penalties.push(penalty);
    }
  }

  const capacity = amounts.starts[fixed.length] * (rowFor.occurrences.some((row) => row >= 0) ? 2 : 1);
  const byUnit: Sparse = {
    starts: new Int32Array(fixed.length + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  let size = 0;
  for (let unit = 0; unit < fixed.length; unit++) {
    for (let at = amounts.starts[unit], end = amounts.starts[unit + 1]; at < end && fixed[unit] !== 0; at++) {
      const amountRow = amounts.values[at] > 0 ? rowFor.amount[amounts.indices[at]] : NONE;
      const occurrenceRow = rowFor.occurrences[amounts.indices[at]];
      if (amountRow === TAKE_ALL || occurrenceRow === TAKE_ALL) fixed[unit] = 1;
      if (amountRow >= 0) {
        byUnit.indices[size] = amountRow;
        byUnit.values[size++] = amounts.values[at];
      }
      if (occurrenceRow >= 0) {
        byUnit.indices[size] = occurrenceRow;
        byUnit.values[size++] = 1;
      }
    }
    byUnit.starts[unit + 1] = size;
  }
  return { rows: { byUnit, targets: Float64Array.from(targets), penalties: Float64Array.from(penalties) }, rowSources };
}
