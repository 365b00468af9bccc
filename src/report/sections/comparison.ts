import { comparisonRows, describeLikeness, verdictOf } from '../../analysis/comparison-words.js';
import type { Move } from '../../analysis/likeness.js';
import { figure } from '../../base/figures.js';
import { html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';

const MOST_LISTED_MOVES = 12;

export function comparisonSection({ overview: { rival } }: Sheet): Html | undefined {
  if (!rival) return undefined;
  const { comparison } = rival;
  // A table stands for the sentence on each move.
  const likeness = comparison.moves ? { ...comparison, moves: [] } : comparison;
  return html`<section>
    <h2>Compared with ${rival.outcome.folder.shown}</h2>
    <p>
      ${verdictOf(comparison, { a: 'The other plan', b: 'This plan' })
        .join(' ')
        .replace(/(?<=[a-z,] )Th(?=is plan|e other plan)/g, 'th')}
    </p>
    ${table(['', 'The other plan', 'This plan'], comparisonRows(comparison))}
    <p>${describeLikeness(likeness, { a: 'the other', b: 'this plan' }).join(' ')}</p>
    ${movesTable(comparison.moves ?? [])}
  </section>`;
}

function movesTable(moves: readonly Move[]): Html | undefined {
  if (moves.length === 0) return undefined;
  const rows = moves
    .slice(0, MOST_LISTED_MOVES)
    .map(({ from, to, units }) => [from.name, to.name, figure(units.length)]);
  const rest = moves.slice(MOST_LISTED_MOVES).reduce((sum, { units }) => sum + units.length, 0);
  return table(
    ['Zone in the other plan', 'Zone in this plan', 'Units'],
    [...rows, ...(rest > 0 ? [['All other changes', '', figure(rest)]] : [])],
  );
}
