import type { Outcome } from '../analysis/outcome.js';
import { figure, percent, quantity } from '../base/figures.js';
import { LOCKED_IN, type Project } from '../project/project.js';
import { OPTIMAL_GAP } from '../solver/gap.js';
import { targetsBind } from '../planning/assess.js';
import { targetsMet } from '../project/evaluate.js';
import type { TargetKind } from '../criteria/criterion.js';
import { listed } from '../base/listed.js';
import { objectiveInWords } from '../criteria/asked.js';

/** The ways in which a run is cut short. Each completes "The run ...". */
const STOPS = new Map([
  ['interrupted', 'was interrupted'],
  ['time-limit', 'was stopped by its time limit'],
]);

/** A result and its proof in plain words, and its main figures with their names. */
export function headlineOf(
  project: Project,
  outcome: Outcome,
  targets: TargetKind,
): { sentences: string[]; figures: [string, string][] } {
  const { evaluation, objective, proof, missed, broken, mismatches, plan } = outcome;
  const { targeted, met } = targetsMet(project, evaluation);
  const locked = plan.filter((selected, unit) => selected && project.units.statuses[unit] === LOCKED_IN).length;
  const outOfReach = new Set(proof?.unreachableTargets.map(({ featureId }) => featureId)).size;
  const sentences = [
    ...describeStop(outcome),
    `The best plan selects ${figure(evaluation.selectedUnits)} of ${quantity(project.units.count, 'unit')}${locked > 0 ? `, ${figure(locked)} of them already protected,` : ''} at a cost of ${figure(evaluation.cost)}.`,
    met.length === targeted.length
      ? 'It meets every target.'
      : `It meets ${met.length} of ${quantity(targeted.length, 'target')}.`,
    ...(outOfReach > 0 ? [`Even every available unit would not meet ${figure(outOfReach)} of them.`] : []),
    ...(missed.length > 0 ? [`It misses ${figure(missed.length)} that could be met.`] : []),
    ...(broken.length > 0 ? [`It breaks ${listed(broken)}.`] : []),
    describeProof(project, outcome, targets),
    ...(mismatches.length > 0
      ? [`Take care: these results seem to come from other inputs: ${mismatches.join('; ')}.`]
      : []),
  ];
  const figures: [string, string][] = [
    ['Cost', figure(evaluation.cost)],
    ['Boundary', figure(evaluation.connectivity)],
    ['Objective', figure(objective)],
    ['Targets met', `${met.length} of ${targeted.length}`],
    ['Proven gap', typeof proof?.gap !== 'number' ? 'none' : proof.gap <= OPTIMAL_GAP ? 'optimal' : percent(proof.gap)],
  ];
  return { sentences, figures };
}

/** The number of plans that differ, if some runs only repeat them. Marxan's runs may agree, but none is a copy. */
export function distinctAmongCopies({ folder, runCount }: Outcome): number | undefined {
  const distinct = folder.certificate?.distinctPlans;
  return distinct !== undefined && distinct < runCount ? distinct : undefined;
}

/** "The run was interrupted, and has only one distinct plan for its 10 runs." Empty for a run that was not cut short. */
export function describeStop(outcome: Outcome): string[] {
  const stop = STOPS.get(outcome.folder.certificate?.status ?? '');
  const distinct = distinctAmongCopies(outcome);
  if (!stop) return [];
  const plans = distinct === 1 ? 'one distinct plan' : `${figure(distinct ?? 0)} distinct plans`;
  return [
    distinct
      ? `The run ${stop}, and has only ${plans} for its ${quantity(outcome.runCount, 'run')}.`
      : `The run ${stop}.`,
  ];
}

function describeProof(project: Project, { proof }: Outcome, targets: TargetKind): string {
  if (typeof proof?.bound !== 'number' || proof.gap === null)
    return 'No proof says how far it is from the best possible plan.';
  const rival = `No ${targetsBind(project, proof.targets ?? targets) ? 'plan that meets the same targets' : 'allowed plan'}`;
  const measure = objectiveInWords(project, proof.targets);
  if (proof.gap <= OPTIMAL_GAP)
    return `It is proven optimal. ${rival} does better on the objective, which is ${measure}.`;
  return `It is proven to be within ${percent(proof.gap)} of the best possible. ${rival} can do better than ${figure(proof.bound)} on the objective, which is ${measure}.`;
}
