import { coverageOf } from '../../analysis/coverage.js';
import { figure, share } from '../../base/figures.js';
import { evaluatePlan } from '../../project/evaluate.js';
import { lockedInUnits } from '../../project/lookups.js';
import { COLOURS, type Swatch } from '../data.js';
import { html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';
import { featureLabel, leastToSpare } from '../target-charts.js';

const LOCKED: Swatch = { label: 'Already protected', colour: COLOURS.orange };
const ADDED: Swatch = { label: 'Added by the plan', colour: COLOURS.blue };
const SHORT: Swatch = { label: 'Added, but short of the target', colour: COLOURS.purple };

/** The targets of a project without zones. */
export function targetsSection(sheet: Sheet): Html | undefined {
  if (sheet.zoneKey) return undefined;
  const { project, outcome } = sheet.overview;
  const locked = coverageOf(project, evaluatePlan(project, lockedInUnits(project)));
  const all = coverageOf(project, outcome.evaluation).map((row, feature) => ({
    ...row,
    name: featureLabel(project.features, feature),
    locked: locked[feature],
  }));
  const { charted, note } = leastToSpare(all, (row) => [row.absolute_held, row.absolute_target], 'features');
  const classes = charted.every(({ met }) => met) ? [LOCKED, ADDED] : [LOCKED, ADDED, SHORT];
  const rows = charted.map(({ name, met, relative_target: target, relative_held: held, locked: own }) => {
    const already = Math.min(own.relative_held, held);
    const parts = met ? [already, held - already] : [already, 0, held - already];
    return { name, target, held, parts, details: [`${LOCKED.label}: ${share(already)}`] };
  });
  const cells = all.map((row) => [
    row.name,
    ...[row.total_amount, row.absolute_target, row.absolute_held, row.locked.absolute_held, row.absolute_shortfall].map(
      figure,
    ),
  ]);
  return html`<section>
    <h2>Targets</h2>
    <p>${note}</p>
    ${sheet.figure({ kind: 'targets', classes, rows })}
    <details>
      <summary>Every feature in figures</summary>
      ${table(['Feature', 'Total', 'Target', 'Held', LOCKED.label, 'Shortfall'], cells)}
    </details>
  </section>`;
}
