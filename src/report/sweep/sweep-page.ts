import { ownObjective, type Point } from '../../analysis/sweep.js';
import { objectiveFor } from '../../criteria/objectives/choice.js';
import { headingOf } from '../../criteria/asked.js';
import type { TradeOffChart } from '../data.js';
import { Gallery } from '../gallery.js';
import { analystNotes, html, table, type Html } from '../html.js';
import { fractionMap, planMap, unitsAt, zoneMap, type Places } from '../maps.js';
import { page } from '../page.js';
import type { Captions } from '../words/captions.js';
import { headed, numeral } from '../words/numerals.js';
import { termHeading, termName } from '../words/plain.js';
import { zoneKeyOf } from '../zone-key.js';
import { inBlocks, tradeOffRows } from './table.js';
import { furtherTermsOf, gapOf, remarksOn, stepOf, type Result, type TradeOff } from './trade-off.js';
import { describeOuterEdges, describeRecommendation, describeStep, nounOf, openingOf, stepName } from './words.js';

/** In letters: the widest table that a printed page holds. */
const TABLE_WIDTH = 90;

/** `_sweep.html`. */
export function sweepPage(tradeOff: TradeOff, places: Places | undefined, captions: Captions): string {
  const gallery = new Gallery();
  const noun = nounOf(tradeOff);
  const tables = inBlocks(tradeOffRows(tradeOff, captions, numeral), TABLE_WIDTH);
  const body = html`<p class="lead">${openingOf(tradeOff, captions).join(' ')}</p>
    ${curveSection(tradeOff, captions, gallery)} ${places && mapsSection(tradeOff, captions, gallery)}
    <section class="whole">
      <h2>The plans in figures</h2>
      <p>
        The objective is the one number by which plans are judged, and it can be compared only at the same ${noun}. The
        proven gap is the most by which any other plan could improve on it.
        ${describeOuterEdges(tradeOff, captions).join(' ')}
      </p>
      ${tables.map(([header, ...rows]) => table(header, rows))}
    </section>
    ${analystNotes('Notes from the solver', remarksOn(tradeOff))}`;
  const units = places && unitsAt(tradeOff.points[0].project, undefined, places, captions);
  return page('sweep', captions.title ?? `Choosing the ${noun}`, tradeOff.name, body, {
    figures: gallery.figures,
    units,
  });
}

function curveSection(tradeOff: TradeOff, captions: Captions, gallery: Gallery): Html | undefined {
  const chart = chartOf(tradeOff, captions);
  if (chart.rows.length === 0) return undefined;
  const note = [
    `Each dot is one plan, labelled with its ${nounOf(tradeOff)}.`,
    ...(tradeOff.varied.name === 'blm' ? ['Plans further to the left are more compact.'] : []),
    ...describeRecommendation(tradeOff),
  ];
  const title = `${chart.labels.y} against ${chart.labels.x.replace(/^./, (letter) => letter.toLowerCase())}`;
  return html`<section class="charts">
    <h2>The trade-off</h2>
    ${gallery.figure(chart, title, note.join(' '))}
  </section>`;
}

function chartOf(tradeOff: TradeOff, captions: Captions): TradeOffChart {
  const { varied, points, recommended, extremes } = tradeOff;
  const step = termName(varied.label);
  return {
    kind: 'trade-off',
    labels: { ...axesOf(tradeOff, captions), step, short: varied.termAmong ? 'Weight' : step },
    rows: points.flatMap(({ result, ...point }) =>
      result
        ? {
            ...placeOf(tradeOff, point, result),
            step: stepOf(varied, point.value, numeral),
            gap: gapOf(result),
            recommended: point.value === recommended,
          }
        : [],
    ),
    extremes: extremes?.map(({ boundary, objective }) => ({ x: boundary, y: objective })),
  };
}

function axesOf({ varied, points, soft }: TradeOff, { costUnit, lengthUnit }: Captions): Record<'x' | 'y', string> {
  const term = points.flatMap(({ result }) => (result && varied.termAmong?.(result.terms)) ?? []).at(0);
  if (term) return { x: termHeading(term), y: `Objective without ${termName(term.name)}` };
  const { withinBudget, words } = objectiveFor(points[0].project);
  const unit = { blm: lengthUnit, budget: costUnit }[varied.name];
  const x = headed(varied.axis?.label ?? varied.label, unit);
  if (furtherTermsOf(points).length > 0) return { x, y: 'Objective without boundary' };
  if (withinBudget) return { x, y: headingOf({ name: words }) };
  return { x, y: soft ? 'Cost plus the penalty for missed targets' : headed('Cost', costUnit) };
}

function placeOf({ varied }: TradeOff, { value, project }: Point, result: Result): Record<'x' | 'y', number> {
  const term = varied.termAmong?.(result.terms);
  return term
    ? { x: term.amount, y: result.objective - term.value }
    : { x: varied.axis?.at(value, result.evaluation) ?? value, y: ownObjective(project, result) };
}

function mapsSection(tradeOff: TradeOff, captions: Captions, gallery: Gallery): Html | undefined {
  const solved = tradeOff.points.flatMap(({ result, ...point }) => (result ? { ...point, result } : []));
  if (solved.length === 0) return undefined;
  const { units, zones } = solved[0].project;
  const key = zones && zoneKeyOf(zones, solved[0].result.plan);
  const maps = solved.map(({ value, project, result }) => {
    const { plan, fractions } = result;
    return gallery.figure(
      fractions ? fractionMap(fractions) : key ? zoneMap(key, plan) : planMap(units, plan),
      `${stepName(tradeOff, value, captions)}${value === tradeOff.recommended ? ', recommended' : ''}`,
      describeStep(project, result, captions),
    );
  });
  return html`<section>
    <h2>The plan for each ${nounOf(tradeOff)}</h2>
    <div class="grid small">${maps}</div>
  </section>`;
}
