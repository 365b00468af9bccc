import type { MissedTarget, UnreachableTarget } from '../criteria/requirements.js';
import type { Plan } from '../project/project.js';
import type { TargetKind } from '../criteria/criterion.js';

/** Why the search ended. `optimal` means a proven gap of at most 1e-9. */
export type Status = 'optimal' | 'gap-reached' | 'effort-limit' | 'time-limit' | 'interrupted';

export interface Progress {
  /** `bound` and `search` look for the best plan and its proof; `alternatives` makes the other runs. */
  readonly stage: 'bound' | 'search' | 'alternatives';
  /** Of the best plan so far; Infinity before there is one. */
  readonly objective: number;
  /** -Infinity before there is one. */
  readonly bound: number;
  readonly gap: number;
  /** With zones: the gap net of the constant, as in a solution. */
  readonly netGap?: number;
  readonly seconds: number;
  /** How many of the runs' plans are final. */
  readonly finishedRuns: number;
}

/** How to solve, with every default already applied. */
export interface SolverSettings {
  /** Search until this relative gap is proven. When undefined: until 0.1%, or until the effort allowance is spent. */
  readonly gap: number | undefined;
  /** In seconds. */
  readonly timeLimit: number | undefined;
  /** `soft` lets targets be missed at Marxan's penalty, which makes the score the objective. */
  readonly targets: TargetKind;
  readonly runs: number;
  /** What runs 2 and up are: unlike each other within the spread, or the next best plans in order. */
  readonly portfolio: 'diverse' | 'top';
  readonly seed: number;
  /** Text mixed into the seed of runs 2 and up, so that scenarios which share a project get different ones. */
  readonly scenario: string;
  readonly threads: number;
  /** How far above the best plan's objective the other runs may lie, as a share of it. */
  readonly spread: number;
  /**
   * True if the user set no spread. The runs then buy a mean distance of 0.25 at the least cost, and up to half of them
   * may pass the spread for that.
   */
  readonly spreadIsDefault?: boolean;
  /** The annealing steps that the user was willing to wait for, over all runs. Sizes the effort allowance. */
  readonly patience: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The plans miss as little as was found possible, and the bound is for the plans that miss no more than the best one. */
export interface Conflict {
  /** What the best plan misses. */
  readonly missedTargets: readonly MissedTarget[];
  /** The share of each of those targets that is missing, added up. */
  readonly shareMissed: number;
  /** No plan misses less. If this is 0, a plan that meets every target is not ruled out. */
  readonly leastShareMissed: number;
}

export interface Solution {
  readonly status: Status;
  /** One per run. The first is the best. */
  readonly plans: readonly Plan[];
  /** How many of the plans differ. The rest repeat them, because no more were found. */
  readonly distinctPlans: number;
  /** Of the best plan. */
  readonly objective: number;
  /** With proportional decisions: each unit's fraction. The objective is theirs, and the plans round them up. */
  readonly fractions?: Float64Array;
  /** No plan has a lower objective, or a higher one where that is maximised. With hard targets, only plans that meet them count. */
  readonly bound: number;
  /** |objective − bound| ÷ |objective|; Infinity if the objective is 0 and the bound is below it. */
  readonly gap: number;
  /** With zones: the part of the objective that every plan pays for the units' outer edges. */
  readonly constant?: number;
  /** With zones: the gap once the constant is taken from the objective and the bound. The status goes by this. */
  readonly netGap?: number;
  /** With zones: set if hard targets that can each be met could not all be met together. */
  readonly conflict?: Conflict;
  /** Whether the gap had all but stopped falling, so that a longer run would probably prove little more. */
  readonly levelledOff?: boolean;
  readonly seconds: number;
  /** As they were solved: `soft` also where they did not fit in the project's cost limit. */
  readonly targets: SolverSettings['targets'];
  readonly unreachableTargets: readonly UnreachableTarget[];
  /** Sentences for the user, about anything unusual that happened while solving. */
  readonly notices: readonly string[];
}
