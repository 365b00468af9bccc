import { basename } from 'node:path';
import { comparisonRows, describeLikeness, verdictOf } from '../../analysis/comparison-words.js';
import type { Move } from '../../analysis/likeness.js';
import { figure } from '../../base/figures.js';
import { html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';
import { headed, withPowerOfTen } from '../words/numerals.js';
import { termName } from '../words/plain.js';

const MOST_LISTED_MOVES = 12;

export function comparisonSection({ overview: { rival, captions } }: Sheet): Html | undefined {
  if (!rival) return undefined;
  const { comparison, outcome } = rival;
  const { a, b } = comparison;
  // A table stands for the sentence on each move, and the analyst's notes for the signs of other inputs.
  const plain = {
    ...comparison,
    a: { ...a, mismatches: [] },
    b: { ...b, mismatches: [] },
    moves: comparison.moves && [],
  };
  const verdict = verdictOf(plain, { a: 'The other plan', b: 'This plan' })
    .filter((sentence) => !sentence.includes(' --'))
    .join(' ')
    .replace(/(?<=[a-z,] )Th(?=is plan|e other plan)/g, 'th');
  const likeness = describeLikeness(plain, { a: 'the other', b: 'this plan' });
  const units = new Map([
    ['Cost', captions.costUnit],
    ['Boundary', captions.lengthUnit],
  ]);
  const rows = comparisonRows(comparison).map(([name, ...cells]) => [
    headed(termName(name), units.get(name)),
    ...cells.map(withPowerOfTen),
  ]);
  return html`<section class="whole">
    <h2>Compared with another plan</h2>
    <p>
      The other plan is the best of the results named "${basename(outcome.folder.path)}".
      ${a.mismatches.length > 0 && 'It seems to have been made from other data or settings, and is judged by the present ones.'}
      ${verdict}
    </p>
    ${table(['', 'The other plan', 'This plan'], rows)}
    <p>${(comparison.frequency ? likeness : likeness.slice(0, -1)).join(' ')}</p>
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
