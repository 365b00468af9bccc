import { figure } from '../../base/figures.js';
import { headingOf } from '../../criteria/asked.js';
import type { Term } from '../../criteria/criterion.js';
import { aligned } from './table.js';

/** The further parts of an objective. Empty if there are none. */
export function termTable(terms: readonly Term[], layOut: (rows: string[][]) => string[] = aligned): string[] {
  const rows = terms.map((term) => [headingOf(term), ...[term.amount, term.weight, term.value].map(figure)]);
  return rows.length > 0 ? layOut([['Term', 'Amount', 'Weight', 'Adds'], ...rows]) : [];
}
