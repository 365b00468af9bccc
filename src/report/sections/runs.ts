import { clusterRuns, type Cluster } from '../../analysis/clusters.js';
import { clusterZonedRuns } from '../../analysis/zone-clusters.js';
import { quantity, share } from '../../base/figures.js';
import { senseOf } from '../../criteria/objectives/choice.js';
import { assess, unreachableTargetsOf, type Assessment } from '../../planning/assess.js';
import { hasZones, type Plan } from '../../project/project.js';
import type { RunChart } from '../data.js';
import { distinctAmongCopies, provenGap } from '../words/headline.js';
import { html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';
import { headed, numeral } from '../words/numerals.js';

export function runsSection(sheet: Sheet): Html | undefined {
  const { plans, zoneKey } = sheet;
  const { project, outcome, rival, targets, captions } = sheet.overview;
  if (outcome.fractions || plans.length < 2) return undefined;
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
      (assessment, run) => rowOf(assessment, run, "The other plan's runs"),
    ),
  ];
  const bound =
    outcome.proof?.targets === targets && (!zoneKey || provenGap(outcome) !== undefined) ? outcome.proof.bound : null;
  const note = [
    `Each mark is one run's plan. The objective is the one number by which plans are judged, and ${senseOf(project) > 0 ? 'lower' : 'higher'} is better.`,
    ...(bound === null ? [] : ['No plan under the same conditions can pass the dashed line.']),
  ];
  return html`<section>
    <h2>Alternatives</h2>
    ${alternatives(sheet, clusters, own)}
    <div class="charts">
      ${sheet.figure({ kind: 'runs', rows, bound, costUnit: captions.costUnit }, 'Spread of the runs', note.join(' '))}
    </div>
  </section>`;
}

function alternatives(sheet: Sheet, clusters: readonly Cluster[], runs: readonly Assessment[]): Html {
  const { units, plans, zoneKey } = sheet;
  const cells = clusters.map(({ runs: members, typical, radius }, at) => {
    const { objective, evaluation } = runs[typical];
    const selected = zoneKey ? [] : [evaluation.selectedUnits];
    return [
      `Cluster ${at + 1}`,
      ...[members.length, typical + 1, ...selected, evaluation.cost, objective].map(numeral),
      share(1 - radius),
    ];
  });
  const maps = clusters.map(
    ({ runs: members, typical }, at) =>
      units &&
      sheet.figure(
        sheet.mapOf(plans[typical]),
        `Cluster ${at + 1}`,
        members.length > 1
          ? `Run ${typical + 1} is typical of its ${quantity(members.length, 'run')}.`
          : `Run ${typical + 1} stands alone.`,
      ),
  );
  const alike = zoneKey ? 'give many units the same zone' : 'choose many of the same units';
  const cost = headed('Cost', sheet.overview.captions.costUnit);
  return html`<p>
      Each run gave a plan. Those that ${alike} form a cluster, whose typical plan is the one most like the others.
    </p>
    ${table(['', 'Runs', 'Typical run', ...(zoneKey ? [] : ['Units']), cost, 'Objective', 'Overlap within it'], cells)}
    <div class="grid small">${maps}</div>`;
}
