import { clusterRuns, type Cluster } from '../analysis/clusters.js';
import type { Comparison } from '../analysis/compare.js';
import { comparisonRows, describeLikeness, verdictOf } from '../analysis/comparison-words.js';
import { coverageOf } from '../analysis/coverage.js';
import { METHODS, type Method } from '../analysis/methods.js';
import type { Outcome } from '../analysis/outcome.js';
import { figure, quantity, share } from '../base/figures.js';
import type { MarxanProject } from '../formats/marxan/scenario.js';
import { assess, type Assessment } from '../planning/assess.js';
import { evaluatePlan } from '../project/evaluate.js';
import { lockedInUnits, selectedIn, selectionCounts } from '../project/lookups.js';
import { LOCKED_IN, type Plan } from '../project/project.js';
import type { Figure, MappedUnits, RunChart } from './data.js';
import { describeStop, distinctAmongCopies, headlineOf } from './headline.js';
import { html, table, type Html } from './html.js';
import { differenceMap, frequencyMap, importanceMap, mappedUnits, planMap } from './maps.js';
import { page } from './page.js';
import type { TargetKind } from '../criteria/criterion.js';
import { requirementsOf } from '../criteria/asked.js';

const MOST_CHARTED_FEATURES = 40;
const MOST_LISTED_UNITS = 10;

export interface Overview {
  readonly project: MarxanProject;
  readonly targets: TargetKind;
  readonly outcome: Outcome;
  /** In the comparison, the other folder is A. */
  readonly rival: { readonly outcome: Outcome; readonly comparison: Comparison } | undefined;
  readonly importance: { readonly method: Method; readonly scores: Float64Array };
  /** In place of the project's own locations. */
  readonly shapes?: MappedUnits;
}

/** `_overview.html`. */
export function overviewPage(overview: Overview): string {
  return new OverviewPage(overview).render();
}

class OverviewPage {
  private readonly figures: Record<string, Figure> = {};
  private readonly units: MappedUnits | undefined;
  /** The runs without the copies that fill up NUMREPS, which come last. */
  private readonly plans: readonly Plan[];
  /** Why there is no selection frequency, where copies would pass for one. */
  private readonly copies: string | undefined;
  private readonly frequency: Float64Array | undefined;

  constructor(private readonly overview: Overview) {
    this.units = overview.shapes ?? mappedUnits(overview.project.units);
    const { outcome } = overview;
    const distinct = distinctAmongCopies(outcome);
    this.plans = outcome.runs.slice(0, distinct);
    const [stop] = describeStop(outcome);
    if (distinct === undefined) this.frequency = outcome.frequency;
    else if (!stop && this.plans.length > 1)
      this.frequency = Float64Array.from(selectionCounts(this.plans), (count) => count / this.plans.length);
    else
      this.copies = `${stop ?? `The search found only ${quantity(distinct, 'distinct plan')}.`} The other runs are copies, so there is no selection frequency.`;
  }

  render(): string {
    const body = html`${this.result()} ${this.notices()} ${this.maps()} ${this.comparison()} ${this.targets()}
    ${this.runs()} ${this.keyUnits()}`;
    return page(`Conservation plan: ${this.overview.outcome.folder.name}`, body, {
      units: this.units,
      figures: this.figures,
    });
  }

  private figure(content: Figure, title?: string, note?: string): Html {
    const id = `figure-${Object.keys(this.figures).length}`;
    this.figures[id] = content;
    return html`<figure>
      ${
        title &&
        html`<figcaption>
          <h3>${title}</h3>
          <p>${note}</p>
        </figcaption>`
      }
      <div id="${id}"></div>
    </figure>`;
  }

  private result(): Html {
    const { project, outcome, targets } = this.overview;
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
      </dl>`;
  }

  private notices(): Html | undefined {
    const { project } = this.overview;
    const notices = [...new Set([...project.scenario.notices, ...project.notices])];
    if (notices.length === 0) return undefined;
    return html`<section class="notices">
      <h2>Check the inputs</h2>
      <ul>
        ${notices.map((notice) => html`<li>${notice}</li>`)}
      </ul>
    </section>`;
  }

  private frequencyFigure(): Html | undefined {
    const { frequency, copies, plans } = this;
    const { outcome } = this.overview;
    if (copies)
      return html`<figure>
        <figcaption>
          <h3>Selection frequency</h3>
          <p>${copies}</p>
        </figcaption>
      </figure>`;
    const among =
      frequency === outcome.frequency
        ? quantity(outcome.runCount, 'run')
        : `the ${figure(plans.length)} distinct plans that were found`;
    return (
      frequency &&
      this.figure(
        frequencyMap(frequency),
        'Selection frequency',
        `How often each unit is chosen in ${among}. One that is rarely chosen has substitutes.`,
      )
    );
  }

  private maps(): Html {
    const { project, outcome, rival, importance } = this.overview;
    if (!this.units)
      return html`<p class="aside">
        There are no maps, because the units have no xloc and yloc. Name their geometry with --map.
      </p>`;
    const { title, meaning } = METHODS[importance.method];
    return html`<section>
      <h2>Maps</h2>
      <div class="grid">
        ${this.figure(planMap(project.units, outcome.plan), 'Best plan', 'Locked-in units are already protected. Locked-out ones cannot be chosen.')}
        ${this.frequencyFigure()}
        ${this.figure(importanceMap(title, importance.scores, outcome.plan), 'Importance', meaning)}
        ${rival && this.figure(differenceMap(outcome.plan, rival.outcome.plan), 'Difference', `Against the best plan in ${rival.outcome.folder.shown}.`)}
      </div>
    </section>`;
  }

  private comparison(): Html | undefined {
    const { rival } = this.overview;
    if (!rival) return undefined;
    const { comparison } = rival;
    return html`<section>
      <h2>Compared with ${rival.outcome.folder.shown}</h2>
      <p>
        ${verdictOf(comparison, { a: 'The other plan', b: 'This plan' })
          .join(' ')
          .replace(/(?<=[a-z,] )Th(?=is plan|e other plan)/g, 'th')}
      </p>
      ${table(['', 'The other plan', 'This plan'], comparisonRows(comparison))}
      <p>${describeLikeness(comparison, { a: 'the other', b: 'this plan' }).join(' ')}</p>
    </section>`;
  }

  private targets(): Html {
    const { project, outcome } = this.overview;
    const locked = coverageOf(project, evaluatePlan(project, lockedInUnits(project)));
    const all = coverageOf(project, outcome.evaluation).map((row, feature) => ({
      ...row,
      name: row.feature ? `${row.feature} (${row.id})` : `Feature ${row.id}`,
      locked: locked[feature],
    }));
    const margin = (row: (typeof all)[number]): number =>
      row.absolute_target > 0 ? row.absolute_held / row.absolute_target : Number.MAX_VALUE;
    const rows = all
      .toSorted((a, b) => margin(a) - margin(b))
      .slice(0, MOST_CHARTED_FEATURES)
      .map((row) => ({
        name: row.name,
        target: row.relative_target,
        held: row.relative_held,
        locked: Math.min(row.locked.relative_held, row.relative_held),
        met: row.met,
      }));
    const cells = all.map((row) => [
      row.name,
      ...[
        row.total_amount,
        row.absolute_target,
        row.absolute_held,
        row.locked.absolute_held,
        row.absolute_shortfall,
      ].map(figure),
    ]);
    return html`<section>
      <h2>Targets</h2>
      <p>
        ${all.length > rows.length ? `These are the ${rows.length} of ${figure(all.length)} features that have least to spare.` : 'The features that have least to spare come first.'}
      </p>
      ${this.figure({ kind: 'targets', rows })}
      <details>
        <summary>Every feature in figures</summary>
        ${table(['Feature', 'Total', 'Target', 'Held', 'Already protected', 'Shortfall'], cells)}
      </details>
    </section>`;
  }

  private runs(): Html {
    const { project, outcome, rival, targets } = this.overview;
    if (distinctAmongCopies(outcome) === 1)
      return html`<p class="aside">Every run holds the same plan, so there are no alternatives to show.</p>`;
    if (this.plans.length < 2) {
      return html`<p class="aside">
        ${outcome.runCount > 1 ? 'The runs were not saved. Set SAVERUN 3 to see how they differ.' : 'There is only one run. Ask for more with --runs to see alternatives.'}
      </p>`;
    }
    const { unreachable } = requirementsOf(project);
    const assessAll = (runs: readonly Plan[]): Assessment[] =>
      runs.map((plan) => assess(project, plan, targets, unreachable));
    const own = assessAll(this.plans);
    const clusters = clusterRuns(project.units, this.plans);
    const rowOf = (
      { objective, evaluation, missed }: Assessment,
      run: number,
      group: string,
    ): RunChart['rows'][number] => ({ run: run + 1, objective, cost: evaluation.cost, missed: missed.length, group });
    const rows = [
      ...clusters.flatMap(({ runs }, at) => runs.map((run) => rowOf(own[run], run, `Cluster ${at + 1}`))),
      ...(rival ? assessAll(rival.outcome.runs.slice(0, distinctAmongCopies(rival.outcome))) : []).map(
        (assessment, run) => rowOf(assessment, run, 'The other folder'),
      ),
    ];
    const bound = outcome.proof?.targets === targets ? outcome.proof.bound : null;
    return html`<section>
        <h2>Spread of the runs</h2>
        <p>Each dot is one run's plan. A hollow one misses a target that could be met.</p>
        ${this.figure({ kind: 'runs', rows, bound })}
      </section>
      ${this.clusters(clusters, own)}`;
  }

  private clusters(clusters: readonly Cluster[], runs: readonly Assessment[]): Html {
    const { project, outcome } = this.overview;
    const cells = clusters.map(({ runs: members, typical, radius }, at) => {
      const { objective, evaluation } = runs[typical];
      return [
        `Cluster ${at + 1}`,
        ...[members.length, typical + 1, evaluation.selectedUnits, evaluation.cost, objective].map(figure),
        share(1 - radius),
      ];
    });
    const maps = clusters.map(
      ({ runs: members, typical }, at) =>
        this.units &&
        this.figure(
          planMap(project.units, outcome.runs[typical]),
          `Cluster ${at + 1}`,
          `Run ${typical + 1} is typical of its ${quantity(members.length, 'run')}.`,
        ),
    );
    return html`<section>
      <h2>Alternatives</h2>
      <p>Runs that choose many of the same units form a cluster. Its typical plan is the one most like the others.</p>
      ${table(['', 'Runs', 'Typical run', 'Units', 'Cost', 'Objective', 'Overlap within it'], cells)}
      <div class="grid small">${maps}</div>
    </section>`;
  }

  private keyUnits(): Html {
    const { project, outcome } = this.overview;
    const { method, scores } = this.overview.importance;
    const { ids, costs, statuses } = project.units;
    const chosen = selectedIn(outcome.plan)
      .filter((unit) => statuses[unit] !== LOCKED_IN)
      .sort((a, b) => scores[b] - scores[a] || 0);
    const cells = chosen
      .slice(0, MOST_LISTED_UNITS)
      .map((unit) => [
        String(ids[unit]),
        figure(scores[unit]),
        ...(this.frequency ? [share(this.frequency[unit])] : []),
        figure(costs[unit]),
      ]);
    return html`<section>
      <h2>The most important new units</h2>
      ${table(['Unit', METHODS[method].title, ...(this.frequency ? ['Share of runs'] : []), 'Cost'], cells)}
    </section>`;
  }
}
