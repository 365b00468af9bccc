import { InputError } from '../../../base/input-error.js';
import { counted, quote } from '../../../base/messages.js';
import { flagOf, numberOf } from '../input-dat/entries.js';
import { readBoundary, readPairs } from './boundary.js';
import { DataFiles } from './data-files.js';
import type { FeatureRow } from './features.js';
import { planListedIn, readPlan } from './plans.js';
import type { Listing } from '../../tables/listing.js';
import { Rows } from '../../tables/rows.js';
import { findColumn, type Table } from '../../tables/table.js';
import { linesOf } from '../../text/source.js';
import type { Project } from '../../../project/project.js';
import type { Criterion } from '../../../criteria/criterion.js';
import type { Input, Keys } from '../../../criteria/input.js';
import { CRITERIA } from '../../../criteria/list.js';

/** What has been read of the data files. */
export interface ReadFiles {
  readonly plain: Project;
  readonly unitTable: Table;
  readonly listings: { readonly units: Listing; readonly features: Listing };
  readonly featureRows: readonly FeatureRow[];
  readonly presence?: Float64Array;
}

/**
 * The project with all that its criteria read. Those of Marxan's own files come first, and all their faults are told.
 * Options are read only if there are none, and as far as their first error.
 */
export function readCriteria(files: DataFiles, input: Input): Project {
  const { faults } = files;
  let project = input.plain;
  const read = (criterion: Criterion): void => void (project = { ...project, ...criterion.read?.(project, input) });
  for (const criterion of CRITERIA) if (!criterion.options) faults.attempt(() => read(criterion));
  if (faults.count > 0) throw faults.toError();
  faults.attempt(() => {
    CRITERIA.filter(({ options }) => options).forEach(read);
    for (const criterion of CRITERIA) criterion.review?.(project, input);
  });
  if (faults.count > 0) throw faults.toError();
  return project;
}

export function keysOf(files: DataFiles): Keys {
  const { entries } = files.scenario;
  return {
    entry: (key) => entries.get(key),
    placeOf: (key) => files.placeOf(key),
    parsed(key, needs, parse) {
      const entry = entries.get(key);
      const value = entry && parse(entry.value);
      if (entry && value === undefined)
        throw new InputError(`${entry.place}: ${key} is ${quote(entry.value)}, but ${needs}.`);
      return value;
    },
    number: (key, rule) => numberOf(entries, key, rule),
    isOn: (key) => flagOf(entries, key),
    note: (text) => files.notices.push(text),
  };
}

export function inputOf(files: DataFiles, { plain, unitTable, listings, featureRows, presence }: ReadFiles): Input {
  const { entries } = files.scenario;
  let unitLines: number[] | undefined;
  return {
    ...keysOf(files),
    plain,
    presence,
    fileName: (role) => files.nameOf(role),
    featureColumn: (name) => Float64Array.from(featureRows, (row) => row[name]),
    featureFault: (feature, message) =>
      files.faults.add(listings.features.shown, featureRows[feature].line, message, () => message),
    unitFault(unit, kind, message) {
      unitLines ??= rowLinesOf(unitTable);
      files.faults.add(unitTable.shown, unitLines[unit], kind, () => message);
    },
    unitColumn(key, name, remedy = 'Give every unit one, with 0 for none.') {
      const { shown, header } = unitTable;
      const position = findColumn(unitTable, name.toLowerCase());
      if (position < 0)
        throw new InputError(`${files.placeOf(key)}: ${shown} has no column "${name}". It has ${header.join(', ')}.`);
      const rows = new Rows(unitTable, [{ name, position, remedy }]);
      const cells: number[] = [];
      while (rows.next()) cells.push(rows.values[0]);
      return Float64Array.from(cells);
    },
    unitList(key) {
      const entry = entries.get(key);
      if (!entry) return undefined;
      const { values, strangers } =
        planListedIn(entry.value, plain.units) ??
        readPlan(files.open('locks', entry.value, entry.place, key), { units: plain.units });
      if (strangers.length === 0) return values;
      throw new InputError(
        `${entry.place}: the project lacks ${counted(strangers.length, 'unit')} of this list, such as ${strangers[0]}. Correct the list.`,
      );
    },
    links: (key, name, directed) =>
      readBoundary(files.open('connections', name, files.placeOf(key), key), listings.units, directed, files.notices),
    pairs: (key, name, remedy) =>
      readPairs(files.open('connections', name, files.placeOf(key), key), listings.units, files.notices, remedy),
    lines(key, name, about) {
      const source = files.openText(about, name) ?? files.refuseMissing(about, name, files.placeOf(key), key);
      return Array.from(linesOf(source), ({ text, line }) => ({ text, place: `${source.shown}:${line}` }));
    },
  };
}

function rowLinesOf(table: Table): number[] {
  const rows = new Rows(table, [{ name: 'id', position: findColumn(table, 'id') }]);
  const lines: number[] = [];
  while (rows.next()) lines.push(rows.line);
  return lines;
}
