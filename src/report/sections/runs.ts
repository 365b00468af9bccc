import { clusterRuns, type Cluster } from '../../analysis/clusters.js';
import { clusterZonedRuns } from '../../analysis/zone-clusters.js';
import { figure, quantity, share } from '../../base/figures.js';
import { assess, unreachableTargetsOf, type Assessment } from '../../planning/assess.js';
import { hasZones, type Plan } from '../../project/project.js';
import type { RunChart } from '../data.js';
import { distinctAmongCopies, provenGap } from '../headline.js';
import { html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';

export function runsSection(sheet: Sheet): Html {
  const { plans, zoneKey } = sheet;
  const { project, outcome, rival, targets } = sheet.overview;
  if (outcome.fractions) return html`<p class="aside">Proportional decisions have no alternative runs.</p>`;
  if (distinctAmongCopies(outcome) === 1)
    return html`<p class="aside">Every run holds the same plan, so there are no alternatives to show.</p>`;
  if (plans.length < 2) {
    return html`<p class="aside">
      ${outcome.runCount > 1 ? 'The runs were not saved. Set SAVERUN 3 to see how they differ.' : 'There is only one run. Ask for more with --runs to see alternatives.'}
    </p>`;
  }
  const unreachable = unreachableTargetsOf(project);
  const assessAll = (runs: readonly Plan[]): Assessment[] =>
    runs.map((plan) => assess(project, plan, targets, unreachable));
  const own = assessAll(plans);
  const clusters = hasZones(project) ? clusterZonedRuns(project, plans) : clusterRuns(project.units, plans);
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
  const bound =
    outcome.proof?.targets === targets && (!zoneKey || provenGap(outcome) !== undefined) ? outcome.proof.bound : null;
  const hollow = zoneKey && targets === 'soft' ? '' : 'A hollow one misses a target that could be met.';
  return html`<section>
      <h2>Spread of the runs</h2>
      <p>Each ${zoneKey ? 'mark' : 'dot'} is one run's plan. ${hollow}</p>
      ${sheet.figure({ kind: 'runs', rows, bound, marks: zoneKey ? 'shapes' : 'colours' })}
    </section>
    ${alternatives(sheet, clusters, own)}`;
}

function alternatives(sheet: Sheet, clusters: readonly Cluster[], runs: readonly Assessment[]): Html {
  const { units, plans, zoneKey } = sheet;
  const cells = clusters.map(({ runs: members, typical, radius }, at) => {
    const { objective, evaluation } = runs[typical];
    const selected = zoneKey ? [] : [evaluation.selectedUnits];
    return [
      `Cluster ${at + 1}`,
      ...[members.length, typical + 1, ...selected, evaluation.cost, objective].map(figure),
      share(1 - radius),
    ];
  });
  const maps = clusters.map(
    ({ runs: members, typical }, at) =>
      units &&
      sheet.figure(
        sheet.mapOf(plans[typical]),
        `Cluster ${at + 1}`,
        `Run ${typical + 1} is typical of its ${quantity(members.length, 'run')}.`,
      ),
  );
  const alike = zoneKey ? 'give many units the same zone' : 'choose many of the same units';
  return html`<section>
    <h2>Alternatives</h2>
    <p>Runs that ${alike} form a cluster. Its typical plan is the one most like the others.</p>
    ${table(['', 'Runs', 'Typical run', ...(zoneKey ? [] : ['Units']), 'Cost', 'Objective', 'Overlap within it'], cells)}
    <div class="grid small">${maps}</div>
  </section>`;
}
