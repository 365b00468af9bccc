import { coverageOf, type Coverage } from '../../analysis/coverage.js';
import { share } from '../../base/figures.js';
import { evaluatePlan, targetsMet } from '../../project/evaluate.js';
import { lockedInUnits } from '../../project/lookups.js';
import { COLOURS } from '../colours.js';
import type { Swatch } from '../data.js';
import { appendix, html, table, type Html } from '../html.js';
import { PROTECTED } from '../maps.js';
import type { Sheet } from '../sheet.js';
import { featureLabel, leastToSpare } from '../target-charts.js';
import { numeral } from '../words/numerals.js';

const ADDED: Swatch = { label: 'Added by the plan', colour: COLOURS.selected };
const SHORT: Swatch = { label: 'Added, but short of the target', colour: COLOURS.missed };

/** For a feature that misses a target. That may be one of occurrences, separation or chance, which no bar shows. */
function remarkOn({ met, total_amount: total, relative_shortfall: shortfall }: Coverage): string {
  if (total === 0) return 'found in no unit';
  return met ? 'misses another kind of target' : `missed by ${share(shortfall)}`;
}

/** The targets of a project without zones. */
export function targetsSection(sheet: Sheet): Html | undefined {
  if (sheet.zoneKey) return undefined;
  const { project, outcome } = sheet.overview;
  const locked = coverageOf(project, evaluatePlan(project, lockedInUnits(project)));
  const { targeted, met: served } = targetsMet(project, outcome.evaluation);
  const unserved = new Set(targeted.filter((feature) => !served.includes(feature)));
  const all = coverageOf(project, outcome.evaluation).map((row, feature) => ({
    ...row,
    name: featureLabel(project.features, feature),
    locked: locked[feature],
    remark: unserved.has(feature) ? remarkOn(row) : undefined,
  }));
  const { charted, note } = leastToSpare(
    all,
    (row) => (row.met && row.remark ? [0, 1] : [row.absolute_held, row.absolute_target]),
    'features',
  );
  const classes = charted.every(({ met }) => met) ? [PROTECTED, ADDED] : [PROTECTED, ADDED, SHORT];
  const rows = charted.map(({ name, met, remark, relative_target: target, relative_held: held, locked: own }) => {
    const already = Math.min(own.relative_held, held);
    const parts = met ? [already, held - already] : [already, 0, held - already];
    return {
      name,
      target,
      held,
      parts,
      remark,
      details: [`${PROTECTED.label}: ${share(already)}`],
    };
  });
  const cells = all.map((row) => [
    row.name,
    ...[row.total_amount, row.absolute_target, row.absolute_held, row.locked.absolute_held, row.absolute_shortfall].map(
      numeral,
    ),
  ]);
  sheet.appendices.push(
    appendix(
      'Every feature in figures',
      table(['Feature', 'Total', 'Target', 'Held', PROTECTED.label, 'Shortfall'], cells),
    ),
  );
  if (rows.length === 0) return undefined;
  return html`<section class="charts">
    <h2>Targets</h2>
    ${sheet.figure({ kind: 'targets', classes, rows }, 'How much of each feature the plan holds', `A bar that reaches its black mark holds the target amount. ${note}`)}
  </section>`;
}
