import { countTargets } from '../../analysis/coverage.js';
import type { Outcome } from '../../analysis/outcome.js';
import { figure, percent, quantity } from '../../base/figures.js';
import { listed } from '../../base/listed.js';
import { sumOf } from '../../base/sparse.js';
import { penaltiesOf } from '../../criteria/asked.js';
import type { TargetKind } from '../../criteria/criterion.js';
import { measureInWords, objectiveFor } from '../../criteria/objectives/choice.js';
import { targetsBind, unreachableTargetsOf } from '../../planning/assess.js';
import { targetsMet } from '../../project/evaluate.js';
import { hasZones, type Project, type ZonedProject } from '../../project/project.js';
import { asksForShareOfNothing } from '../../project/targets.js';
import { OPTIMAL_GAP } from '../../solver/gap.js';
import { zoneLabels } from '../zone-key.js';
import type { Captions } from './captions.js';
import { describeStop, distinctAmongCopies, provenGap, kindsSelected } from './headline.js';
import { withUnit } from './numerals.js';
import { constraintName, termName } from './plain.js';

/** More would make too long a sentence. */
const MOST_NAMED_ZONES = 6;

/** For a reader who knows no Marxan: what the plan takes, what it achieves, and how good it is known to be. */
export function openingOf(
  project: Project,
  outcome: Outcome,
  targets: TargetKind,
  { costUnit }: Captions,
): [string, string, string] {
  const kind = outcome.proof?.targets ?? targets;
  const choice = hasZones(project) ? zoningOf(project, outcome) : selectionOf(project, outcome);
  return [
    `This plan ${choice}, at a cost of ${withUnit(outcome.evaluation.cost, costUnit)}.`,
    describeTargets(project, outcome, kind),
    describeProof(project, outcome, kind),
  ];
}

/** What a reader must be told before relying on the plan. */
export function cautionsOf(outcome: Outcome, { costUnit }: Captions): string[] {
  const { broken, mismatches } = outcome;
  return [
    // A time limit alone is no cause for care, since the proof holds whenever a run ends.
    ...(outcome.folder.certificate?.status === 'interrupted' || distinctAmongCopies(outcome)
      ? describeStop(outcome)
      : []),
    ...(broken.length > 0 ? [`The plan breaks ${listed(broken.map((name) => constraintName(name, costUnit)))}.`] : []),
    ...(mismatches.length > 0
      ? ['The plan seems to have been made from other data or settings than those by which it is judged here.']
      : []),
  ];
}

function selectionOf(project: Project, outcome: Outcome): string {
  const kinds = kindsSelected(project, outcome, 'only in part');
  const selected = `selects ${figure(sumOf(outcome.plan))} of the region's ${quantity(project.units.count, 'planning unit')}`;
  return kinds.length > 0 ? `${selected}, ${listed(kinds)}` : selected;
}

function zoningOf({ units, zones }: ZonedProject, { evaluation }: Outcome): string {
  const used = zoneLabels(zones).flatMap((label, zone) => {
    const count = evaluation.zones?.unitCounts[zone];
    return count ? { label, count } : [];
  });
  if (used.length > MOST_NAMED_ZONES)
    return `divides ${quantity(units.count, 'planning unit')} among ${used.length} zones`;
  const parts = used.map(({ label, count }, at) =>
    at === 0 ? `${quantity(count, 'planning unit')} in the zone "${label}"` : `${figure(count)} in "${label}"`,
  );
  return `puts ${listed(parts)}`;
}

/** How many of the targets that are not met no plan could meet, counted as `countTargets` counts. */
export function countOutOfReach(project: Project, { evaluation }: Outcome): number {
  const { targeted, met } = targetsMet(project, evaluation);
  const unreachable = unreachableTargetsOf(project);
  const absent = (feature: number): boolean => asksForShareOfNothing(project, feature);
  if (hasZones(project)) return unreachable.length + targeted.filter(absent).length;
  const [ids, done] = [new Set(unreachable.map(({ featureId }) => featureId)), new Set(met)];
  return targeted.filter((feature) => !done.has(feature) && (ids.has(project.features.ids[feature]) || absent(feature)))
    .length;
}

function describeTargets(project: Project, outcome: Outcome, targets: TargetKind): string {
  const { all, met } = countTargets(project, outcome.evaluation);
  if (all === 0) return 'No conservation targets were set.';
  if (met === all)
    return `It meets ${all === 1 ? 'the one' : all === 2 ? 'both' : `all ${figure(all)}`} conservation target${all === 1 ? '' : 's'}.`;
  const meets =
    all === 1
      ? 'It misses the one conservation target'
      : `It meets ${figure(met)} of the ${figure(all)} conservation targets`;
  const outOfReach = Math.min(countOutOfReach(project, outcome), all - met);
  if (outOfReach === all - met) {
    const others =
      met === 0 ? (all === 1 ? 'it' : 'any of them') : `the other${outOfReach > 1 ? ` ${figure(outOfReach)}` : ''}`;
    return `${meets}, and no plan could meet ${others} with what the region has available.`;
  }
  const beyond =
    outOfReach > 0
      ? `; ${figure(outOfReach)} of those missed ${outOfReach > 1 ? 'are' : 'is'} beyond the reach of any plan`
      : '';
  return `${meets}${reasonForMisses(project, outcome, targets)}${beyond}.`;
}

function reasonForMisses(project: Project, { proof, missed }: Outcome, targets: TargetKind): string {
  // Without a certificate, nothing is known of how the plan was made.
  if (!proof) return '';
  if (proof.conflict)
    return proof.conflict.leastShareMissed > 0
      ? ', because the targets conflict and no plan can meet them all'
      : ', and no plan was found that meets them all, though one may exist';
  if (objectiveFor(project).withinBudget) return ', as it was made to do the most within a budget';
  if (targets === 'soft') return ', as it was allowed to miss targets in return for a lower cost';
  return missed.length === 0 ? ', as not every target was required' : '';
}

/** The parts of the objective, without their weights. */
function partsOf(project: Project, { evaluation }: Outcome, targets: TargetKind): string[] {
  const penalties = penaltiesOf(project).filter(({ weight, isEmpty }) => weight !== 0 && !isEmpty);
  return [
    measureInWords(project).replace(/, weighted$|, plus the features' weights$/, " (with the features' weights)"),
    ...penalties.map(({ name, shownAs }) =>
      (shownAs?.(evaluation) ?? termName(name)).replace(/^boundary$/, 'compactness'),
    ),
    ...(targets === 'soft' && !objectiveFor(project).withinBudget ? ['missed targets'] : []),
  ];
}

function describeProof(project: Project, outcome: Outcome, targets: TargetKind): string {
  const { proof } = outcome;
  const gap = provenGap(outcome);
  if (typeof proof?.bound !== 'number' || gap === undefined || gap >= 1)
    return 'There is no proof of how close it is to the best possible plan, so a better one may exist.';
  const isShort = proof.conflict !== undefined || proof.unreachableTargets.length > 0;
  const rival = targetsBind(project, targets)
    ? `no plan that ${isShort ? 'comes as close to the' : 'meets the same'} targets under the same rules`
    : `no plan under the same ${objectiveFor(project).withinBudget ? 'budget and ' : ''}rules`;
  const isOptimal = gap <= OPTIMAL_GAP;
  const margin = isOptimal ? '' : `more than ${percent(gap)} `;
  const parts = partsOf(project, outcome, targets);
  if (parts.join() === 'cost') return `It is proven that ${rival} is ${margin}cheaper.`;
  const judged = `judged ${objectiveFor(project).chargesCost ? 'mainly ' : ''}by ${listed(parts)}${parts.length > 1 ? ' together' : ''}`;
  const net = proof.constant && !isOptimal ? ", apart from the region's outer edge" : '';
  return `It is proven that ${rival} is ${margin}better, ${judged}${net}.`;
}
