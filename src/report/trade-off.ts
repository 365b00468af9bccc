import { ownObjective, type Point } from '../analysis/sweep.js';
import { figure, percent, share } from '../base/figures.js';
import { targetsMet } from '../planning/assess.js';
import type { TradeOffChart } from './data.js';
import { html, table } from './html.js';
import { page } from './page.js';

export type Varied = 'blm' | 'target' | 'budget';

export interface TradeOff {
  readonly name: string;
  readonly varied: Varied;
  readonly points: readonly Point[];
  readonly recommended: number | undefined;
  readonly soft: boolean;
}

const LABELS = { blm: 'BLM', target: 'Target', budget: 'Budget' };

function stepOf(varied: Varied, value: number): string {
  return varied === 'target' ? share(value) : figure(value);
}

/** The header, and a row for each point. */
export function tradeOffRows({ varied, points }: TradeOff): string[][] {
  const rows = points.map(({ value, project, result }) => {
    if (!result) return [stepOf(varied, value), 'no plan', '', '', '', '', ''];
    const { cost, connectivity, selectedUnits } = result.evaluation;
    const { met, targeted } = targetsMet(project, result.evaluation);
    return [
      stepOf(varied, value),
      ...[result.objective, cost, connectivity, selectedUnits].map(figure),
      `${met.length} of ${targeted.length}`,
      gapOf(result),
    ];
  });
  return [[LABELS[varied], 'Objective', 'Cost', 'Boundary', 'Units', 'Targets met', 'Proven gap'], ...rows];
}

function gapOf({ gap, status }: NonNullable<Point['result']>): string {
  return status === 'optimal' ? 'optimal' : Number.isFinite(gap) ? percent(gap) : 'none';
}

export function describeTradeOff({ varied, points, recommended }: TradeOff): string[] {
  const remarks = new Map<string, string[]>();
  for (const { value, failure, result } of points)
    for (const remark of failure ? [failure] : (result?.notices ?? []))
      remarks.set(remark, [...(remarks.get(remark) ?? []), stepOf(varied, value)]);
  return [
    ...[...remarks].map(([remark, steps]) => `${LABELS[varied]} ${steps.join(', ')}: ${remark}`),
    ...(recommended === undefined
      ? []
      : [
          `Cohon's method recommends BLM ${recommended}, where the curve is furthest from the line between its two extremes.`,
        ]),
  ];
}

/** `_sweep.html`. */
export function tradeOffPage(tradeOff: TradeOff): string {
  const { name, varied, points, recommended, soft } = tradeOff;
  const y = points[0].project.goal || soft ? 'Objective without boundary' : 'Cost';
  const chart: TradeOffChart = {
    kind: 'trade-off',
    labels: { x: { blm: 'Boundary', target: 'Target (%)', budget: 'Budget' }[varied], y, step: LABELS[varied] },
    rows: points.flatMap(({ value, project, result }) =>
      result
        ? {
            x: { blm: result.evaluation.connectivity, target: 100 * value, budget: value }[varied],
            y: ownObjective(project, result),
            step: stepOf(varied, value),
            gap: gapOf(result),
            recommended: value === recommended,
          }
        : [],
    ),
  };
  const [header, ...rows] = tradeOffRows(tradeOff);
  const body = html`${describeTradeOff(tradeOff).map((sentence) => html`<p class="lead">${sentence}</p>`)}
    <figure><div id="curve"></div></figure>
    ${table(header, rows)}`;
  return page(`${LABELS[varied]} sweep: ${name}`, body, { figures: { curve: chart } });
}
