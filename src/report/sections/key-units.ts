import { METHODS } from '../../analysis/methods.js';
import { figure, share } from '../../base/figures.js';
import { selectedIn } from '../../project/lookups.js';
import { LOCKED_IN } from '../../project/project.js';
import { frequencyOf } from '../frequency.js';
import { html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';

const MOST_LISTED_UNITS = 10;

export function keyUnitsSection(sheet: Sheet): Html | undefined {
  const { project, outcome, importance } = sheet.overview;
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
      figure(scores[unit]),
      ...(frequency ? [share(frequency[unit])] : []),
      figure(costs[unit]),
    ]);
  return html`<section>
    <h2>The most important new units</h2>
    ${table(['Unit', METHODS[method].title, ...(frequency ? ['Share of runs'] : []), 'Cost'], cells)}
  </section>`;
}
