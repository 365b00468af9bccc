import { GOALS } from '../../../criteria/objectives/within-budget.js';
import { LOCKED_IN, LOCKED_OUT, type Goal, type Limit, type Project, type Units } from '../../../project/project.js';
import { sumOf } from '../../../base/sparse.js';
import { InputError } from '../../../base/input-error.js';
import type { DataFiles } from './data-files.js';
import { flagOf, numberOf, parsedEntry } from '../input-dat/entries.js';
import type { FeatureRow } from './feature-rows.js';
import { counted } from '../../../base/messages.js';
import { parseAmount, parseFraction } from '../../../base/numbers.js';
import { applyTargets } from '../../../criteria/targets/targets.js';
import { planListedIn, readPlan } from './plans.js';
import { Rows } from '../../tables/rows.js';
import { findColumn, type Table } from '../../tables/table.js';

const LIMIT = /^\s*(.+?)\s*(<=|>=|=)\s*(\S+)\s*$/;

/** The project with the objective, targets and constraints that go beyond Marxan's. */
export function applyPlanning(
  plain: Project,
  files: DataFiles,
  unitTable: Table,
  featureRows: readonly FeatureRow[],
): Project {
  const { entries } = files.scenario;
  const edgeFactor = parsedEntry(entries, 'EDGEFACTOR', 'a share from 0 to 1 is needed', parseFraction);
  const limits = readLimits(files, unitTable);
  const project: Project = {
    ...applyTargets(plain, entries),
    units: withLocks(files, plain.units),
    ...(edgeFactor !== undefined && {
      links: { ...plain.links, outerEdges: plain.links.outerEdges.map((edge) => edgeFactor * edge) },
    }),
    ...readGoal(files, plain, featureRows),
    ...readShape(files, plain),
    ...(limits.length > 0 && { limits }),
    ...(flagOf(entries, 'PROPORTIONAL') && { proportional: true }),
  };
  if (edgeFactor !== undefined && !plain.links.outerEdges.some(Boolean))
    files.notices.push(
      `${files.placeOf('EDGEFACTOR')}: the edge factor has no effect, because no boundary row gives an outer edge.`,
    );
  return project;
}

function readGoal(
  files: DataFiles,
  project: Project,
  rows: readonly FeatureRow[],
): Pick<Project, 'goal' | 'budget' | 'weights'> {
  const {
    scenario: { entries },
    notices,
  } = files;
  const names = ['min-set', ...Object.keys(GOALS)];
  const name = parsedEntry(entries, 'OBJECTIVE', `one of ${names.join(', ')} is needed`, (text) =>
    names.find((known) => known === text.toLowerCase()),
  );
  const budget = parsedEntry(
    entries,
    'BUDGET',
    'an amount or a percentage is needed. Write it like 5000 or 5%',
    (text) => parseAmount(text, project.units.costs),
  );
  const weighted = rows.some(({ weight }) => weight >= 0);
  const goal = name === 'min-set' ? undefined : (name as Goal | undefined);
  if (weighted && (!goal || goal === 'min-largest-shortfall'))
    notices.push(`The features' "weight" column has no effect on the objective ${name ?? 'min-set'}.`);
  if (!goal) return budget === undefined ? {} : { budget };

  const place = files.placeOf('OBJECTIVE');
  if (budget === undefined)
    throw new InputError(`${place}: ${goal} needs a budget. Add --budget 5%, or BUDGET in input.dat.`);
  if (project.clumping)
    throw new InputError(
      `${place}: ${goal} cannot be combined with minimum clumps. Set target2 to 0, or minimise cost.`,
    );
  if (project.boundaryWeight !== 0 && project.links.lengths.length > 0) {
    notices.push(
      `BLM ${project.boundaryWeight} x boundary counts against ${GOALS[goal].words}, and not against cost. A BLM that was chosen for cost can swamp that: try --set BLM=0.`,
    );
  }
  return {
    goal,
    budget,
    ...(weighted && { weights: Float64Array.from(rows, ({ weight }) => (weight < 0 ? 1 : weight)) }),
  };
}

function readShape(files: DataFiles, { links, units }: Project): Pick<Project, 'leastNeighbours' | 'contiguous'> {
  const { entries } = files.scenario;
  const accepts = (count: number): boolean => Number.isInteger(count) && count >= 0;
  const leastNeighbours = numberOf(entries, 'NEIGHBOURS', {
    fallback: 0,
    accepts,
    remedy: 'Give a whole number of units, such as 2.',
  });
  const contiguous = flagOf(entries, 'CONTIGUOUS');
  if ((contiguous || leastNeighbours > 0) && links.from.length === 0 && units.count > 1) {
    throw new InputError(
      `${files.placeOf(contiguous ? 'CONTIGUOUS' : 'NEIGHBOURS')}: no units are known to touch. Name a boundary file as BOUNDNAME.`,
    );
  }
  return { ...(leastNeighbours > 0 && { leastNeighbours }), ...(contiguous && { contiguous }) };
}

function readLimits(files: DataFiles, table: Table): Limit[] {
  const needs = 'a column, <=, >= or =, and an amount or percentage are needed. Write it like "area<=500,forest>=10%"';
  const rules = parsedEntry(files.scenario.entries, 'LIMITS', needs, (text) => {
    const parts = text.split(',').map((part) => LIMIT.exec(part) ?? []);
    return parts.every(([, , , amount = '']) => parseAmount(amount, []) !== undefined) ? parts : undefined;
  });
  return (rules ?? []).map(([, column, sense, amount]) => {
    const position = findColumn(table, column.toLowerCase());
    if (position < 0)
      throw new InputError(
        `${files.placeOf('LIMITS')}: ${table.shown} has no column "${column}". It has ${table.header.join(', ')}.`,
      );
    const cells: number[] = [];
    for (
      const rows = new Rows(table, [{ name: column, position, remedy: 'Give every unit one, with 0 for none.' }]);
      rows.next();
    )
      cells.push(rows.values[0]);
    return {
      name: `${column} ${sense} ${amount}`,
      values: Float64Array.from(cells),
      sense: sense as Limit['sense'],
      bound: parseAmount(amount, cells) ?? sumOf(cells),
    };
  });
}

function withLocks(files: DataFiles, units: Units): Units {
  const statuses = units.statuses.slice();
  for (const [key, status] of [
    ['LOCKIN', LOCKED_IN],
    ['LOCKOUT', LOCKED_OUT],
  ] as const) {
    const entry = files.scenario.entries.get(key);
    if (!entry) continue;
    const { value, place } = entry;
    const { values, strangers } = planListedIn(value, units) ?? readPlan(files.open('locks', value, place, key), units);
    if (strangers.length > 0)
      throw new InputError(
        `${place}: the project lacks ${counted(strangers.length, 'unit')} of this list, such as ${strangers[0]}. Correct the list.`,
      );
    const clashes = units.ids.filter(
      (_, unit) => values[unit] && statuses[unit] >= LOCKED_IN && statuses[unit] !== status,
    );
    if (clashes.length > 0) {
      const other =
        key === 'LOCKOUT' && units.statuses[units.ids.indexOf(clashes[0])] !== LOCKED_IN
          ? 'LOCKIN'
          : 'its status in the units file';
      throw new InputError(
        `${place}: ${counted(clashes.length, 'unit')} would be locked both in and out, such as ${clashes[0]}, by ${key} and by ${other}. Remove one of the locks.`,
      );
    }
    values.forEach((listed, unit) => listed && (statuses[unit] = status));
  }
  return { ...units, statuses };
}
