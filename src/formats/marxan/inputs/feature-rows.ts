import { skipRepeats } from '../../tables/repeats.js';
import { Rows, type Column } from '../../tables/rows.js';
import { findColumn, findKeyColumn, noteMisspeltColumns, type Table } from '../../tables/table.js';
import { FEATURE_COLUMNS } from '../../../criteria/input.js';

/** Marxan reads any negative value in the features file as not set. */
export const UNSET = -1;

const FIELDS = ['id', 'type', 'target', 'prop', 'spf', 'targetocc', ...FEATURE_COLUMNS] as const;
type Field = (typeof FIELDS)[number];

/** A row of the features file, or of the block definitions. */
export type FeatureRow = Record<Field, number> & { name: string; line: number };

/** The rows of a table whose `key` column must be filled. */
export function readFeatureRows(table: Table, key: 'id' | 'type', notices: string[]): FeatureRow[] {
  const columns = FIELDS.map((name): Column => {
    if (name === key) return { name, position: findKeyColumn(table, key, `${key},prop,spf`), isId: true };
    // prioritizr calls the target `amount`.
    const position = name === 'target' ? findColumn(table, name, 'amount') : findColumn(table, name);
    return { name, position, fallback: UNSET, remedy: 'Correct it, or leave the cell empty.' };
  });
  noteMisspeltColumns(table, [...FIELDS, 'name'], notices);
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
export function fillFromBlocks(features: readonly FeatureRow[], table: Table, notices: string[]): FeatureRow[] {
  const blocks = new Map<number, FeatureRow>();
  for (const block of readFeatureRows(table, 'type', notices)) {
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
    notices.push(`${table.shown} has no effect, because no feature has one of its types.`);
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
