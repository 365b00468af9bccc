import { METHODS } from '../../analysis/methods.js';
import { share } from '../../base/figures.js';
import { selectedIn } from '../../project/lookups.js';
import { LOCKED_IN } from '../../project/project.js';
import { frequencyOf } from '../frequency.js';
import { html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';
import { headed, numeral } from '../words/numerals.js';

const MOST_LISTED_UNITS = 10;

export function keyUnitsSection(sheet: Sheet): Html | undefined {
  const { project, outcome, importance, captions } = sheet.overview;
  if (!importance) return undefined;
  const { method, scores } = importance;
  const { ids, costs, statuses } = project.units;
  const frequency = frequencyOf(sheet).shares;
  const chosen = selectedIn(outcome.plan)
    .filter((unit) => statuses[unit] !== LOCKED_IN)
    .sort((a, b) => scores[b] - scores[a] || 0);
  const cells = chosen
    .slice(0, MOST_LISTED_UNITS)
    .map((unit) => [
      String(ids[unit]),
      scores[unit] === Infinity ? 'cannot be replaced' : numeral(Number(scores[unit].toPrecision(3))),
      ...(frequency ? [share(frequency[unit])] : []),
      numeral(costs[unit]),
    ]);
  if (cells.length === 0) return undefined;
  return html`<section class="whole">
    <h2>The most important new units</h2>
    <p>
      These units score highest among those that the plan adds. ${METHODS[method].title} measures
      ${METHODS[method].meaning.replace('How', 'how')}
    </p>
    ${table(['Unit', METHODS[method].title, ...(frequency ? ['Share of runs'] : []), headed('Cost', captions.costUnit)], cells)}
  </section>`;
}
