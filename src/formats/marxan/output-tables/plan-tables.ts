import type { Plan, Units } from '../../../project/project.js';
import type { SaveCode, Scenario } from '../scenario.js';
import { Bytes, INTEGER_WIDTH, integerRows, LINE_FEED, ZERO } from '../../writing/bytes.js';
import { quotedHeader, separatorOf, textCell } from './cells.js';
import { lines, type Content } from '../../writing/write-files.js';
import { selectionCounts } from '../../../project/lookups.js';

/** The rows `id,0` of every unit, and where each row's 0 stands. Every plan's table is made from this. */
interface EmptyPlan {
  readonly rows: Uint8Array;
  readonly digits: Uint32Array;
}

const emptyPlans = new WeakMap<Units, EmptyPlan>();

function emptyPlanOf(units: Units): EmptyPlan {
  const known = emptyPlans.get(units);
  if (known) return known;
  const rows = integerRows(units.ids, new Uint8Array(units.count), ',');
  const digits = new Uint32Array(units.count);
  for (let at = 0, unit = 0; at < rows.length; at++) if (rows[at] === LINE_FEED) digits[unit++] = at - 1;
  emptyPlans.set(units, { rows, digits });
  return { rows, digits };
}

/** `_best` and `_r00001`. */
export function planTable(units: Units, plan: Plan, code: SaveCode, { bestFieldName }: Scenario): Content {
  const empty = emptyPlanOf(units);
  if (code === 1) return [bareIdsWhereSelected(empty, plan)];
  const { digits } = empty;
  const rows = Buffer.from(empty.rows);
  for (let unit = 0; unit < plan.length; unit++) rows[digits[unit]] = ZERO + plan[unit];
  return [code === 2 ? quotedHeader(['planning_unit', 'solution'], ',') : `PUID,${textCell(bestFieldName)}\n`, rows];
}

/** Save code 1 writes `id` for a selected unit and `id,0` for any other. */
function bareIdsWhereSelected({ rows, digits }: EmptyPlan, plan: Plan): Uint8Array {
  const bytes = new Bytes(rows.length);
  for (let unit = 0, at = 0; unit < plan.length; at = digits[unit++] + 2) {
    for (const end = plan[unit] ? digits[unit] - 1 : digits[unit] + 1; at < end; at++) bytes.byte(rows[at]);
    bytes.byte(LINE_FEED);
  }
  return bytes.written();
}

/** `_fractions.csv`. */
export function* fractionTable({ count, ids }: Units, fractions: ArrayLike<number>): Content {
  yield 'id,fraction\n';
  yield* lines(count, (unit) => `${ids[unit]},${Number(fractions[unit].toPrecision(12))}`);
}

/** `_ssoln`: how many runs select each unit, last unit first. */
export function frequencyTable(units: Units, plans: readonly Plan[], code: SaveCode): Content {
  const rows = integerRows(units.ids.toReversed(), selectionCounts(plans).reverse(), separatorOf(code));
  return code === 1 ? [rows] : [quotedHeader(['planning_unit', 'number'], ','), rows];
}

/** `_solutionsmatrix`: a row per run and a column per unit. */
export function* matrixTable(units: Units, plans: readonly Plan[], code: SaveCode, scenario: Scenario): Content {
  const separator = separatorOf(code);
  if (scenario.matrixHeaders) yield* ['SolutionsMatrix', matrixColumns(units, separator)];
  for (const [index, plan] of plans.entries()) {
    if (scenario.matrixHeaders) yield `S${index + 1}${separator}`;
    yield matrixRow(plan, separator);
  }
}

function matrixColumns({ ids }: Units, separator: string): Uint8Array {
  const bytes = new Bytes(ids.length * (INTEGER_WIDTH + 2) + 1);
  for (let unit = 0; unit < ids.length; unit++) {
    bytes.byte(separator.charCodeAt(0));
    bytes.byte('P'.charCodeAt(0));
    bytes.integer(ids[unit]);
  }
  bytes.byte(LINE_FEED);
  return bytes.written();
}

/** A separator of several characters must repeat one. */
export function matrixRow(plan: Plan, separator: string): Uint8Array {
  const step = 1 + separator.length;
  const row = Buffer.alloc(step * (plan.length - 1) + 2, separator);
  for (let unit = 0; unit < plan.length; unit++) row[step * unit] = ZERO + plan[unit];
  row[row.length - 1] = LINE_FEED;
  return row;
}
