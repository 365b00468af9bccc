import { counted } from '../../../base/messages.js';
import { sumLines, type Sparse } from '../../../base/sparse.js';
import { FEATURE_COLUMNS } from '../../../criteria/input.js';
import { OPTIONS } from '../../../criteria/list.js';
import type { Features } from '../../../project/project.js';
import { listIds, type Listing } from '../../tables/listing.js';
import { skipRepeats } from '../../tables/repeats.js';
import { Rows, type Column } from '../../tables/rows.js';
import { findColumn, findKeyColumn, noteMisspeltColumns, type Table } from '../../tables/table.js';
import type { Dialect } from '../scenario.js';
import type { DataFiles } from './data-files.js';

/** Marxan reads any negative value in the features file as not set. */
const UNSET = -1;

const FIELDS = ['id', 'type', 'target', 'prop', 'spf', 'targetocc', ...FEATURE_COLUMNS] as const;
type Field = (typeof FIELDS)[number];

/** prioritizr calls the target `amount`. */
const OTHER_NAMES: Record<Dialect, Partial<Record<Field, string>>> = {
  marxan: { target: 'amount' },
  marzone: { target: 'amount', spf: 'fpf' },
};

/** A row of the features file, or of the block definitions. */
export type FeatureRow = Record<Field, number> & { name: string; line: number };

/** Reads the features file (SPECNAME), and fills it in from any block definitions (BLOCKDEFNAME). */
export function readFeatureFiles(files: DataFiles): { rows: FeatureRow[]; listing: Listing } {
  const { notices, faults } = files;
  const table = files.openRequired('features');
  const own = readFeatureRows(table, 'id', files);
  const ids = Float64Array.from(own, ({ id }) => id);
  const listing = listIds(table, 'feature', ids, () => own.map(({ line }) => line));
  const filled = faults.attempt(() => {
    const blocks = files.openNamedBy('blocks', 'BLOCKDEFNAME');
    return blocks && fillFromBlocks(own, blocks, files);
  });
  const rows = filled ?? own;
  const { dialect, entries } = files.scenario;
  const needsTargets =
    dialect === 'marxan' && !OPTIONS.some(({ key, replacesTargets }) => replacesTargets && entries.has(key));
  notices.push(...describeOddities(table.shown, rows, needsTargets));
  return { rows, listing };
}

/** The rows of a table whose `key` column must be filled. */
function readFeatureRows(table: Table, key: 'id' | 'type', { notices, scenario }: DataFiles): FeatureRow[] {
  const otherNames = OTHER_NAMES[scenario.dialect];
  const columns = FIELDS.map((name): Column => {
    if (name === key) return { name, position: findKeyColumn(table, key, `${key},prop,spf`), isId: true };
    const position = findColumn(table, name, otherNames[name] ?? name);
    return { name, position, fallback: UNSET, remedy: 'Correct it, or leave the cell empty.' };
  });
  noteMisspeltColumns(table, [...FIELDS, 'name', otherNames.spf ?? []].flat(), notices);
  const fromStart = (): Rows => new Rows(table, columns, findColumn(table, 'name'));
  const list = listRows(fromStart());
  const mayRepeat = new Set(list.map((row) => row[key])).size < list.length;
  return mayRepeat && skipRepeats(table, fromStart(), notices) ? listRows(fromStart()) : list;
}

function listRows(rows: Rows): FeatureRow[] {
  const list: FeatureRow[] = [];
  while (rows.next()) {
    const fields = Object.fromEntries(FIELDS.map((field, slot) => [field, rows.values[slot] + 0]));
    const row = { ...fields, name: rows.text(), line: rows.line } as FeatureRow;
    for (const field of ['targetocc', 'sepnum'] as const) {
      if (row[field] > 0 && !Number.isInteger(row[field]))
        rows.fault(field, () => `${field} is ${row[field]}, but it counts units. Use a whole number.`);
    }
    for (const field of ['ptarget1d', 'ptarget2d'] as const) {
      if (row[field] > 1) rows.fault(field, () => `${field} is ${row[field]}, but it is a chance. Write 95% as 0.95.`);
    }
    list.push(row);
  }
  return list;
}

/** A block's positive values fill the fields that the features of its type leave unset. */
function fillFromBlocks(features: readonly FeatureRow[], table: Table, files: DataFiles): FeatureRow[] {
  const blocks = new Map<number, FeatureRow>();
  for (const block of readFeatureRows(table, 'type', files)) {
    const earlier = blocks.get(block.type);
    if (!earlier) blocks.set(block.type, block);
    else {
      table.faults.add(
        table.shown,
        block.line,
        'repeat',
        () => `type ${block.type} is already defined on line ${earlier.line}. Give each type one row.`,
      );
    }
  }
  if (!features.some(({ type }) => blocks.has(type)))
    files.notices.push(`${table.shown} has no effect, because no feature has one of its types.`);
  return features.map((feature) => {
    const block = blocks.get(feature.type);
    if (!block) return feature;
    const filled = { ...feature };
    for (const field of ['spf', 'targetocc', ...FEATURE_COLUMNS] as const)
      if (feature[field] < 0 && block[field] > 0) filled[field] = block[field];
    if (feature.target >= 0 || feature.prop > 0) return filled;
    return block.prop > 0 ? { ...filled, prop: block.prop } : { ...filled, target: block.target };
  });
}

/** A positive proportion replaces the target with that share of the total amount, locked-out units included. */
export function featuresFrom(list: readonly FeatureRow[], amounts: Sparse): Features {
  const totals = sumLines(amounts, list.length);
  const column = (value: (row: FeatureRow, feature: number) => number): Float64Array => Float64Array.from(list, value);
  return {
    count: list.length,
    ids: column((row) => row.id),
    names: list.map((row) => row.name),
    targets: column((row, feature) => (row.prop > 0 ? row.prop * totals[feature] : Math.max(row.target, 0))),
    occurrenceTargets: column((row) => Math.max(row.targetocc, 0)),
    penaltyFactors: column((row) => (row.spf < 0 ? 1 : row.spf)),
    proportions: column((row) => (row.prop < 0 ? UNSET : row.prop)),
    types: column((row) => row.type),
  };
}

function describeOddities(shown: string, list: readonly FeatureRow[], needsTargets: boolean): string[] {
  const oddities: string[] = [];
  const mention = (applies: (row: FeatureRow) => boolean, what: string, advice: string): void => {
    const found = list.filter(applies);
    if (found.length === 0) return;
    oddities.push(`${shown}: ${what} for ${counted(found.length, 'feature')} (first: id ${found[0].id}). ${advice}`);
  };
  mention((row) => row.prop > 1, 'prop is above 1', 'It is a share of the total amount: write 30% as 0.3.');
  mention((row) => row.sepnum > 1 && row.sepdistance <= 0, 'sepnum is set without a sepdistance', 'It has no effect.');
  if (needsTargets && !list.some((row) => row.target > 0 || row.prop > 0 || row.targetocc > 0)) {
    oddities.push(`${shown} sets no targets. They go in a column named "target", "prop" or "targetocc".`);
  }
  return oddities;
}
