import { countTargets } from '../../analysis/coverage.js';
import { figure, percent, share } from '../../base/figures.js';
import { OPTIMAL_GAP } from '../../solver/gap.js';
import { html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';
import { provenGap } from '../words/headline.js';
import { headed, numeral, withUnit } from '../words/numerals.js';
import { cautionsOf, openingOf } from '../words/opening.js';
import { termHeading } from '../words/plain.js';
import { missedTargetsTable } from './zone-targets.js';

export function resultSection(sheet: Sheet): Html {
  const { project, outcome, targets, captions } = sheet.overview;
  const cautions = cautionsOf(outcome, captions);
  return html`<p class="lead">${openingOf(project, outcome, targets, captions).join(' ')}</p>
    ${cautions.length > 0 && html`<p class="caution"><b>Take care.</b> ${cautions.join(' ')}</p>`}
    <dl>
      ${mainFigures(sheet).map(
        ([name, value]) =>
          html`<div>
            <dt>${name}</dt>
            <dd>${value}</dd>
          </div>`,
      )}
    </dl>
    ${termsTable(sheet)}${zonesTable(sheet)}${missedTargetsTable(sheet)}`;
}

function mainFigures({ overview: { project, outcome, captions } }: Sheet): string[][] {
  const { cost, connectivity, linkLengths } = outcome.evaluation;
  const { met, all } = countTargets(project, outcome.evaluation);
  const gap = provenGap(outcome);
  const edge = project.links.directed || project.links.countInside ? 'Connectivity' : 'Boundary';
  return [
    ['Cost', withUnit(cost, captions.costUnit)],
    ...(connectivity !== 0 || linkLengths.total !== 0 ? [[edge, withUnit(connectivity, captions.lengthUnit)]] : []),
    ['Targets met', `${figure(met)} of ${figure(all)}`],
    ['Room for improvement', gap === undefined ? 'not known' : gap <= OPTIMAL_GAP ? 'none' : `at most ${percent(gap)}`],
  ];
}

function termsTable({ overview: { outcome } }: Sheet): Html | undefined {
  const rows = outcome.terms.map((term) => [termHeading(term), ...[term.amount, term.weight, term.value].map(numeral)]);
  return rows.length > 0 ? table(['Also counted', 'Amount', 'Weight', 'Adds to the objective'], rows) : undefined;
}

function zonesTable({ overview: { project, outcome, captions }, zoneKey }: Sheet): Html | undefined {
  const { zones: measures, cost } = outcome.evaluation;
  if (!zoneKey || !measures || !project.zones) return undefined;
  const locked = new Float64Array(zoneKey.length);
  project.zones.locks.forEach((zone, unit) => {
    if (zone === outcome.plan[unit]) locked[zone]++;
  });
  const lockedTotal = locked.reduce((sum, count) => sum + count);
  const cells = (units: number, held: number, own: number): string[] => [
    figure(units),
    share(units / project.units.count),
    ...(lockedTotal > 0 ? [figure(held)] : []),
    numeral(own),
  ];
  const rows = zoneKey.map(({ label, colour }, zone) => [
    html`<span class="swatch" style="background: ${colour}"></span>${label}`,
    ...cells(measures.unitCounts[zone], locked[zone], measures.costs[zone]),
  ]);
  return table(
    [
      'Zone',
      'Units',
      'Share of units',
      ...(lockedTotal > 0 ? ['Locked there'] : []),
      headed('Cost', captions.costUnit),
    ],
    [...rows, ['All zones', ...cells(project.units.count, lockedTotal, cost)]],
  );
}
