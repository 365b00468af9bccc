import { worstOf, type Findings, type Kept } from '../../analysis/stress/findings.js';
import type { Failure, Score } from '../../analysis/stress/scores.js';
import { share } from '../../base/figures.js';
import type { Figure } from '../data.js';
import { Gallery } from '../gallery.js';
import { analystNotes, html, table, type Html } from '../html.js';
import { frequencyMap, planMap, unitsAt, type Places } from '../maps.js';
import { page } from '../page.js';
import { featureLabel } from '../target-charts.js';
import type { Captions } from '../words/captions.js';
import { withUnit } from '../words/numerals.js';
import { measuresOf, missedByKept, type Measure } from './measures.js';
import {
  describeFailures,
  describeKept,
  describeOriginal,
  describeOutcomes,
  describeUnits,
  keptRows,
  openingOf,
  outcomeRows,
} from './words.js';

const MOST_BARS = 25;

/** Puts a figure on the page. */
type Draw = (content: Figure, title: string, note: string) => Html;

/** `_stress.html`. */
export function stressPage(name: string, findings: Findings, places: Places | undefined, captions: Captions): string {
  const { project, original, outcomes, failures, kept } = findings;
  const gallery = new Gallery();
  const draw: Draw = (content, title, note) => gallery.figure(content, title, note);
  const showCost = (cost: number): string => withUnit(cost, captions.costUnit);
  const causes = findings.trials.flatMap(({ number, failure }) => (failure ? `Trial ${number}: ${failure}` : []));
  const body = html`<p class="lead">${openingOf(findings).join(' ')}</p>
    <p>${describeOriginal(findings, showCost).join(' ')}</p>
    <section>
      <h2>Plans made from wrong data</h2>
      ${spreadSection(findings, draw)}
    </section>
    <section>
      <h2>The features that fail</h2>
      ${failureFigure(findings, draw, { failures, missedAnyway: original.missed, trials: outcomes.length })}
    </section>
    <section>
      <h2>The units that are chosen regardless</h2>
      <p>${describeUnits(findings).join(' ')}</p>
      ${places ? maps(findings, draw) : html`<p class="aside">There is no map, because the locations of the planning units were not given.</p>`}
    </section>
    ${kept && keptSection(findings, kept, draw, showCost)} ${analystNotes('Trials without a plan', causes)}`;
  return page('stress', captions.title ?? 'Errors in the data', name, body, {
    figures: gallery.figures,
    units: places && unitsAt(project, original.plan, places, captions),
  });
}

function spreadSection(findings: Findings, draw: Draw): Html {
  const { cost, loss, missed, shortfall } = measuresOf(findings);
  const chart = (measure: Measure, note: string): Html =>
    draw(
      { kind: 'histogram', ...measure },
      measure.label,
      measure.doubt ? `${note} The gaps of the solves could explain what lies in the yellow band.` : note,
    );
  const against = findings.reference.isPlanted ? 'the planted optimum' : "the original's plan";
  const [header, ...rows] = outcomeRows(findings);
  return html`<p>${describeOutcomes(findings, false).join(' ')}</p>
    ${table(header, rows)}
    <p class="aside">Nine plans in ten stay at or below the figure under "9 in 10".</p>
    <div class="grid">
      ${chart(cost, `Each plan's true cost, against ${against}.`)}
      ${chart(missed, 'The features that a plan truly leaves short.')}
      ${loss && [chart(loss, `All that is solved for, against ${against}.`), chart(shortfall, 'The share that is missing of the target that a plan misses by most.')]}
    </div>`;
}

interface Failing {
  readonly failures: readonly Failure[];
  readonly missedAnyway: Score['missed'];
  readonly trials: number;
}

function failureFigure({ project }: Findings, draw: Draw, { failures, missedAnyway, trials }: Failing): Html {
  const worst = worstOf(failures, missedAnyway);
  const rows = worst.slice(0, MOST_BARS).map(({ feature, times, shortfall }) => ({
    name: featureLabel(project.features, feature),
    share: times / trials,
    detail: `${times} of ${trials}, short by ${share(shortfall)}`,
  }));
  const first = worst.length > rows.length ? `These are the first ${MOST_BARS}. ` : '';
  const note = `${first}Beside each bar is the mean share of the target that is missing when the feature fails.`;
  return html`<p>${describeFailures(failures, missedAnyway)}</p>
    <div class="charts">${rows.length > 0 && draw({ kind: 'failures', rows }, 'Missed most often', note)}</div>`;
}

function maps({ project, original, timesChosen, outcomes }: Findings, draw: Draw): Html {
  const frequency = frequencyMap(Float64Array.from(timesChosen, (times) => times / outcomes.length));
  return html`<div class="grid">
    ${draw({ ...frequency, label: 'Share of trials' }, 'How often each unit is chosen', 'The darkest units are chosen whatever the errors.')}
    ${draw(planMap(project.units, original.plan), "The original's plan", 'Solved without any error.')}
  </div>`;
}

function keptSection(findings: Findings, kept: Kept, draw: Draw, showCost: (cost: number) => string): Html {
  const { given, solved } = kept;
  const [header, ...rows] = keptRows(kept);
  const [first, second] = [given, solved].map((plan) => missedByKept(plan, 'Targets missed'));
  return html`<section>
    <h2>The given plan, if the copies were true</h2>
    <p>${describeKept(findings, kept, showCost).join(' ')}</p>
    ${table(header, rows)}
    <div class="grid">
      ${draw({ kind: 'histogram', ...first, reach: second.values }, 'The given plan', 'The targets that it misses on each copy.')}
      ${draw({ kind: 'histogram', ...second, reach: first.values }, "The original's plan", 'The targets that it misses on each copy, for comparison.')}
    </div>
    ${failureFigure(findings, draw, { failures: given.failures, missedAnyway: given.onOriginal.missed, trials: given.onCopies.length })}
  </section>`;
}
