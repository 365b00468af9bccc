import { figure, share } from '../../base/figures.js';
import { headingOf } from '../../criteria/asked.js';
import { headlineOf } from '../headline.js';
import { html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';
import { missedTargetsTable } from './zone-targets.js';

export function resultSection(sheet: Sheet): Html {
  const { project, outcome, targets } = sheet.overview;
  const { sentences, figures } = headlineOf(project, outcome, targets);
  return html`<p class="lead">${sentences.join(' ')}</p>
    <dl>
      ${figures.map(
        ([name, value]) =>
          html`<div>
            <dt>${name}</dt>
            <dd>${value}</dd>
          </div>`,
      )}
    </dl>
    ${termsTable(sheet)}${zonesTable(sheet)}${missedTargetsTable(sheet)}`;
}

function termsTable({ overview: { outcome } }: Sheet): Html | undefined {
  const rows = outcome.terms.map((term) => [headingOf(term), ...[term.amount, term.weight, term.value].map(figure)]);
  return rows.length > 0 ? table(['Further term', 'Amount', 'Weight', 'Adds to the objective'], rows) : undefined;
}

function zonesTable({ overview: { project, outcome }, zoneKey }: Sheet): Html | undefined {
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
    figure(own),
  ];
  const rows = zoneKey.map(({ label, colour }, zone) => [
    html`<span class="swatch" style="background: ${colour}"></span>${label}`,
    ...cells(measures.unitCounts[zone], locked[zone], measures.costs[zone]),
  ]);
  return table(
    ['Zone', 'Units', 'Share of units', ...(lockedTotal > 0 ? ['Locked there'] : []), 'Cost'],
    [...rows, ['All zones', ...cells(project.units.count, lockedTotal, cost)]],
  );
}

export function noticesSection({ overview: { project } }: Sheet): Html | undefined {
  const notices = [...new Set([...project.scenario.notices, ...project.notices])];
  if (notices.length === 0) return undefined;
  return html`<section class="notices">
    <h2>Check the inputs</h2>
    <ul>
      ${notices.map((notice) => html`<li>${notice}</li>`)}
    </ul>
  </section>`;
}
