import type { Plan, Units } from '../../../project/project.js';
import { InputError } from '../../../base/input-error.js';
import { IdIndex } from '../../tables/id-index.js';
import { quote } from '../../../base/messages.js';
import { parseNumber } from '../../../base/numbers.js';
import { linesOf, type Source } from '../../text/source.js';

/** Numbers by unit, with what did not fit the project. */
export interface ByUnit<Values> {
  readonly values: Values;
  /** Ids in the file that the project lacks. */
  readonly strangers: readonly number[];
  /** How many of the project's units a file that should list them all leaves out. */
  readonly absent: number;
}

interface NumberRow {
  readonly cells: number[];
  readonly line: number;
}

const indexes = new WeakMap<Units, IdIndex>();

function indexOf(units: Units): IdIndex {
  const index = indexes.get(units) ?? new IdIndex(units.ids);
  indexes.set(units, index);
  return index;
}

export function cellsIn(text: string): string[] {
  return text
    .replaceAll('"', '')
    .split(/[\s,;]+/)
    .filter(Boolean);
}

/** Rows of whole numbers, after any header. */
function numberRows(source: Source): { rows: NumberRow[]; headed: boolean } {
  const rows: NumberRow[] = [];
  let headed = false;
  for (const { text, line } of linesOf(source)) {
    const cells = cellsIn(text).map(parseNumber);
    if (cells.length === 0) continue;
    if (cells.every(Number.isSafeInteger)) rows.push({ cells, line });
    else if (rows.length === 0 && !headed && Number.isNaN(cells[0])) headed = true;
    else
      throw new InputError(
        `${source.shown}:${line}: ${quote(text.trim())} is not a row of whole numbers. Give a unit's id, with or without a 0 or 1 after it.`,
      );
  }
  return { rows, headed };
}

/** Each row is an id and its value. An id alone has the value 1. */
function byUnit(units: Units, rows: readonly NumberRow[]): ByUnit<Int32Array> {
  const index = indexOf(units);
  const values = new Int32Array(units.count);
  const listed = new Uint8Array(units.count);
  const strangers: number[] = [];
  for (const { cells } of rows) {
    const [id, value = 1] = cells;
    const unit = index.find(id);
    if (unit < 0) strangers.push(id);
    else [values[unit], listed[unit]] = [value, 1];
  }
  return { values, strangers, absent: listed.filter((seen) => !seen).length };
}

/** The plan that text such as `4,7,12` lists; undefined for any other text. */
export function planListedIn(text: string, units: Units): ByUnit<Plan> | undefined {
  return /^-?\d+([\s,]+-?\d+)*$/.test(text) ? planOfIds(units, cellsIn(text).map(Number)) : undefined;
}

function planOfIds(units: Units, ids: readonly number[]): ByUnit<Plan> {
  const index = indexOf(units);
  const values = new Uint8Array(units.count);
  for (const unit of ids.map((id) => index.find(id))) if (unit >= 0) values[unit] = 1;
  return { values, strangers: ids.filter((id) => index.find(id) < 0), absent: 0 };
}

/** Reads a plan in any save code, or a list of the ids of its units. In save code 1, a bare id is a selected unit. */
export function readPlan(source: Source, units: Units): ByUnit<Plan> {
  const { rows, headed } = numberRows(source);
  const isTable =
    rows.some(({ cells }) => cells.length === 2) &&
    rows.every(({ cells }) => cells.length <= 2) &&
    (headed || rows.length > 1 || units.count === 1);
  if (!isTable) {
    const wide = rows.find(({ cells }) => cells.length > 2);
    if (headed && wide)
      throw new InputError(
        `${source.shown}:${wide.line}: a plan has one or two columns, but this row has ${wide.cells.length}. Name a _best or _r00001 file, or a list of ids.`,
      );
    return planOfIds(
      units,
      rows.flatMap(({ cells }) => cells),
    );
  }
  const odd = rows.find(({ cells: [, value = 1] }) => value !== 0 && value !== 1);
  if (odd)
    throw new InputError(
      `${source.shown}:${odd.line}: unit ${odd.cells[0]} has ${odd.cells[1]}, but a plan has 0 or 1. Name a _best or _r00001 file, or put one id on each line.`,
    );
  const read = byUnit(units, rows);
  return { ...read, values: Uint8Array.from(read.values) };
}

/** Reads `_ssoln`. */
export function readCounts(source: Source, units: Units): ByUnit<Int32Array> {
  return byUnit(units, numberRows(source).rows);
}

/** Reads `_solutionsmatrix`, with or without its labels. Undefined if it is not for these units. */
export function readMatrix(source: Source, units: Units): Plan[] | undefined {
  const plans: Plan[] = [];
  let columns = Array.from(units.ids.keys());
  for (const { text } of linesOf(source)) {
    if (text.startsWith('SolutionsMatrix')) {
      columns = cellsIn(text)
        .slice(1)
        .map((label) => indexOf(units).find(Number(label.slice(1))));
      continue;
    }
    const digits = text.replace(/^S\d+/, '').replace(/[\s,]/g, '');
    if (digits === '') continue;
    if (digits.length !== columns.length || columns.includes(-1)) return undefined;
    const plan = new Uint8Array(units.count);
    columns.forEach((unit, column) => (plan[unit] = Number(digits[column] === '1')));
    plans.push(plan);
  }
  return plans;
}
