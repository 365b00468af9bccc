import { METHODS } from '../../analysis/methods.js';
import { sharesInZone } from '../../project/zones/frequency.js';
import { frequencyOf } from '../frequency.js';
import { html, type Html } from '../html.js';
import { differenceMap, fractionMap, frequencyMap, importanceMap, rezonedMap, zoneFrequencyMap } from '../maps.js';
import type { Sheet } from '../sheet.js';
import type { ZoneKey } from '../zone-key.js';

export function mapsSection(sheet: Sheet): Html {
  const { units, zoneKey } = sheet;
  if (!units)
    return html`<p class="aside">There are no maps, because the locations of the planning units were not given.</p>`;
  const copies = zoneKey ? undefined : frequencyOf(sheet).copies;
  return html`<section>
      <h2>Maps</h2>
      <div class="grid main">${zoneKey ? zoningMaps(sheet, zoneKey) : selectionMaps(sheet)}</div>
      ${copies && html`<p class="aside">${copies}</p>`}
    </section>
    ${zoneKey && zoneFrequencies(sheet, zoneKey)}`;
}

function selectionMaps(sheet: Sheet): Html {
  const { project, outcome, rival, importance } = sheet.overview;
  const scored = importance && { ...importance, ...METHODS[importance.method] };
  return html`${sheet.figure(sheet.mapOf(outcome.plan), 'The plan', 'The planning units that the plan selects.')}
  ${outcome.fractions ? sheet.figure(fractionMap(outcome.fractions), 'Fractions', 'How much of each unit is selected. The other maps count a unit with any fraction as selected.') : frequencyFigure(sheet)}
  ${scored && sheet.figure(importanceMap(scored.title, scored.scores, outcome.plan), 'Importance', scored.meaning)}
  ${rival && sheet.figure(differenceMap(project.units, outcome.plan, rival.outcome.plan), 'Difference', 'Where this plan and the other plan agree and differ.')}`;
}

function frequencyFigure(sheet: Sheet): Html | undefined {
  const { shares, among, copies } = frequencyOf(sheet);
  // One run's frequencies would only repeat its plan.
  if (copies || sheet.overview.outcome.runCount < 2) return undefined;
  const note = `How often each unit is chosen in ${among}. One that is rarely chosen has substitutes.`;
  return shares && sheet.figure(frequencyMap(shares), 'Selection frequency', note);
}

function zoningMaps(sheet: Sheet, key: ZoneKey): Html[] {
  const { outcome, rival } = sheet.overview;
  const best = sheet.figure(sheet.mapOf(outcome.plan), 'The plan', 'Every unit lies in one zone.');
  if (!rival) return [best];
  const { plan } = rival.outcome;
  return [
    best,
    sheet.figure(sheet.mapOf(plan), 'The other plan', 'The plan with which this one is compared.'),
    sheet.figure(rezonedMap(key, outcome.plan, plan), 'Difference', 'Where the two differ, the zone in this plan.'),
  ];
}

function zoneFrequencies(sheet: Sheet, key: ZoneKey): Html | undefined {
  const { shares, among, copies } = frequencyOf(sheet);
  // One run's frequencies would only repeat its plan.
  if (sheet.overview.outcome.runCount < 2) return undefined;
  if (!shares)
    return html`<p class="aside">${copies ?? 'There is no selection frequency, because the runs were not saved.'}</p>`;
  const maps = key.flatMap((own, zone) =>
    own.group
      ? []
      : sheet.figure(zoneFrequencyMap(sharesInZone(key.length, shares, zone), own), `How often in "${own.label}"`),
  );
  return html`<section>
    <h2>Selection frequency</h2>
    <p>
      How often each unit lies in each zone in ${among}. Where a unit is pale, another zone often takes it.
      ${maps.length < key.length && `These are the ${maps.length} zones with most units.`}
    </p>
    <div class="grid small">${maps}</div>
  </section>`;
}
