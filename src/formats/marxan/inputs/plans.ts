import type { Plan, Project, Units } from '../../../project/project.js';
import type { Zones } from '../../../project/zones/zones.js';
import { InputError } from '../../../base/input-error.js';
import { IdIndex } from '../../tables/id-index.js';
import { quote } from '../../../base/messages.js';
import { parseNumber } from '../../../base/numbers.js';
import { linesOf, type Source } from '../../text/source.js';

/** What a plan is read for. With zones, a file gives each zone's id, and the plan holds its position. */
export type PlanShape = Pick<Project, 'units' | 'zones'>;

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

const PLAIN_ROW = "Give a unit's id, with or without a 0 or 1 after it.";
const ZONE_ROW = "Give a unit's id and then its zone's id, as a _best or _r00001 file does.";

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
function numberRows(source: Source, remedy = PLAIN_ROW): { rows: NumberRow[]; headed: boolean } {
  const rows: NumberRow[] = [];
  let headed = false;
  for (const { text, line } of linesOf(source)) {
    const cells = cellsIn(text).map(parseNumber);
    if (cells.length === 0) continue;
    if (cells.every(Number.isSafeInteger)) rows.push({ cells, line });
    else if (rows.length === 0 && !headed && Number.isNaN(cells[0])) headed = true;
    else
      throw new InputError(`${source.shown}:${line}: ${quote(text.trim())} is not a row of whole numbers. ${remedy}`);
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
export function readPlan(source: Source, { units, zones }: PlanShape): ByUnit<Plan> {
  if (zones) return readZonePlan(source, units, zones);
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

/** A unit that the file leaves out is given the first zone that it may lie in. */
function readZonePlan(source: Source, units: Units, zones: Zones): ByUnit<Plan> {
  if (!givesZones(source))
    throw new InputError(
      `${source.shown}: the file gives no zones, as is usual for MarZone's plans in save code 1. Run it again with SAVEBEST 3. Or give each unit's id and then its zone's id.`,
    );
  const rows = numberRows(source, ZONE_ROW).rows.map(({ cells, line }) => {
    const place = `${source.shown}:${line}`;
    if (cells.length !== 2)
      throw new InputError(
        `${place}: a plan with zones has two columns, but this row has ${cells.length}. ${ZONE_ROW}`,
      );
    const zone = zones.ids.indexOf(cells[1]);
    if (zone >= 0) return { cells: [cells[0], zone + 1], line };
    throw new InputError(
      `${place}: unit ${cells[0]} is in zone ${cells[1]}, but the project's zones are ${zones.ids.join(', ')}. Use the project that the plan was made for.`,
    );
  });
  const read = byUnit(units, rows);
  const firstPermitted = (unit: number): number => zones.permitted.indexOf(1, unit * zones.count) % zones.count;
  return { ...read, values: Uint8Array.from(read.values, (from1, unit) => (from1 ? from1 - 1 : firstPermitted(unit))) };
}

/** In save code 1, MarZone 4 leaves its plans empty, and 2.01 lists the units alone. */
export function givesZones(source: Source): boolean {
  for (const { text } of linesOf(source)) if (cellsIn(text).length > 1) return true;
  return false;
}

/** Reads `_ssoln`: by unit, or by choice where there are zones. Undefined if it is not for these zones. */
export function readCounts(source: Source, { units, zones }: PlanShape): Int32Array | undefined {
  const { rows } = numberRows(source, zones && 'Remove the file, or solve the project again.');
  if (!zones) return byUnit(units, rows).values;
  if (rows.length === 0 || rows.some(({ cells }) => cells.length !== 2 + zones.count)) return undefined;
  const counts = new Int32Array(units.count * zones.count);
  for (const { cells } of rows) {
    const unit = indexOf(units).find(cells[0]);
    if (unit >= 0) counts.set(cells.slice(2), unit * zones.count);
  }
  return counts;
}

/**
 * Reads `_solutionsmatrix`, with or without its labels. Undefined if it is not for these units and zones. `reversed` says
 * that columns without labels start from the last unit.
 */
export function readMatrix(source: Source, { units, zones }: PlanShape, reversed = false): Plan[] | undefined {
  const rows: MatrixRow[] = [];
  let columns = Array.from(units.ids.keys());
  if (reversed) columns.reverse();
  for (const { text } of linesOf(source)) {
    if (text.startsWith('SolutionsMatrix')) {
      columns = cellsIn(text)
        .slice(1)
        .map((label) => indexOf(units).find(Number(zones ? label : label.slice(1))));
      continue;
    }
    const [label = '', run = 0] = (zones ? /^Z\d+S(\d+)/ : /^S(\d+)/).exec(text) ?? [];
    const digits = text.slice(label.length).replace(/[\s,]/g, '');
    if (digits === '') continue;
    if (digits.length !== columns.length || columns.includes(-1)) return undefined;
    const marks = new Uint8Array(units.count);
    columns.forEach((unit, column) => (marks[unit] = Number(digits[column] === '1')));
    rows.push({ run: Number(run), marks });
  }
  return zones ? zonePlansIn(rows, zones) : rows.map(({ marks }) => marks);
}

interface MatrixRow {
  /** 0 without a label. */
  readonly run: number;
  /** By unit. */
  readonly marks: Uint8Array;
}

/** Each run has a row for each zone. MarZone adds the runs as its threads finish them. */
function zonePlansIn(rows: readonly MatrixRow[], { count }: Zones): Plan[] | undefined {
  const ordered = rows.toSorted((one, other) => one.run - other.run);
  const plans: Plan[] = [];
  for (let first = 0; first < ordered.length; first += count) {
    const own = ordered.slice(first, first + count);
    const zoneOf = (unit: number): number => own.findIndex(({ marks }) => marks[unit] === 1);
    const found = Int16Array.from(own[0].marks, (_, unit) => zoneOf(unit));
    if (own.length < count || own.some(({ run }) => run !== own[0].run) || found.includes(-1)) return undefined;
    plans.push(Uint8Array.from(found));
  }
  return plans;
}
