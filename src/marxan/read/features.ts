import type { Features } from '../../model/project.js';
import { sumLines, type Sparse } from '../../model/sparse.js';
import { listIds, type Listing } from './listing.js';
import { counted } from './messages.js';
import { Rows, type Column } from './rows.js';
import { findColumn, findIdColumn, type Table } from './table.js';
import { unsupported } from './unsupported.js';

/** Marxan reads any negative value in the features file as not set. */
const UNSET = -1;

/** The numeric columns after `id`. */
const FIELDS = [
  'target',
  'prop',
  'spf',
  'type',
  'targetocc',
  'target2',
  'sepnum',
  'sepdistance',
  'ptarget1d',
  'ptarget2d',
] as const;

type FeatureRow = Record<(typeof FIELDS)[number], number> & { id: number; name: string };

function featureColumns(table: Table): Column[] {
  const fields = FIELDS.map((name) => ({
    name,
    // prioritizr calls the target `amount`.
    position: name === 'target' ? findColumn(table, name, 'amount') : findColumn(table, name),
    fallback: UNSET,
    remedy: 'Correct it, or leave the cell empty.',
  }));
  return [{ name: 'id', position: findIdColumn(table, 'id,prop,spf,name') }, ...fields];
}

function readRow(rows: Rows): FeatureRow {
  const fields = Object.fromEntries(FIELDS.map((field, index) => [field, rows.values[index + 1]]));
  const row = { ...fields, id: rows.id(0), name: rows.text() } as FeatureRow;
  for (const field of ['target2', 'ptarget1d', 'ptarget2d'] as const) {
    if (row[field] > 0) throw unsupported(rows.place, field, row[field]);
  }
  if (row.sepnum > 1 && row.sepdistance > 0) throw unsupported(rows.place, 'sepnum', row.sepnum);
  if (row.targetocc > 0 && !Number.isInteger(row.targetocc)) {
    throw rows.error(`targetocc is ${row.targetocc}, but it counts units. Use a whole number, or prop for a share.`);
  }
  return row;
}

/** Reads the feature file (SPECNAME). Targets given as proportions are left to `applyProportions`. */
export function readFeatures(table: Table, notices: string[]): { features: Features; listing: Listing } {
  const columns = featureColumns(table);
  const openRows = (): Rows => new Rows(table, columns, findColumn(table, 'name'));
  const list: FeatureRow[] = [];
  for (const rows = openRows(); rows.next();) list.push(readRow(rows));

  const column = (value: (row: FeatureRow) => number): Float64Array => Float64Array.from(list, value);
  const features: Features = {
    count: list.length,
    ids: column((row) => row.id),
    names: list.map((row) => row.name),
    targets: column((row) => Math.max(row.target, 0)),
    occurrenceTargets: column((row) => Math.max(row.targetocc, 0)),
    penaltyFactors: column((row) => (row.spf < 0 ? 1 : row.spf)),
    proportions: column((row) => (row.prop < 0 ? UNSET : row.prop)),
    types: column((row) => row.type),
  };
  const listing = listIds(table, 'feature', features.ids, openRows);
  notices.push(...describeOddities(table, list));
  return { features, listing };
}

function describeOddities(table: Table, list: readonly FeatureRow[]): string[] {
  const oddities: string[] = [];
  const mention = (applies: (row: FeatureRow) => boolean, what: string, advice: string): void => {
    const found = list.filter(applies);
    if (found.length === 0) return;
    oddities.push(
      `${table.shown}: ${what} for ${counted(found.length, 'feature')} (first: id ${found[0].id}). ${advice}`,
    );
  };
  mention((row) => row.prop > 1, 'prop is above 1', 'It is a share of the total amount: write 30% as 0.3.');
  mention((row) => row.sepnum > 1, 'sepnum is set without a sepdistance', 'It has no effect.');
  if (!list.some((row) => row.target > 0 || row.prop > 0 || row.targetocc > 0)) {
    oddities.push(`${table.shown} sets no targets. They go in a column named "target", "prop" or "targetocc".`);
  }
  return oddities;
}

/** A positive proportion replaces the target with that share of the total amount, locked-out units included. */
export function applyProportions(features: Features, amounts: Sparse): Features {
  const { proportions } = features;
  const totals = sumLines(amounts, features.count);
  const targets = features.targets.map((target, feature) =>
    proportions[feature] > 0 ? proportions[feature] * totals[feature] : target,
  );
  return { ...features, targets };
}
