import { countTargets, coverageOf } from '../../analysis/coverage.js';
import type { Outcome } from '../../analysis/outcome.js';
import { figure, percent, quantity, share } from '../../base/figures.js';
import { listed } from '../../base/listed.js';
import { PROGRAM, VERSION } from '../../base/version.js';
import { constraintsOf, penaltiesOf } from '../../criteria/asked.js';
import type { TargetKind } from '../../criteria/criterion.js';
import { achievementOf, measureInWords, objectiveFor } from '../../criteria/objectives/choice.js';
import { targetsBind } from '../../planning/assess.js';
import { LOCKED_IN, LOCKED_OUT, type Project } from '../../project/project.js';
import { hasTarget } from '../../project/targets.js';
import { OPTIMAL_GAP } from '../../solver/gap.js';
import type { Captions } from './captions.js';
import { describeConflict, describeStop, provenGap } from './headline.js';
import { numeral } from './numerals.js';
import { countOutOfReach } from './opening.js';
import { constraintName, termName } from './plain.js';

/** A paragraph for the methods of a paper. Without a certificate, it tells only how the plan was judged. */
export function methodsOf(project: Project, outcome: Outcome, targets: TargetKind, captions: Captions): string[] {
  const { proof } = outcome;
  const kind = proof?.targets ?? targets;
  return [
    proof
      ? `The plan was made with ${proof.program} ${proof.version}, which solves the problem of Marxan${project.zones ? ' with Zones' : ''} and proves how close its result is to the optimum.`
      : `The plan was read from earlier results in Marxan's format, and evaluated with ${PROGRAM} ${VERSION}.`,
    ...describeUnits(project, outcome, captions),
    ...describeTargets(project, outcome),
    describeObjective(project, outcome, kind),
    ...describeWeight(project),
    ...describeConstraints(project, captions),
    ...describeResult(project, outcome),
    ...describeStop(outcome),
    ...describeRuns(outcome),
  ];
}

function describeUnits({ units, features, zones }: Project, { fractions }: Outcome, captions: Captions): string[] {
  const counted = (count: number, what: string): string[] =>
    count > 0 ? [`${quantity(count, 'unit')} ${count === 1 ? 'was' : 'were'} ${what}`] : [];
  const having = (status: number): number => units.statuses.filter((own) => own === status).length;
  const locks = [
    ...counted(having(LOCKED_IN), 'locked in'),
    ...counted(having(LOCKED_OUT), 'locked out'),
    ...counted(zones?.locks.filter((zone) => zone >= 0).length ?? 0, 'locked to a zone'),
    ...counted(zones ? countRestricted(zones) : 0, 'barred from some zones'),
  ];
  const sizes = [
    quantity(units.count, 'planning unit'),
    ...(zones ? [quantity(zones.count, 'zone')] : []),
    quantity(features.count, 'conservation feature'),
  ];
  const measures = [
    ...(captions.costUnit ? [`Costs are in ${captions.costUnit}.`] : []),
    ...(captions.lengthUnit ? [`Boundaries are in ${captions.lengthUnit}.`] : []),
  ];
  return [
    `The problem had ${listed(sizes)}${locks.length > 0 ? `; ${listed(locks)}` : ''}.`,
    ...(fractions ? ['Any fraction of a unit could be selected.'] : []),
    ...measures,
  ];
}

function countRestricted({ locks, permitted, count }: NonNullable<Project['zones']>): number {
  return locks.filter((zone, unit) => zone < 0 && permitted.subarray(unit * count, (unit + 1) * count).includes(0))
    .length;
}

function describeTargets(project: Project, outcome: Outcome): string[] {
  const { all } = countTargets(project, outcome.evaluation);
  if (all === 0) return ['There were no targets.'];
  const { features, zones } = project;
  const targeted = [...features.ids.keys()].filter((feature) => hasTarget(project, feature));
  const waived = targeted.filter((feature) => features.penaltyFactors[feature] <= 0).length;
  const outOfReach = countOutOfReach(project, outcome);
  return [
    zones
      ? `The features had ${quantity(all, 'target')} in all, overall or for a single zone.`
      : `Targets were set for ${quantity(all, 'feature')}${rangeOfTargets(project, outcome)}.`,
    ...(outOfReach > 0 ? [`Of these targets, ${figure(outOfReach)} exceeded what was available.`] : []),
    ...(waived > 0 && !objectiveFor(project).withinBudget
      ? [`Nothing was required for ${quantity(waived, 'feature')} with a penalty factor of 0.`]
      : []),
  ];
}

function rangeOfTargets(project: Project, { evaluation }: Outcome): string {
  const shares = coverageOf(project, evaluation).flatMap(({ relative_target: part }) => (part > 0 ? part : []));
  const byCount = project.features.occurrenceTargets.filter((count) => count > 0).length;
  const sorted = shares.toSorted((a, b) => a - b);
  const ends = new Set([...sorted.slice(0, 1), ...sorted.slice(-1)].map(share));
  const kinds = [
    ...(ends.size > 0 ? [`at ${[...ends].join(' to ')} of the feature's total amount`] : []),
    ...(byCount > 0 ? [`as a number of occurrences for ${figure(byCount)}`] : []),
  ];
  return kinds.length > 0 ? `, ${listed(kinds)}` : '';
}

function describeObjective(project: Project, { proof, evaluation }: Outcome, targets: TargetKind): string {
  const { sense, withinBudget, chargesCost } = objectiveFor(project);
  const terms = penaltiesOf(project)
    .filter(({ weight, isEmpty }) => weight !== 0 && !isEmpty)
    .map(({ weight, name, shownAs }) => {
      const measure = shownAs?.(evaluation) ?? termName(name);
      return `${sense * weight < 0 ? 'less' : 'plus'} ${numeral(Math.abs(weight))} × ${measure}`;
    });
  const formula = [
    measureInWords(project),
    ...terms,
    ...(!withinBudget && targets === 'soft' ? ["plus Marxan's penalty for missed targets"] : []),
  ].join(' ');
  const tieBreak = chargesCost ? ', with a small charge for cost that favours the cheaper of two equal plans' : '';
  if (!proof) return `The objective by which it is judged here is ${formula}${tieBreak}.`;
  const condition = proof.conflict
    ? ', among the plans that miss the targets by no more than this one'
    : proof.unreachableTargets.length > 0
      ? ', while meeting every required target as far as it can be met'
      : ', while meeting every required target';
  return `The objective was to ${sense > 0 ? 'minimise' : 'maximise'} ${formula}${tieBreak}${targetsBind(project, targets) ? condition : ''}.`;
}

function describeWeight(project: Project): string[] {
  const hasBoundary = penaltiesOf(project).some(({ name, isEmpty }) => name === 'boundary' && !isEmpty);
  return [
    hasBoundary
      ? `The boundary length modifier (BLM) was ${numeral(project.boundaryWeight)}.`
      : 'Boundaries played no part.',
  ];
}

function describeConstraints(project: Project, { costUnit }: Captions): string[] {
  const names = constraintsOf(project).map(({ name }) => constraintName(name, costUnit));
  if (names.length === 0) return [];
  return [`The further ${names.length > 1 ? 'constraints were' : 'constraint was'} ${listed(names)}.`];
}

function describeResult(project: Project, outcome: Outcome): string[] {
  const { proof, objective, evaluation } = outcome;
  const gap = provenGap(outcome);
  const { all, met } = countTargets(project, evaluation);
  const reached = [
    `The plan has an objective of ${numeral(objective)}${all > 0 ? ` and meets ${figure(met)} of ${quantity(all, 'target')}` : ''}.`,
    ...achievementOf(project, evaluation),
    ...(proof?.conflict ? describeConflict(proof.conflict) : []),
  ];
  if (typeof proof?.bound !== 'number' || gap === undefined)
    return [...reached, 'Its distance from the optimum is not proven.'];
  if (gap <= OPTIMAL_GAP) return [...reached, 'The plan is proven optimal.'];
  const side = objectiveFor(project).sense > 0 ? 'below' : 'above';
  const net = proof.constant ? `, net of the ${numeral(proof.constant)} that every plan pays for outer edges` : '';
  return [
    ...reached,
    `It is proven that no plan under these conditions has an objective ${side} ${numeral(proof.bound)}, which leaves an optimality gap of at most ${percent(gap)}${net}.`,
  ];
}

function describeRuns({ proof, runCount, fractions }: Outcome): string[] {
  if (fractions) return [];
  if (!proof) return runCount > 1 ? [`It is the best plan reported from ${quantity(runCount, 'run')}.`] : [];
  const seed = `with the random seed ${proof.seed}`;
  if (runCount === 1) return [`There was one run, ${seed}.`];
  const others = proof.distinctPlans > 1 ? ': this one, and alternatives that were made to differ from it' : '';
  return [`The ${figure(runCount)} runs, ${seed}, gave ${quantity(proof.distinctPlans, 'distinct plan')}${others}.`];
}
