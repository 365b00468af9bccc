import { lines, type Content } from '../writing/write-files.js';
import { transpose } from '../../base/sparse.js';
import type { NamedModel } from './named-model.js';

/** The model in free MPS format. The fixed format has no room for the names, or for every digit. */
export function* mpsFile(model: NamedModel): Content {
  const { costs, targets, integers, columnName, rowName } = model;
  const { starts, indices, values } = transpose(model.rows, costs.length);
  const entriesOf = (column: number): string => {
    const name = columnName(column);
    let text = ` ${name} objective ${model.objectiveFactor * costs[column]}`;
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      text += `\n ${name} ${rowName(indices[at])} ${values[at]}`;
    }
    return text;
  };

  yield* lines(model.remarks.length, (at) => `* ${model.remarks[at]}`);
  yield 'NAME marxan FREE\nROWS\n N objective\n';
  yield* lines(targets.length, (row) => {
    const remark = model.rowRemark(row);
    return `${remark ? `* ${remark}\n` : ''} ${model.isEquation(row) ? 'E' : 'G'} ${rowName(row)}`;
  });

  yield "COLUMNS\n MARKER 'MARKER' 'INTORG'\n";
  yield* lines(integers, entriesOf);
  yield " MARKER 'MARKER' 'INTEND'\n";
  yield* lines(costs.length - integers, (at) => entriesOf(integers + at));

  yield 'RHS\n';
  yield* lines(targets.length, (row) => ` RHS ${rowName(row)} ${targets[row]}`);

  yield 'BOUNDS\n';
  yield* lines(costs.length, (column) => {
    const fixed = model.fixed(column);
    const name = columnName(column);
    if (fixed) return `* ${fixed.reason}\n FX BOUND ${name} ${fixed.value}`;
    const [lower, upper] = model.range(column);
    return `${lower > 0 ? ` LO BOUND ${name} ${lower}\n` : ''} UP BOUND ${name} ${upper}`;
  });
  yield 'ENDATA\n';
}
