import { limitRows } from '../criteria/constraints/sum-limit.js';
import { linkTerms } from '../criteria/penalties/boundary.js';
import { neighboursOf } from '../project/lookups.js';
import { objectiveTerms, type ObjectiveTerms } from '../criteria/objective-terms.js';
import type { Rows } from '../problem/problem.js';
import { LOCKED_IN, LOCKED_OUT, TARGET_ROUNDING, type Project } from '../project/project.js';
import { requirementsOf, type LinearTarget, type UnreachableTarget } from '../criteria/requirements.js';
import { ContiguityRule } from '../criteria/constraints/contiguity.js';
import type { Rule } from '../problem/rule.js';
import type { Sparse } from '../base/sparse.js';
import { FREE, withTerms, type FixedProblem, type Row } from '../problem/terms.js';

/** A project as a problem over all of its units, which are fixed where the locks or the targets leave no choice. */
export interface Formulation extends FixedProblem {
  /** What the first rows stand for. */
  readonly rowSources: readonly RowSource[];
  /** The rows after those. */
  readonly otherRows: readonly Row[];
  readonly rules: readonly Rule[];
  readonly unreachableTargets: readonly UnreachableTarget[];
  readonly notices: readonly string[];
}

export type RowSource = Pick<LinearTarget, 'feature' | 'kind'>;

/**
 * The objective and each constraint add their own terms. A goal that is maximised is minimised with its sign changed.
 * `termsFor` puts another objective under the same constraints.
 */
export function formulate(
  project: Project,
  targets: 'hard' | 'soft',
  termsFor = (linear: readonly LinearTarget[]): ObjectiveTerms => objectiveTerms(project, linear, targets),
): Formulation {
  const { units } = project;
  const fixed = new Int8Array(units.count);
  for (let unit = 0; unit < units.count; unit++) {
    const status = units.statuses[unit];
    fixed[unit] = status === LOCKED_IN ? 1 : status === LOCKED_OUT ? 0 : FREE;
  }
  const { linear, rules, fixedIn, unreachable, notices } = requirementsOf(project);
  const objective = termsFor(linear);
  const { rows, rowSources } = targetRows(project, objective, fixed);
  const { costIn } = objective;
  if (project.contiguous) rules.push(new ContiguityRule(neighboursOf(project), units.statuses));
  const { arcs, rows: pairRows } = linkTerms(project, costIn);
  const problem = { size: units.count, constant: 0, costIn, costOut: new Float64Array(units.count), arcs, ...rows };
  const otherRows = [...limitRows(project), ...pairRows];
  const whole = withTerms({ problem, fixed }, [{ rows: otherRows, fixedIn }]);
  return {
    ...whole,
    rowSources,
    otherRows,
    rules: [...rules, ...objective.rules],
    unreachableTargets: unreachable,
    notices,
  };
}

/** A hard target that takes all there is needs no row: its holders are fixed in instead. */
function targetRows(
  project: Project,
  { rowTargets, priceOf }: ObjectiveTerms,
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
