import { countTargets } from '../../analysis/coverage.js';
import type { Outcome } from '../../analysis/outcome.js';
import { figure, percent, quantity, share } from '../../base/figures.js';
import { sumOf } from '../../base/sparse.js';
import { hasZones, LOCKED_IN, type Project, type ZonedProject } from '../../project/project.js';
import { gapBetween, OPTIMAL_GAP } from '../../solver/gap.js';
import { targetsBind, unreachableTargetsOf } from '../../planning/assess.js';
import type { Conflict } from '../../planning/settings-and-solution.js';
import type { TargetKind } from '../../criteria/criterion.js';
import { listed } from '../../base/listed.js';
import { objectiveInWords } from '../../criteria/asked.js';
import { achievementOf } from '../../criteria/objectives/choice.js';
import { zoneLabels } from '../zone-key.js';

/** More would make too long a sentence. */
const MOST_NAMED_ZONES = 6;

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
  const { evaluation, objective, proof, broken, mismatches } = outcome;
  const count = countTargets(project, evaluation);
  const sentences = [
    ...describeStop(outcome),
    hasZones(project) ? describeZoning(project, outcome) : describeSelection(project, outcome),
    count.met === count.all ? 'It meets every target.' : `It meets ${count.met} of ${quantity(count.all, 'target')}.`,
    ...achievementOf(project, evaluation),
    ...describeMisses(project, outcome, targets),
    ...(broken.length > 0 ? [`It breaks ${listed(broken)}.`] : []),
    ...describeProof(project, outcome, targets),
    ...(mismatches.length > 0
      ? [`Take care: these results seem to come from other inputs: ${mismatches.join('; ')}.`]
      : []),
  ];
  const gap = provenGap(outcome);
  const figures: [string, string][] = [
    ['Cost', figure(evaluation.cost)],
    ['Boundary', figure(evaluation.connectivity)],
    ['Objective', figure(objective)],
    ['Targets met', `${count.met} of ${count.all}`],
    [
      proof?.constant ? 'Proven net gap' : 'Proven gap',
      gap === undefined ? 'none' : gap <= OPTIMAL_GAP ? 'optimal' : percent(gap),
    ],
  ];
  return { sentences, figures };
}

/** What a count of selected units includes. `inPart` follows the number of those that are not whole. */
export function kindsSelected({ units }: Project, { plan, fractions }: Outcome, inPart: string): string[] {
  const locked = plan.filter((selected, unit) => selected && units.statuses[unit] === LOCKED_IN).length;
  const partly = fractions?.filter((fraction) => fraction > 0 && fraction < 1).length ?? 0;
  return [
    ...(locked > 0 ? [`${figure(locked)} of them already protected`] : []),
    ...(partly > 0 ? [`${figure(partly)} of them ${inPart}`] : []),
  ];
}

function describeSelection(project: Project, outcome: Outcome): string {
  const [{ units }, { plan, evaluation }] = [project, outcome];
  const kinds = kindsSelected(project, outcome, 'in part');
  return `The best plan selects ${figure(sumOf(plan))} of ${quantity(units.count, 'unit')}${kinds.length > 0 ? `, ${listed(kinds)},` : ''} at a cost of ${figure(evaluation.cost)}.`;
}

function describeZoning({ units, zones }: ZonedProject, { evaluation }: Outcome): string {
  const shares = zoneLabels(zones).flatMap((label, zone) => {
    const count = evaluation.zones?.unitCounts[zone];
    return count ? { label, count } : [];
  });
  const parts = shares.map(({ label, count }, at) =>
    at === 0 ? `${quantity(count, 'unit')} in the zone "${label}"` : `${figure(count)} in "${label}"`,
  );
  const division =
    shares.length > MOST_NAMED_ZONES
      ? `divides ${quantity(units.count, 'unit')} among ${shares.length} zones`
      : `puts ${listed(parts)}`;
  return `The best plan ${division}, at a cost of ${figure(evaluation.cost)}.`;
}

/** Why targets are missed. With zones each target counts, and otherwise each feature. */
function describeMisses(project: Project, { proof, missed, shortfall }: Outcome, targets: TargetKind): string[] {
  const outOfReach = hasZones(project)
    ? unreachableTargetsOf(project).length
    : new Set(proof?.unreachableTargets.map(({ featureId }) => featureId)).size;
  const cause = hasZones(project) ? 'No plan at all could meet' : 'Even every available unit would not meet';
  const beyond = outOfReach > 0 ? [`${cause} ${figure(outOfReach)} of them.`] : [];
  if (proof?.conflict) return [...beyond, ...describeConflict(proof.conflict)];
  if (!shortfall)
    return missed.length > 0 ? [...beyond, `It misses ${figure(missed.length)} that could be met.`] : beyond;
  if (shortfall.targets === 0) return beyond;
  return [
    ...beyond,
    `It misses ${figure(shortfall.targets)} that could ${shortfall.targets > 1 ? 'each ' : ''}be met.`,
    ...((proof?.targets ?? targets) === 'soft' ? ['Targets are soft, so a plan may miss them at a penalty.'] : []),
  ];
}

export function describeConflict({ missedTargets, shareMissed, leastShareMissed }: Conflict): string[] {
  const shortBy =
    missedTargets.length === 1
      ? `This plan misses one, by ${share(shareMissed)}`
      : `This plan misses ${figure(missedTargets.length)}, by shares that add up to ${share(shareMissed)} of one target`;
  if (leastShareMissed <= 0)
    return [
      'No plan was found that meets the targets together, though each can be met and one may exist.',
      `${shortBy}.`,
    ];
  // Rounded down, so that it claims no more than is proven.
  const step = 10 ** (Math.floor(Math.log10(leastShareMissed)) - 2);
  const least =
    gapBetween(shareMissed, leastShareMissed) <= OPTIMAL_GAP
      ? 'less'
      : `less than ${share(Math.floor(leastShareMissed / step) * step)}`;
  return [
    'The targets conflict: each can be met alone, but no plan meets them together.',
    `${shortBy}, and no plan misses ${least}.`,
  ];
}

/** With zones, it is net of the constant, and one of 100% or more is taken for none, since it tells a reader nothing. */
export function provenGap({ proof }: Outcome): number | undefined {
  if (proof?.netGap === undefined) return proof?.gap ?? undefined;
  return proof.netGap !== null && proof.netGap < 1 ? proof.netGap : undefined;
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

function describeProof(project: Project, outcome: Outcome, targets: TargetKind): string[] {
  const { proof } = outcome;
  const gap = provenGap(outcome);
  if (typeof proof?.bound !== 'number' || gap === undefined)
    return [
      `No proof says how far it is from the ${proof?.conflict ? 'cheapest plan that misses as little' : 'best possible plan'}.`,
    ];
  const rivals = proof.conflict ? 'plan that misses as little' : 'plan that meets the same targets';
  const rival = `No ${targetsBind(project, proof.targets ?? targets) ? rivals : 'allowed plan'}`;
  const measure = objectiveInWords(project, proof.targets);
  if (gap <= OPTIMAL_GAP) return [`It is proven optimal. ${rival} does better on the objective, which is ${measure}.`];
  return [
    `It is proven to be within ${percent(gap)} of the best possible. ${rival} can do better than ${figure(proof.bound)} on the objective, which is ${measure}.`,
    ...(proof.constant
      ? [`That gap is net of the ${figure(proof.constant)} that every plan pays for the outer edges of the units.`]
      : []),
  ];
}
