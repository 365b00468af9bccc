import { countTargets } from '../analysis/coverage.js';
import { ownObjective, type Point } from '../analysis/sweep.js';
import { figure, percent } from '../base/figures.js';
import { sumOf } from '../base/sparse.js';
import type { TradeOffChart } from './data.js';
import { html, table } from './html.js';
import { page } from './page.js';
import { headingOf, penaltiesOf } from '../criteria/asked.js';
import type { Penalty, Sweepable } from '../criteria/criterion.js';
import { objectiveFor } from '../criteria/objectives/choice.js';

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

function furtherTermsOf([{ project }]: readonly Point[]): Penalty[] {
  return penaltiesOf(project).filter(({ given }) => given);
}

/** The header, and a row for each point. */
export function tradeOffRows({ varied, points }: TradeOff): string[][] {
  const { zones } = points[0].project;
  const sizes = zones?.names.map((name) => `Units in ${name}`) ?? ['Units'];
  const header = [
    varied.label,
    'Objective',
    'Cost',
    'Boundary',
    ...furtherTermsOf(points).map(headingOf),
    ...sizes,
    'Targets met',
    zones ? 'Proven net gap' : 'Proven gap',
  ];
  const rows = points.map(({ value, project, result }) => {
    if (!result) return [stepOf(varied, value), 'no plan', ...header.slice(2).fill('')];
    const { cost, connectivity, selectedUnits, zones: byZone } = result.evaluation;
    const { met, all } = countTargets(project, result.evaluation);
    return [
      stepOf(varied, value),
      ...[
        result.objective,
        cost,
        connectivity,
        ...result.terms.map(({ amount }) => amount),
        ...(byZone?.unitCounts ?? [selectedUnits]),
      ].map(figure),
      `${met} of ${all}`,
      gapOf(result),
    ];
  });
  return [header, ...rows];
}

function gapOf(result: NonNullable<Point['result']>): string {
  const { status, netGap: gap = result.gap } = result;
  return status === 'optimal' ? 'optimal' : Number.isFinite(gap) ? percent(gap) : 'none';
}

export function describeTradeOff({ varied, points, recommended }: TradeOff): string[] {
  const remarks = new Map<string, string[]>();
  for (const { value, failure, result } of points)
    for (const remark of failure ? [failure] : (result?.notices ?? []))
      remarks.set(remark, [...(remarks.get(remark) ?? []), stepOf(varied, value)]);
  const { zones, links } = points[0].project;
  const outer = zones ? sumOf(links.outerEdges) : 0;
  return [
    ...(outer === 0
      ? []
      : [
          `Each boundary includes ${figure(outer)} of outer edges, which every plan pays for. The gaps are net of that.`,
        ]),
    ...[...remarks].flatMap(([remark, steps]) => `${varied.label} ${steps.join(', ')}: ${remark}`.split('\n')),
    ...(recommended === undefined
      ? []
      : [
          `Cohon's method recommends BLM ${recommended}, where the curve is furthest from the line between its two extremes.`,
        ]),
  ];
}

function placeOf(
  varied: Sweepable,
  { value, project }: Point,
  result: NonNullable<Point['result']>,
): Record<'x' | 'y', number> {
  const term = varied.termAmong?.(result.terms);
  return term
    ? { x: term.amount, y: result.objective - term.value }
    : { x: varied.axis?.at(value, result.evaluation) ?? value, y: ownObjective(project, result) };
}

/** `_sweep.html`. */
export function tradeOffPage(tradeOff: TradeOff): string {
  const { name, varied, points, recommended, soft } = tradeOff;
  const isCost = !objectiveFor(points[0].project).withinBudget && !soft && furtherTermsOf(points).length === 0;
  const term = points.flatMap(({ result }) => (result && varied.termAmong?.(result.terms)) ?? []).at(0);
  const axes = term
    ? { x: headingOf(term), y: `Objective without ${term.name}` }
    : { x: varied.axis?.label ?? varied.label, y: isCost ? 'Cost' : 'Objective without boundary' };
  const chart: TradeOffChart = {
    kind: 'trade-off',
    labels: { ...axes, step: varied.label },
    rows: points.flatMap(({ value, project, result }) =>
      result
        ? {
            ...placeOf(varied, { value, project }, result),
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
