import { figure } from '../base/figures.js';
import type { Features } from '../project/project.js';

const MOST_BARS = 40;

export function featureLabel({ ids, names }: Features, feature: number): string {
  return names[feature] ? `${names[feature]} (${ids[feature]})` : `Feature ${ids[feature]}`;
}

/** As many rows as a chart has room for, tightest first, and a sentence that says so. `noun` is in the plural. */
export function leastToSpare<Row>(
  rows: readonly Row[],
  heldAndTarget: (row: Row) => [number, number],
  noun: string,
): { charted: Row[]; note: string } {
  const margin = (row: Row): number => {
    const [held, target] = heldAndTarget(row);
    return target > 0 ? held / target : Number.MAX_VALUE;
  };
  return {
    charted: rows.toSorted((a, b) => margin(a) - margin(b)).slice(0, MOST_BARS),
    note:
      rows.length > MOST_BARS
        ? `These are the ${MOST_BARS} of ${figure(rows.length)} ${noun} that have least to spare. The table at the end has them all.`
        : `The ${noun} that have least to spare come first.`,
  };
}
