import { basename } from 'node:path';
import { shownPath } from '../../base/paths.js';
import { notingSpaces } from '../../base/spaced-names.js';
import type { Scenario } from '../../formats/marxan/scenario.js';
import { PHRASES, type Line } from '../../formats/marxan/outputs/log.js';
import { CERTIFICATE } from '../../formats/marxan/outputs/outputs.js';
import { bestTerms, type Results } from '../../formats/marxan/outputs/results.js';
import { evaluateFractions } from '../../planning/assess-fractions.js';
import { objectiveValue, targetsBind } from '../../planning/assess.js';
import { LOCKED_IN, LOCKED_OUT, type Project } from '../../project/project.js';
import { UNLOCKED } from '../../project/zones/zones.js';
import { sumOf } from '../../base/sparse.js';
import { gapBetween, OPTIMAL_GAP } from '../../solver/gap.js';
import type { Status } from '../../planning/settings-and-solution.js';
import { figure, percent, quantity } from '../../base/figures.js';
import { outputPath } from '../../formats/marxan/outputs/output-path.js';
import { constraintsOf, objectiveInWords, penaltiesOf, sumOfTerms } from '../../criteria/asked.js';
import { achievementOf, objectiveFor, senseOf } from '../../criteria/objectives/choice.js';
import { describeUnreachable, type UnreachableTarget } from '../../criteria/requirements.js';
import { targetsMet } from '../../project/evaluate.js';
import { indented } from '../common/table.js';
import { termTable } from '../common/terms.js';
import { listed } from '../../base/listed.js';

const MOST_LISTED = 20;
/** An objective below this share of its largest part has nearly cancelled. */
const CANCELLED = 0.25;
const LONGEST_ZONE_NAME = 40;

const WHY_IT_STOPPED: Readonly<Record<Exclude<Status, 'optimal'>, string>> = {
  'gap-reached': 'The search stopped at the gap it aimed for.',
  'effort-limit': 'The search used up its default effort.',
  'time-limit': 'The search stopped at the time limit.',
  interrupted: 'The search was interrupted.',
};

/** What a run achieved, in a planner's words. */
export function describeResults(results: Results): Line[] {
  return [
    ...describePlan(results),
    ...termTable(bestTerms(results), indented),
    ...describeTargets(results),
    ...describeProof(results),
    ...describeCancelling(results),
    ...describeRuns(results),
  ];
}

function describePlan(results: Results): string[] {
  const {
    project,
    solution,
    evaluations: [best],
  } = results;
  const { units, zones } = project;
  const { fractions, objective, targets } = solution;
  const within = constraintsOf(project).reduce((text, { summary = '' }) => text + summary, '');
  const named = `Objective: ${figure(objective)} (${objectiveInWords(project, targets)}).`;
  if (fractions) {
    const cost = sumOf(fractions.map((fraction, unit) => fraction * units.costs[unit]));
    const partly = fractions.filter((fraction) => fraction > 0 && fraction < 1).length;
    return [
      `Best plan: ${figure(best.selectedUnits)} of ${quantity(units.count, 'unit')}, ${figure(partly)} of them in part, at a cost of ${figure(cost)}${within}.`,
      named,
    ];
  }
  const size = zones
    ? `${quantity(units.count, 'unit')} in ${quantity(zones.count, 'zone')}`
    : `${figure(best.selectedUnits)} of ${quantity(units.count, 'unit')}`;
  const plan = `Best plan: ${size}, at a cost of ${figure(best.cost)}${within}`;
  const shown = penaltiesOf(project).filter((penalty) => penalty.shownAs?.(best));
  const amounts = shown.map((own) => `${figure(own.measure(solution.plans[0], best))} of ${own.shownAs?.(best)}`);
  const lines = [shown.length > 0 ? `${plan}, with ${listed(amounts)}.` : `${plan}.`, ...describeZones(results)];
  if (objectiveFor(project).withinBudget) return [...lines, ...achievementOf(project, best), named];
  const terms = ['cost', ...shown.flatMap((own) => (own.weight === 0 ? [] : `${own.weight} x ${own.shownAs?.(best)}`))];
  if (targets === 'soft') terms.push(`${figure(best.score - best.objective)} of penalty`);
  if (bestTerms(results).length > 0) terms.push('the terms below');
  if (terms.length > 1) lines.push(`Objective: ${figure(objective)} (${terms.join(' + ')}).`);
  if (solution.constant)
    lines.push(`Every plan pays ${figure(solution.constant)} of that for outer edges. The net gap leaves it out.`);
  return lines;
}

function describeZones({ project: { zones }, evaluations: [{ zones: byZone }] }: Results): string[] {
  if (!zones || !byZone) return [];
  const rows = zones.names.map((name, zone) => [
    name.slice(0, LONGEST_ZONE_NAME),
    figure(byZone.unitCounts[zone]),
    figure(byZone.costs[zone]),
  ]);
  return indented([['Zone', 'Units', 'Cost'], ...rows]);
}

function describeTargets({ project, solution, evaluations: [best] }: Results): Line[] {
  const { features } = project;
  const { targeted, met } = targetsMet(
    project,
    solution.fractions ? evaluateFractions(project, solution.fractions) : best,
  );
  if (targeted.length === 0) return ['Targets: none are set.'];
  const isMet = new Set(met);
  const switchedOff = targeted.filter(
    (feature) => !isMet.has(feature) && features.penaltyFactors[feature] === 0,
  ).length;
  const lines: Line[] = [`Targets: met for ${figure(met.length)} of ${quantity(targeted.length, 'feature')}.`];
  if (switchedOff > 0) lines.push(`Missed because spf is 0: ${quantity(switchedOff, 'feature')}.`);
  if (solution.conflict)
    lines.push(
      `Missed in favour of others: ${quantity(solution.conflict.missedTargets.length, 'target')}, named in the note above.`,
    );

  const unreachable = solution.unreachableTargets;
  if (solution.targets === 'soft' && targeted.length - met.length > switchedOff) {
    const cap = constraintsOf(project).find(({ softensTargets }) => softensTargets)?.softensTargets;
    lines.push(
      `Targets are soft, so one is missed where meeting it would cost more than its penalty${cap ? `, or than ${cap.key} allows` : ''}.`,
    );
  }
  if (unreachable.length === 0) return lines;
  lines.push(
    !targetsBind(project, solution.targets)
      ? `Out of reach even with every available unit: ${quantity(unreachable.length, 'target')}.`
      : PHRASES.unreachable(new Set(unreachable.map(({ featureId }) => featureId)).size),
  );
  return [...lines, ...listUnreachable(unreachable)];
}

function listUnreachable(unreachable: readonly UnreachableTarget[]): string[] {
  const lines = unreachable.slice(0, MOST_LISTED).map(describeUnreachable);
  if (unreachable.length > MOST_LISTED) {
    lines.push(`  and ${figure(unreachable.length - MOST_LISTED)} more, listed in the certificate.`);
  }
  return lines;
}

function describeProof({ project, solution }: Results): string[] {
  const { status, bound, gap, netGap = gap, conflict, unreachableTargets } = solution;
  const rival = objectiveFor(project).withinBudget
    ? 'plan within the budget'
    : solution.targets === 'soft'
      ? 'plan'
      : conflict
        ? 'plan that misses as little'
        : `plan that meets the ${unreachableTargets.length > 0 ? 'same ' : ''}targets`;
  const optimal = `Proof: this plan is optimal. No ${rival} is better.`;
  if (status === 'optimal') return [optimal];
  if (netGap <= OPTIMAL_GAP && conflict && gapBetween(conflict.shareMissed, conflict.leastShareMissed) > OPTIMAL_GAP)
    return [
      `Proof: no ${rival} is cheaper, but one may miss less.`,
      `${WHY_IT_STOPPED[status]} ${howToProveMore(solution)}`,
    ];
  if (netGap <= OPTIMAL_GAP) return [optimal, WHY_IT_STOPPED[status]];
  const net = solution.constant && Number.isFinite(netGap) ? `, with a net gap of ${percent(netGap)}` : '';
  const closeness = Number.isFinite(gap) ? `within ${percent(gap)} of optimal${net}. ` : '';
  const proof = Number.isFinite(bound)
    ? `Proof: ${closeness}No ${rival} has an objective ${senseOf(project) < 0 ? 'above' : 'below'} ${figure(bound)}.`
    : 'Proof: none yet.';
  return [proof, `${WHY_IT_STOPPED[status]} ${howToProveMore(solution)}`];
}

/** A gap is a share of the objective, and so says little about one that is near 0. */
function describeCancelling(results: Results): string[] {
  const { objective, bound, status } = results.solution;
  const terms = bestTerms(results);
  const rest = objective - sumOfTerms(terms);
  const sizes = [rest, ...terms.map(({ value }) => value)].map(Math.abs);
  if (status === 'optimal' || !Number.isFinite(bound) || Math.abs(objective) >= CANCELLED * Math.max(...sizes))
    return [];
  return [
    `The objective's terms nearly cancel, which makes the gap look wide. No plan is better by more than ${figure(Math.abs(objective - bound))}.`,
  ];
}

/** No gap is promised, since nobody can tell how far a longer run will get. */
function howToProveMore({ status, levelledOff }: Results['solution']): string {
  if (levelledOff && status !== 'gap-reached')
    return 'The gap had nearly stopped falling, so a longer run would probably prove little more.';
  if (status === 'time-limit') return 'To prove more, raise --time-limit.';
  if (status === 'interrupted') return 'To prove more, let it run for longer.';
  return 'A longer run would probably narrow the gap: try --gap 0 --time-limit 60.';
}

function describeRuns({ project, solution, evaluations }: Results): string[] {
  const { distinctPlans, status, constant = 0 } = solution;
  const runs = evaluations.length;
  if (runs === 1 || solution.fractions) return [];
  const values = evaluations
    .slice(0, distinctPlans)
    .map((run, at) => objectiveValue(project, solution.plans[at], run, solution.targets) - constant);
  const [best] = values;
  const excess = values.reduce((most, value) => Math.max(most, Math.abs(value - best)), 0);
  const spread =
    excess === 0 ? 'as good as' : `within ${best === 0 ? figure(excess) : percent(excess / Math.abs(best))} of`;
  const net = constant && excess ? ', net of outer edges' : '';
  const plans =
    distinctPlans === 1 ? '1 plan' : `${figure(distinctPlans)} different plans, all ${spread} the best${net}`;
  if (distinctPlans >= runs) return [`Runs: ${plans}.`];
  const repeats = quantity(runs - distinctPlans, 'run');
  if (status !== 'interrupted' && status !== 'time-limit')
    return [`Runs: ${plans}. No more were found, so ${repeats} had to repeat.`];
  return [
    `Runs: ${plans}. The ${status === 'interrupted' ? 'interruption' : 'time limit'} cut short the search for alternatives, so ${repeats} had to repeat.`,
    'The summed solution (_ssoln) counts those copies, so it is not a selection frequency.',
  ];
}

export function describeSize({ units, features, amounts, links, zones }: Project): string {
  const locked = (status: number): string => figure(units.statuses.filter((own) => own === status).length);
  const locks = zones
    ? `${figure(zones.locks.filter((zone) => zone !== UNLOCKED).length)} locked`
    : `${locked(LOCKED_IN)} locked in, ${locked(LOCKED_OUT)} locked out`;
  const counts = [
    `${quantity(units.count, 'unit')} (${locks})`,
    ...(zones ? [quantity(zones.count, 'zone')] : []),
    quantity(features.count, 'feature'),
    quantity(amounts.values.length, 'amount'),
    quantity(links.lengths.length, 'link'),
  ];
  return `${listed(counts)}.`;
}

export function describeFiles(scenario: Scenario, paths: readonly string[]): string[] {
  const { best } = scenario.save;
  notingSpaces(scenario.name);
  const plan = best ? `The best plan is ${basename(outputPath(scenario, 'best', best))}, and its proof` : 'The proof';
  const where = `Files: ${figure(paths.length)} in ${shownPath(scenario.outputDir, scenario.cwd)}.`;
  return [scenario.penaltiesOnly ? where : `${where} ${plan} is ${basename(outputPath(scenario, CERTIFICATE))}.`];
}
