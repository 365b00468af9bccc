import {
  alwaysChosen,
  gapOf,
  isWithinGaps,
  worstOf,
  type Findings,
  type Kept,
} from '../../analysis/stress/findings.js';
import { spreadOf, type Failure, type Score } from '../../analysis/stress/scores.js';
import { figure, percent, quantity, share } from '../../base/figures.js';
import { listed } from '../../base/listed.js';
import { LOCKED_IN, type Project } from '../../project/project.js';
import { hasTarget } from '../../project/targets.js';
import { featureLabel } from '../target-charts.js';
import { constraintName } from '../words/plain.js';
import { hasOwnObjective, measuresOf, missedByKept, shown, spreadRows } from './measures.js';

const MOST_NAMED_UNITS = 20;

export function targetCount(project: Project): number {
  return project.features.ids.filter((_, feature) => hasTarget(project, feature)).length;
}

/** Writes a cost. */
type ShowCost = (cost: number) => string;

const gapInWords = (gap: number): string => (Number.isFinite(gap) ? percent(gap) : 'unbounded');

/** What was done, and what the plans are measured against. */
export function describeExperiment(findings: Findings): string[] {
  const { errors, trials } = findings;
  const copies = trials.length === 1 ? '1 copy' : `${figure(trials.length)} copies`;
  const kinds = [
    ...(errors.omission > 0 ? [`${share(errors.omission)} omission`] : []),
    ...(errors.commission > 0 ? [`${share(errors.commission)} commission`] : []),
    ...(errors.costError > 0 ? [`costs off by up to ${share(errors.costError)}`] : []),
  ];
  return [
    `${copies} had ${kinds.length > 0 ? listed(kinds) : 'no errors'}. Each was solved, and its plan was scored on the original.`,
    ...describeOriginal(findings),
  ];
}

export function describeOriginal({ project, original, reference }: Findings, show: ShowCost = figure): string[] {
  const all = targetCount(project);
  const proof =
    original.status === 'optimal' ? 'It is proven optimal.' : `Its proven gap is ${gapInWords(gapOf(original))}.`;
  return [
    `The original's own plan costs ${show(original.cost)} and meets ${figure(all - original.missed.size)} of ${quantity(all, 'target')}. ${proof}`,
    ...(reference.isPlanted ? [`Extra cost is measured from the planted optimum of ${show(reference.cost)}.`] : []),
  ];
}

/** For a reader who knows no Marxan: what was done, and the main finding. */
export function openingOf(findings: Findings): string[] {
  const { errors, trials, outcomes } = findings;
  const kinds = [
    ...(errors.omission > 0 ? [`about ${share(errors.omission)} of the features' occurrences were left out`] : []),
    ...(errors.commission > 0 ? [`about ${share(errors.commission)} false occurrences were added`] : []),
    ...(errors.costError > 0 ? [`costs were off by up to ${share(errors.costError)}`] : []),
  ];
  const copies = trials.length === 1 ? '1 copy' : `${figure(trials.length)} copies`;
  return [
    `To see how much errors in the data matter, a plan was sought for ${copies} of the data${kinds.length > 0 ? ` in which ${listed(kinds)}` : ' without any errors'}.`,
    'Each plan was then judged by the original data, as if those were the truth.',
    `The errors made ${figure(failingIn(findings).length)} of ${quantity(outcomes.length, 'plan')} miss a target that would otherwise be met.`,
  ];
}

/** The trials whose plans miss a target that the original's plan meets. */
function failingIn({ original, outcomes }: Findings): Findings['outcomes'] {
  return outcomes.filter(({ missed }) => [...missed.keys()].some((feature) => !original.missed.has(feature)));
}

export function outcomeRows(findings: Findings): string[][] {
  return spreadRows('On the original', Object.values(measuresOf(findings)));
}

/** What a reader must know to take the spread rightly. The cause of a failure names settings, so a page leaves it out. */
export function describeOutcomes(findings: Findings, withCause = true): string[] {
  const { original, outcomes, trials } = findings;
  const failing = failingIn(findings);
  const unsolved = trials.filter(({ solved }) => !solved);
  const softened = outcomes.filter(({ solved }) => solved.targets !== original.targets);
  const cutShort = [original, ...outcomes.map(({ solved }) => solved)].filter(({ status }) => status === 'time-limit');
  const plans = quantity(outcomes.length, 'plan');
  return [
    `A target that the original's plan meets is missed by ${figure(failing.length)} of ${plans}.`,
    failing.some(({ extraCost }) => extraCost < 0) && 'A plan that costs less but misses targets is no saving.',
    ...describeBroken(outcomes, (times, name) => `On the original, ${times} of ${plans} would break ${name}.`),
    unsolved.length > 0 &&
      `No plan was found in ${quantity(unsolved.length, 'trial')}, which the figures leave out.${withCause ? ` For trial ${unsolved[0].number}: ${unsolved[0].failure}` : ''}`,
    softened.length > 0 &&
      `In ${quantity(softened.length, 'trial')} the targets were ${softened[0].solved.targets}, unlike the original's, because of the cost threshold.`,
    cutShort.length > 0 &&
      `The time limit ended ${quantity(cutShort.length, 'solve')}, so another run may give other figures.`,
    ...describeGaps(findings),
  ].filter((sentence) => sentence !== false);
}

function describeBroken(scores: readonly Score[], sentence: (times: string, name: string) => string): string[] {
  const names = scores.flatMap(({ broken }) => broken);
  return [...new Set(names)].map((name) =>
    sentence(figure(names.filter((other) => other === name).length), constraintName(name)),
  );
}

function describeGaps(findings: Findings): string[] {
  const { median, most } = spreadOf(findings.outcomes.map(({ solved }) => gapOf(solved)));
  const { cost, loss = cost } = measuresOf(findings);
  const [isApart, size] = [
    hasOwnObjective(findings),
    loss.doubt === undefined ? 'any amount' : shown(loss, loss.doubt),
  ];
  const sentences = [
    most === 0
      ? 'Every plan is proven optimal for its copy.'
      : `The copies' proven gaps have a median of ${gapInWords(median)}, and reach ${gapInWords(most)}.`,
  ];
  if (isWithinGaps(findings))
    sentences.push(
      `The gaps alone could move the ${isApart ? 'objective' : 'cost'} by ${size}, which is half or more of its typical change. So that change may come from the solves and not from the errors. Solving to a smaller gap tells them apart.`,
    );
  if (isApart && most > 0) sentences.push('The gaps are of the objective, and do not limit the cost alone.');
  return sentences;
}

/** The header, and a row for each of the first `most` features. */
export function failureRows(
  { features }: Project,
  worst: readonly Failure[],
  trials: number,
  most: number,
): string[][] {
  const rows = worst
    .slice(0, most)
    .map(({ feature, times, shortfall }) => [
      featureLabel(features, feature),
      `${times} of ${trials}`,
      share(shortfall),
    ]);
  return [['Feature', 'Missed in', 'Mean shortfall'], ...rows];
}

export function describeFailures(failures: readonly Failure[], missedAnyway: Score['missed']): string {
  const failing = worstOf(failures, missedAnyway).length;
  const found =
    failing === 0
      ? 'The errors make no feature fail.'
      : `The errors make ${quantity(failing, 'feature')} fail at least once.`;
  return missedAnyway.size === 0
    ? found
    : `${found} That leaves out ${quantity(missedAnyway.size, 'feature')} that would fail without any error.`;
}

export function describeUnits(findings: Findings): string[] {
  const { project, timesChosen, outcomes, original } = findings;
  const { ids, statuses } = project.units;
  const always = alwaysChosen(findings);
  const countFree = (test: (unit: number) => boolean): number =>
    statuses.filter((status, unit) => status !== LOCKED_IN && test(unit)).length;
  const often = countFree((unit) => 10 * timesChosen[unit] >= 9 * outcomes.length);
  const ever = countFree((unit) => timesChosen[unit] > 0);
  const own = countFree((unit) => original.plan[unit] === 1);
  const named = always.slice(0, MOST_NAMED_UNITS).map((unit) => String(ids[unit]));
  if (always.length > named.length) named.push(`${figure(always.length - named.length)} more`);
  return [
    always.length === 0
      ? 'No unit is chosen in every trial.'
      : `Chosen in every trial: ${always.length === 1 ? 'unit' : 'units'} ${listed(named)}.`,
    `That makes ${quantity(always.length, 'unit')} in every plan, ${figure(often)} in at least 9 plans in 10, and ${figure(ever)} in at least one. The original's plan has ${figure(own)}.`,
    ...(statuses.includes(LOCKED_IN) ? ['Locked-in units are not counted.'] : []),
  ];
}

export function describeKept(
  { project }: Findings,
  { given: { onOriginal, onCopies } }: Kept,
  show: ShowCost = figure,
): string[] {
  const rounded = (cost: number): string => show(Number(cost.toPrecision(4)));
  const all = targetCount(project);
  const { least, most } = spreadOf(onCopies.map(({ cost }) => cost));
  return [
    `The given plan costs ${show(onOriginal.cost)} and meets ${figure(all - onOriginal.missed.size)} of ${quantity(all, 'target')} on the original. Each copy was then taken for the truth.`,
    ...(least < most ? [`There it costs from ${rounded(least)} to ${rounded(most)}.`] : []),
    ...describeBroken(
      onCopies,
      (times, name) => `It breaks ${name} in ${times} of ${quantity(onCopies.length, 'trial')}.`,
    ),
  ];
}

export function keptRows({ given, solved }: Kept): string[][] {
  return spreadRows('Targets missed on the copies', [
    missedByKept(given, 'The given plan'),
    missedByKept(solved, "The original's plan"),
  ]);
}
