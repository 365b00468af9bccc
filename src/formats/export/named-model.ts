import { InputError } from '../../base/input-error.js';
import { lazyConstraints, objectiveInWords, penaltiesOf } from '../../criteria/asked.js';
import { mixedIntegerModel } from '../../problem/mixed-integer-model.js';
import { formulate } from '../../planning/formulate.js';
import { FREE } from '../../problem/terms.js';
import { LOCKED_IN, type Project } from '../../project/project.js';
import type { Sparse } from '../../base/sparse.js';
import type { TargetKind } from '../../criteria/criterion.js';
import { objectiveFor } from '../../criteria/objectives/choice.js';
import { decisionsOf } from '../../criteria/constraints/proportional.js';
import { listed } from '../../base/listed.js';

/** A column that may take only one value. */
export interface FixedColumn {
  readonly value: number;
  readonly reason: string;
}

/**
 * The textbook model, ready to be written: minimise costs·v, with rows·v ≥ targets and every v in [0, 1].
 * Names hold only letters, digits and underscores. Remarks are one line each.
 */
export interface NamedModel {
  readonly remarks: readonly string[];
  readonly costs: Float64Array;
  /** How many of the first columns are integers. */
  readonly integers: number;
  /** There is at least one, because some readers need that. */
  readonly rows: Sparse;
  readonly targets: Float64Array;
  columnName(column: number): string;
  rowName(row: number): string;
  rowRemark(row: number): string | undefined;
  fixed(column: number): FixedColumn | undefined;
}

/** Other solvers take a shortfall of about 1e-7 for none, so a row with a smaller target than this is scaled up. */
const SMALL_TARGET = 1e-2;
/** Some readers limit the length of a line. */
const LONGEST_TEXT = 60;

export function namedModel(project: Project, targetKind: TargetKind, title: string): NamedModel {
  const { units, features } = project;
  const { problem, fixed, rowSources, otherRows, rules } = formulate(project, targetKind);
  const objective = objectiveFor(project);
  if (rules.length > 0) {
    throw new InputError(
      `This project has ${listed([...lazyConstraints(project), ...(objective.lazy ? [`the objective ${objective.name}`] : [])])}, which cannot be exported. Export it without that.`,
    );
  }
  const ownRows = problem.targets.length;
  const model = mixedIntegerModel(problem);
  const { starts, indices, values } = model.rows;
  const lastOf = (row: number): number => indices[starts[row + 1] - 1];

  const scales = rowSources.map(({ feature, kind }, row) => {
    // The user's own target, without the allowance for rounding that our solver gives it.
    const target = (kind === 'amount' ? features.targets : features.occurrenceTargets)[feature];
    const scale = target < SMALL_TARGET ? 2 ** Math.min(1000, Math.ceil(-Math.log2(target))) : 1;
    if (problem.penalties[row] < Infinity) values[starts[row + 1] - 1] = target;
    for (let at = starts[row]; at < starts[row + 1]; at++) values[at] *= scale;
    model.targets[row] = scale * target;
    return scale;
  });

  // Solvers disagree on how a file gives the objective's constant. All of them read a column that is fixed at 1.
  const constant = model.costs.length;
  const costs = new Float64Array(constant + 1);
  costs.set(model.costs);
  costs[constant] = model.constant;
  const rowCount = model.targets.length;
  const rowOfColumn = new Int32Array(constant);
  for (let row = 0; row < rowCount; row++) rowOfColumn[lastOf(row)] = row;

  const targetName = (row: number): string =>
    row < rowSources.length
      ? `${rowSources[row].kind}_${label(features.ids[rowSources[row].feature])}`
      : (otherRows[row - rowSources.length].name ?? `row_${row}`);
  const ends = (row: number): string => [0, 1].map((end) => label(units.ids[indices[starts[row] + end]])).join('_');
  const terms = [objective.words, ...penaltiesOf(project).map(({ formula }) => formula)];
  return {
    remarks: [
      title,
      objective.withinBudget
        ? `Minimises ${objective.sense < 0 ? 'the negative of ' : ''}${objectiveInWords(project, targetKind)}.`
        : `Minimises ${terms.join(' + ')}${targetKind === 'soft' ? ' + penalty' : ''}, with BLM ${project.boundaryWeight}.`,
      'x_I is 1 if unit I is selected. y_I_K is 1 if unit I is selected and unit K is not.',
      ...(targetKind === 'soft' ? ['short_R is the share of the target of row R that is missing.'] : []),
    ],
    costs,
    integers: decisionsOf(project) === 'whole' ? units.count : 0,
    ...(rowCount > 0 ? { rows: model.rows, targets: model.targets } : idleRow(constant)),
    columnName(column) {
      if (column < units.count) return `x_${label(units.ids[column])}`;
      if (column === constant) return 'constant';
      const row = rowOfColumn[column];
      return row < ownRows ? `short_${targetName(row)}` : `y_${ends(row)}`;
    },
    rowName(row) {
      if (rowCount === 0) return 'idle';
      return row < ownRows ? targetName(row) : `link_${ends(row)}`;
    },
    rowRemark(row) {
      if (row >= rowSources.length) return undefined;
      const { feature } = rowSources[row];
      const name = features.names[feature] && `: ${oneLine(features.names[feature])}`;
      return `Feature ${features.ids[feature]}${name}${scales[row] === 1 ? '' : ` (multiplied by ${scales[row]})`}`;
    },
    fixed(column) {
      if (column === constant) return { value: 1, reason: 'the constant of the objective' };
      if (column >= units.count || fixed[column] === FREE) return undefined;
      if (fixed[column] === 0) return { value: 0, reason: 'locked out' };
      const locked = units.statuses[column] === LOCKED_IN;
      return { value: 1, reason: locked ? 'locked in' : 'needed by a target that takes all there is' };
    },
  };
}

/** The row `column ≥ 0`. */
function idleRow(column: number): Pick<NamedModel, 'rows' | 'targets'> {
  const rows = { starts: Int32Array.of(0, 1), indices: Int32Array.of(column), values: Float64Array.of(1) };
  return { rows, targets: Float64Array.of(0) };
}

/** A minus sign cannot stand in a name. */
function label(id: number): string {
  return id < 0 ? `m${-id}` : String(id);
}

/** The user's text must not end the comment that holds it. */
function oneLine(text: string): string {
  return [...text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')].slice(0, LONGEST_TEXT).join('');
}
