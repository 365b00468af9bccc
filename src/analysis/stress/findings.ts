import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../base/input-error.js';
import { senseOf } from '../../criteria/objectives/choice.js';
import { selectionCounts } from '../../project/lookups.js';
import { LOCKED_IN, type Plan } from '../../project/project.js';
import { gapBetween } from '../../solver/gap.js';
import { copyWithErrors, type Experiment } from './errors.js';
import { failuresIn, scoreOn, spreadOf, type Failure, type Score } from './scores.js';
import type { Solved, Trial } from './trial.js';

/** A bound may pass a known optimum by this share of it, through rounding. */
const ROUNDING = 1e-9;

/** A copy's plan, scored on the original. */
export interface Outcome extends Score {
  readonly number: number;
  readonly solved: Solved;
  readonly extraCost: number;
  /** How much worse the objective is than the reference's, whether it is minimised or maximised. */
  readonly loss: number;
}

/** A plan that is kept while the data change. */
export interface KeptPlan {
  readonly onOriginal: Score;
  /** By trial. */
  readonly onCopies: readonly Score[];
  readonly failures: readonly Failure[];
}

export interface Findings extends Experiment {
  /** The solve of the original. */
  readonly original: Solved & Pick<Score, 'missed'>;
  /** What extra cost is measured from: the planted optimum if there is one, and otherwise the original's plan. */
  readonly reference: { readonly cost: number; readonly objective: number; readonly isPlanted: boolean };
  readonly trials: readonly Trial[];
  /** Of the trials that have a plan. There is at least one. */
  readonly outcomes: readonly Outcome[];
  readonly failures: readonly Failure[];
  /** By unit: how many of the copies' plans select it. */
  readonly timesChosen: Int32Array;
  /** How much of a typical loss could come from solves that stopped short: the reference's gap and the median copy's. */
  readonly doubt: number;
  /** The user's plan, and the original's for comparison. */
  readonly kept?: Kept;
}

export type Kept = Readonly<Record<'given' | 'solved', KeptPlan>>;

/**
 * Scores the copies' plans on the original. `optimum` is the reference unless the solve of the original contradicts it.
 * @throws InputError if no copy has a plan.
 */
export function findingsOf(
  experiment: Experiment,
  original: Solved,
  trials: readonly Trial[],
  optimum?: number,
): Findings {
  const { project } = experiment;
  const own = scoreOn(project, original.plan, original.targets);
  const isPlanted =
    optimum !== undefined &&
    own.objective === own.cost &&
    optimum <= own.cost &&
    original.bound <= optimum * (1 + ROUNDING);
  const reference = { cost: isPlanted ? optimum : own.cost, objective: isPlanted ? optimum : own.objective, isPlanted };
  const outcomes = trials.flatMap(({ number, solved }) => {
    if (!solved) return [];
    const score = scoreOn(project, solved.plan, original.targets);
    const loss = senseOf(project) > 0 ? score.objective - reference.objective : reference.objective - score.objective;
    return { ...score, number, solved, extraCost: score.cost - reference.cost, loss };
  });
  if (outcomes.length === 0)
    throw new InputError(
      `No copy has a plan. Try smaller errors, or looser constraints. For the first copy:\n${trials[0].failure}`,
    );
  return {
    ...experiment,
    original: { ...original, missed: own.missed },
    reference,
    trials,
    outcomes,
    failures: failuresIn(project, outcomes),
    timesChosen: selectionCounts(outcomes.map(({ solved }) => solved.plan)),
    doubt: (isPlanted ? 0 : unproven(original)) + spreadOf(outcomes.map(({ solved }) => unproven(solved))).median,
  };
}

function unproven({ status, objective, bound }: Solved): number {
  return status === 'optimal' ? 0 : Math.abs(objective - bound);
}

export function gapOf(solved: Solved): number {
  const { objective } = solved;
  return gapBetween(objective, objective - unproven(solved));
}

/** Whether the gaps could account for half or more of the typical change in the objective. */
export function isWithinGaps({ outcomes, doubt }: Findings): boolean {
  return doubt > 0 && 2 * doubt >= spreadOf(outcomes.map(({ loss }) => Math.abs(loss))).median;
}

/** The features that only the errors make fail, the most often first. */
export function worstOf(failures: readonly Failure[], missedAnyway: Score['missed']): Failure[] {
  return failures
    .filter(({ feature, times }) => times > 0 && !missedAnyway.has(feature))
    .sort((a, b) => b.times - a.times || b.shortfall - a.shortfall);
}

/** The units that every copy's plan selects, and that are not locked in. */
export function alwaysChosen({ project: { units }, timesChosen, outcomes }: Findings): number[] {
  return [...timesChosen.keys()].filter(
    (unit) => timesChosen[unit] === outcomes.length && units.statuses[unit] !== LOCKED_IN,
  );
}

/** Takes each copy for the truth, and scores both the given plan and the original's on it. Undefined if it is stopped. */
export async function keptOnCopies(
  findings: Findings,
  given: Plan,
  stop?: AbortSignal,
  onProgress?: (done: number, all: number) => void,
): Promise<Kept | undefined> {
  const { project, original, trials } = findings;
  const plans = [given, original.plan];
  const scores: Score[][] = [];
  for (const { number } of trials) {
    // A signal is only seen between turns of the event loop.
    await setImmediate();
    if (stop?.aborted) return undefined;
    const copy = copyWithErrors(findings, number).project;
    scores.push(plans.map((plan) => scoreOn(copy, plan, original.targets)));
    onProgress?.(scores.length, trials.length);
  }
  const [first, second] = plans.map((plan, at): KeptPlan => {
    const onCopies = scores.map((pair) => pair[at]);
    return { onOriginal: scoreOn(project, plan, original.targets), onCopies, failures: failuresIn(project, onCopies) };
  });
  return { given: first, solved: second };
}
