import type { Features } from '../../../project/project.js';
import { sumLines, type Sparse } from '../../../base/sparse.js';
import { UNSET, type FeatureRow } from './feature-rows.js';
import { counted } from '../../../base/messages.js';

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

export function describeOddities(shown: string, list: readonly FeatureRow[], needsTargets: boolean): string[] {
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
