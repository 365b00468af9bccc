import { lines, type Content } from '../writing/write-files.js';
import type { NamedModel } from './named-model.js';

/** Keeps lines within the 255 characters that the strictest readers take. */
const TERMS_PER_LINE = 3;

/** The model in CPLEX's LP format. */
export function* lpFile(model: NamedModel): Content {
  const { costs, targets, columnName } = model;
  const { starts, indices, values } = model.rows;
  const term = (value: number, column: number): string =>
    ` ${value < 0 ? '-' : '+'} ${Math.abs(value)} ${columnName(column)}`;

  yield* lines(model.remarks.length, (at) => `\\ ${model.remarks[at]}`);
  yield 'Minimize\n objective:\n';
  yield* lines(costs.length, (column) => term(model.objectiveFactor * costs[column], column));

  yield 'Subject To\n';
  yield* lines(targets.length, (row) => {
    const remark = model.rowRemark(row);
    let text = `${remark ? `\\ ${remark}\n` : ''} ${model.rowName(row)}:`;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      if (at > starts[row] && (at - starts[row]) % TERMS_PER_LINE === 0) text += '\n  ';
      text += term(values[at], indices[at]);
    }
    if (starts[row] === starts[row + 1]) text += term(0, 0);
    return `${text} ${model.isEquation(row) ? '=' : '>='} ${targets[row]}`;
  });

  yield 'Bounds\n';
  yield* lines(costs.length, (column) => {
    const fixed = model.fixed(column);
    const [lower, upper] = model.range(column);
    return fixed
      ? `\\ ${fixed.reason}\n ${columnName(column)} = ${fixed.value}`
      : ` ${lower} <= ${columnName(column)} <= ${upper}`;
  });

  // Under Binaries, some readers would reset the bounds of locked units.
  yield 'Generals\n';
  yield* lines(model.integers, (column) => ` ${columnName(column)}`);
  yield 'End\n';
}
