import { basename } from 'node:path';
import { shownPath } from '../marxan/read/paths.js';
import type { Scenario } from '../marxan/scenario.js';
import { PHRASES, type Line } from '../marxan/write/log.js';
import { CERTIFICATE, outputPath } from '../marxan/write/outputs.js';
import type { Results } from '../marxan/write/results.js';
import type { Evaluation } from '../model/evaluate.js';
import type { Status, UnreachableTarget } from '../solve/types.js';
import { figure, percent, quantity } from './figures.js';

const MOST_LISTED = 20;

const WHY_IT_STOPPED: Readonly<Record<Exclude<Status, 'optimal'>, string>> = {
  'gap-reached': 'The search stopped at the gap it aimed for.',
  'effort-limit': 'The search used up its default effort.',
  'time-limit': 'The search stopped at the time limit.',
  interrupted: 'The search was interrupted.',
};

/** What a run achieved, in a planner's words. */
export function describeResults(results: Results): Line[] {
  return [...describePlan(results), ...describeTargets(results), ...describeProof(results), ...describeRuns(results)];
}

function describePlan({ project: { units, links, boundaryWeight }, solution, evaluations: [best] }: Results): string[] {
  const plan = `Best plan: ${figure(best.selectedUnits)} of ${quantity(units.count, 'unit')}, at a cost of ${figure(best.cost)}`;
  const edge = links.directed ? 'outgoing connectivity' : links.countInside ? 'inner connectivity' : 'boundary';
  const linked = best.linkLengths.total !== 0;
  const lines = [linked ? `${plan}, with ${figure(best.connectivity)} of ${edge}.` : `${plan}.`];
  const terms = ['cost'];
  if (linked && boundaryWeight !== 0) terms.push(`${boundaryWeight} x ${edge}`);
  if (solution.targets === 'soft') terms.push(`${figure(best.score - best.objective)} of penalty`);
  if (terms.length > 1) lines.push(`Objective: ${figure(objectiveUnder(solution, best))} (${terms.join(' + ')}).`);
  return lines;
}

function describeTargets({ project: { features, costLimit }, solution, evaluations: [best] }: Results): Line[] {
  const targeted = [...features.ids.keys()].filter(
    (feature) => features.targets[feature] > 0 || features.occurrenceTargets[feature] > 0,
  );
  if (targeted.length === 0) return ['Targets: none are set.'];
  const missed = targeted.filter((feature) => best.sharesMet[feature] < 1);
  const switchedOff = missed.filter((feature) => features.penaltyFactors[feature] === 0).length;
  const lines: Line[] = [
    `Targets: met for ${figure(targeted.length - missed.length)} of ${quantity(targeted.length, 'feature')}.`,
  ];
  if (switchedOff > 0) lines.push(`Missed because spf is 0: ${quantity(switchedOff, 'feature')}.`);

  const unreachable = solution.unreachableTargets;
  if (solution.targets === 'soft') {
    if (missed.length > switchedOff)
      lines.push(
        `Targets are soft, so one is missed where meeting it would cost more than its penalty${costLimit === undefined ? '' : ', or than COSTTHRESH allows'}.`,
      );
    if (unreachable.length > 0)
      lines.push(`Out of reach even with every available unit: ${quantity(unreachable.length, 'target')}.`);
    return [...lines, ...listUnreachable(unreachable)];
  }
  if (unreachable.length === 0) return lines;
  lines.push(PHRASES.unreachable(new Set(unreachable.map(({ featureId }) => featureId)).size));
  return [...lines, ...listUnreachable(unreachable)];
}

function listUnreachable(unreachable: readonly UnreachableTarget[]): string[] {
  const lines = unreachable.slice(0, MOST_LISTED).map(describeUnreachable);
  if (unreachable.length > MOST_LISTED) {
    lines.push(`  and ${figure(unreachable.length - MOST_LISTED)} more, listed in the certificate.`);
  }
  return lines;
}

export function describeUnreachable({ featureId, featureName, kind, target, available }: UnreachableTarget): string {
  const name = featureName ? `${featureName.slice(0, 60)} (id ${featureId})` : `feature ${featureId}`;
  const wanted = {
    amount: figure(target),
    occurrences: quantity(target, 'occurrence'),
    separation: quantity(target, 'separated unit'),
    probability: `a chance of ${figure(target)}`,
  }[kind];
  return `  ${name}: target ${wanted}, available ${figure(available)}`;
}

function describeProof({ solution }: Results): string[] {
  const { status, bound, gap, unreachableTargets } = solution;
  const rival =
    solution.targets === 'soft' ? 'plan' : `plan that meets the ${unreachableTargets.length > 0 ? 'same ' : ''}targets`;
  if (status === 'optimal') return [`Proof: this plan is optimal. No ${rival} is better.`];
  const closeness = Number.isFinite(gap) ? `within ${percent(gap)} of optimal. ` : '';
  const proof = Number.isFinite(bound)
    ? `Proof: ${closeness}No ${rival} has an objective below ${figure(bound)}.`
    : 'Proof: none yet.';
  return [proof, `${WHY_IT_STOPPED[status]} ${howToProveMore(status, gap)}`];
}

function howToProveMore(status: Status, gap: number): string {
  if (status === 'time-limit') return 'To prove more, raise --time-limit.';
  if (status === 'interrupted') return 'To prove more, let it run for longer.';
  const tighter = [0.01, 0.001, 0.0001].find((candidate) => candidate < gap / 2) ?? 0;
  return `To prove more, run with --gap ${tighter} --time-limit 600.`;
}

function describeRuns({ solution, evaluations }: Results): string[] {
  const { distinctPlans } = solution;
  const runs = evaluations.length;
  if (runs === 1) return [];
  const best = objectiveUnder(solution, evaluations[0]);
  const excess = evaluations.reduce((most, run) => Math.max(most, objectiveUnder(solution, run) - best), 0);
  const spread =
    excess === 0 ? 'as good as' : `within ${best === 0 ? figure(excess) : percent(excess / Math.abs(best))} of`;
  const plans = distinctPlans === 1 ? '1 plan' : `${figure(distinctPlans)} different plans, all ${spread} the best`;
  const repeats =
    distinctPlans < runs ? ` No more were found, so ${quantity(runs - distinctPlans, 'run')} had to repeat.` : '';
  return [`Runs: ${plans}.${repeats}`];
}

function objectiveUnder({ targets }: Results['solution'], { score, objective }: Evaluation): number {
  return targets === 'soft' ? score : objective;
}

export function describeFiles(scenario: Scenario, paths: readonly string[]): string[] {
  const { best } = scenario.save;
  const plan = best ? `The best plan is ${basename(outputPath(scenario, 'best', best))}, and its proof` : 'The proof';
  const where = `Files: ${figure(paths.length)} in ${shownPath(scenario.outputDir, scenario.cwd)}.`;
  return [scenario.penaltiesOnly ? where : `${where} ${plan} is ${basename(outputPath(scenario, CERTIFICATE))}.`];
}
