import { indicesWhere } from '../../base/arrays.js';
import type { Sparse } from '../../base/sparse.js';
import { objectiveInWords, penaltiesOf } from '../../criteria/asked.js';
import type { TargetKind } from '../../criteria/criterion.js';
import { objectiveFor } from '../../criteria/objectives/choice.js';
import { mixedIntegerModel } from '../../problem/mixed-integer-model.js';
import { hasZones, type Project } from '../../project/project.js';
import { plainStatement } from './plain-statement.js';
import { capTerms, largestOf, objectiveScale, rowFactor, TOO_LARGE } from './scaling.js';
import { oneLine, type FixedColumn } from './statement.js';
import { zonesStatement } from './zones-statement.js';

/**
 * The textbook model, ready to be written: minimise costs·v, with rows·v ≥ or = targets and every v in its range.
 * Names hold only letters, digits and underscores. Remarks are one line each.
 */
export interface NamedModel {
  readonly remarks: readonly string[];
  /** The remarks that the user must see, because the file's optimum is not simply the objective. */
  readonly warnings: readonly string[];
  readonly costs: Float64Array;
  /** What the costs are multiplied by in a file. */
  readonly objectiveFactor: number;
  /** How many of the first columns are integers. */
  readonly integers: number;
  /** There is at least one, because some readers need that. */
  readonly rows: Sparse;
  readonly targets: Float64Array;
  isEquation(row: number): boolean;
  columnName(column: number): string;
  rowName(row: number): string;
  rowRemark(row: number): string | undefined;
  fixed(column: number): FixedColumn | undefined;
  /** Within 0 to 1. */
  range(column: number): readonly [lower: number, upper: number];
}

export function namedModel(project: Project, targetKind: TargetKind, title: string): NamedModel {
  const statement = hasZones(project) ? zonesStatement(project, targetKind) : plainStatement(project, targetKind);
  const { problem, givenRows } = statement;
  const ownRows = problem.targets.length;
  const model = mixedIntegerModel(problem);
  const { starts, indices, values } = model.rows;

  givenRows.forEach(({ target }, row) => {
    if (problem.penalties[row] < Infinity) values[starts[row + 1] - 1] = target;
    model.targets[row] = target;
  });
  const isEquation = (row: number): boolean => statement.othersAreEquations && row >= givenRows.length && row < ownRows;
  const changes = Array.from({ length: statement.othersAreEquations ? givenRows.length : ownRows }, (_, row) =>
    rescaleRow(model, row, statement.integers),
  );

  // Solvers disagree on how a file gives the objective's constant. All of them read a column that is fixed at 1.
  const constant = model.costs.length;
  const costs = new Float64Array(constant + 1);
  costs.set(model.costs);
  costs[constant] = model.constant;
  const rowOfColumn = new Int32Array(constant);
  for (let row = 0; row < model.targets.length; row++)
    if (starts[row + 1] > starts[row]) rowOfColumn[indices[starts[row + 1] - 1]] = row;

  const fixed = (column: number): FixedColumn | undefined => {
    if (column === constant) return { value: 1, reason: 'the constant of the objective' };
    return column < problem.size ? statement.fixed(column) : undefined;
  };
  const freeCosts = costs.filter((_, column) => !fixed(column));
  const { factor, suits } = objectiveScale(freeCosts, Boolean(objectiveFor(project).withinBudget));
  costs.forEach((cost, column) => {
    if (Math.abs(factor * cost) >= TOO_LARGE && fixed(column)?.value === 0) costs[column] = 0;
  });
  const warnings = warningsAbout(factor, suits && Math.max(factor * largestOf(costs), largestOf(values)) < TOO_LARGE);

  const kept = indicesWhere(model.targets.length, (row) => !isEquation(row) || (row - givenRows.length) % 2 === 0);
  const ownName = (row: number): string => givenRows[row]?.name ?? statement.otherRowName(row - givenRows.length);
  const ends = (row: number): string =>
    [0, 1].map((end) => statement.columnName(indices[starts[row] + end]).replace(/^x_/, '')).join('_');
  return {
    remarks: [
      title,
      ...describeObjective(project, targetKind),
      ...warnings,
      ...statement.remarks,
      ...(targetKind === 'soft' ? ['short_R is the share of the target of row R that is missing.'] : []),
    ],
    warnings,
    costs,
    objectiveFactor: factor,
    integers: statement.integers,
    ...(kept.length > 0 ? onlyRows(model, kept) : idleRow(constant)),
    isEquation: (at) => isEquation(kept[at]),
    columnName(column) {
      if (column < problem.size) return statement.columnName(column);
      if (column === constant) return 'constant';
      const row = rowOfColumn[column];
      return row < ownRows ? `short_${ownName(row)}` : `y_${ends(row)}`;
    },
    rowName(at) {
      if (kept.length === 0) return 'idle';
      return kept[at] < ownRows ? ownName(kept[at]) : `link_${ends(kept[at])}`;
    },
    rowRemark: (row) => [givenRows[row]?.remark, changes[row]].filter(Boolean).join(' ') || undefined,
    fixed,
    range: (column) => [statement.ranges?.lower[column] ?? 0, statement.ranges?.upper[column] ?? 1],
  };
}

/** Brings a row's numbers within the reach of other solvers, in place. Says what was done, if anything. */
function rescaleRow({ rows: { starts, indices, values }, targets }: Rows, row: number, integers: number): string {
  const terms = values.subarray(starts[row], starts[row + 1]);
  const capped = capTerms(terms, targets[row], (at) => indices[starts[row] + at] < integers);
  const factor = rowFactor(terms, targets[row]);
  terms.forEach((term, at) => (terms[at] = factor * term));
  targets[row] *= factor;
  const changes = [...(capped ? ['oversize terms capped'] : []), ...(factor === 1 ? [] : [`multiplied by ${factor}`])];
  return changes.length > 0 ? `(${changes.join(', then ')})` : '';
}

function warningsAbout(factor: number, withinReach: boolean): string[] {
  const multiplied = `The objective is multiplied by ${factor}, to suit other solvers. Divide their optimum by that.`;
  const tooWide = "The model's numbers differ too much in size. Other solvers may refuse it or give a wrong answer.";
  return [...(factor === 1 ? [] : [multiplied]), ...(withinReach ? [] : [tooWide])];
}

/** Each further term has a line of its own, since it holds the user's text. */
function describeObjective(project: Project, targetKind: TargetKind): string[] {
  const { withinBudget, sense, words } = objectiveFor(project);
  const further = penaltiesOf(project).filter(({ given }) => given);
  const plain = further.reduce((rest, own) => own.without(rest), project);
  return [
    withinBudget
      ? `Minimises ${sense < 0 ? 'the negative of ' : ''}${objectiveInWords(plain, targetKind)}.`
      : `Minimises ${words} + BLM * connectivity${targetKind === 'soft' ? ' + penalty' : ''}, with BLM ${project.boundaryWeight}.`,
    ...further.map(({ weight, name }) => `To that it adds ${weight} * ${oneLine(name)}.`),
  ];
}

type Rows = Pick<NamedModel, 'rows' | 'targets'>;

function onlyRows({ rows, targets }: Rows, kept: Int32Array): Rows {
  if (kept.length === targets.length) return { rows, targets };
  const starts = new Int32Array(kept.length + 1);
  kept.forEach((row, at) => (starts[at + 1] = starts[at] + rows.starts[row + 1] - rows.starts[row]));
  const [indices, values] = [new Int32Array(starts[kept.length]), new Float64Array(starts[kept.length])];
  kept.forEach((row, at) => {
    indices.set(rows.indices.subarray(rows.starts[row], rows.starts[row + 1]), starts[at]);
    values.set(rows.values.subarray(rows.starts[row], rows.starts[row + 1]), starts[at]);
  });
  return { rows: { starts, indices, values }, targets: Float64Array.from(kept, (row) => targets[row]) };
}

/** The row `column ≥ 0`. */
function idleRow(column: number): Rows {
  const rows = { starts: Int32Array.of(0, 1), indices: Int32Array.of(column), values: Float64Array.of(1) };
  return { rows, targets: Float64Array.of(0) };
}
