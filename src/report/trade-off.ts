import { ownObjective, type Point } from '../analysis/sweep.js';
import { figure, percent } from '../base/figures.js';
import type { TradeOffChart } from './data.js';
import { html, table } from './html.js';
import { page } from './page.js';
import type { Sweepable } from '../criteria/criterion.js';
import { objectiveFor } from '../criteria/objectives/choice.js';
import { targetsMet } from '../project/evaluate.js';

export interface TradeOff {
  readonly name: string;
  readonly varied: Sweepable;
  readonly points: readonly Point[];
  readonly recommended: number | undefined;
  readonly soft: boolean;
}

function stepOf({ format = figure }: Sweepable, value: number): string {
  return format(value);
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
  return [[varied.label, 'Objective', 'Cost', 'Boundary', 'Units', 'Targets met', 'Proven gap'], ...rows];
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
    ...[...remarks].map(([remark, steps]) => `${varied.label} ${steps.join(', ')}: ${remark}`),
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
  const y = objectiveFor(points[0].project).withinBudget || soft ? 'Objective without boundary' : 'Cost';
  const chart: TradeOffChart = {
    kind: 'trade-off',
    labels: { x: varied.axis?.label ?? varied.label, y, step: varied.label },
    rows: points.flatMap(({ value, project, result }) =>
      result
        ? {
            x: varied.axis?.at(value, result.evaluation) ?? value,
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
  return page(`${varied.label} sweep: ${name}`, body, { figures: { curve: chart } });
}
