import type { Rule } from '../../problem/rule.js';
import type { Evaluation, Holdings } from '../../project/evaluate.js';
import type { Project } from '../../project/project.js';
import type { TargetKind } from '../criterion.js';
import type { Input, Option } from '../input.js';
import type { LinearTarget } from '../requirements.js';

/** What the best plan is best at. Penalties count against it. */
export interface Objective<Name extends string = string> {
  readonly name: Name;
  /** 1 to minimise and -1 to maximise. */
  readonly sense: 1 | -1;
  /** What is measured. */
  readonly words: string;
  /** Whether it takes the place of cost. It then needs a budget, and targets are only aimed at. */
  readonly withinBudget: boolean;
  /** Whether the features' weights count. */
  readonly weighted?: boolean;
  /** The weight of a feature that is given none, if that is not 1. */
  readonly usualWeight?: number;
  /** Whether its value holds a small charge for cost, so that the cheaper of two equal plans is the better one. */
  readonly chargesCost?: boolean;
  /** Whether no list of rows states it, so that it cannot be exported. */
  readonly lazy?: boolean;
  readonly needsWholeUnits?: boolean;
  /** Its own options. Objectives may share one. */
  readonly options?: readonly Option[];
  /** The fields that it keeps on the project. `place` is where it was asked for. @throws InputError */
  read?(project: Project, input: Input, place: string): object;
  /** A sentence on what a plan achieves, which starts with "It". */
  describe?(project: Project, holdings: Holdings): string;
  /** Its own measure, without penalties and the tie-break on cost. */
  measure?(project: Project, holdings: Holdings): number;
  /** A plan's whole objective, from the user's own numbers. `charged` is the sum of the penalties. */
  value(project: Project, evaluation: Evaluation, charged: number, targets: TargetKind): number;
  /** What the solver minimises. A maximised objective has its sign changed. */
  terms(project: Project, linear: readonly LinearTarget[], targets: TargetKind): ObjectiveTerms;
  /** Turns what a plan achieves into hard targets, so that the cheapest plan that ties with it can be sought. */
  sameHoldings?(project: Project, holdings: Holdings, linear: readonly LinearTarget[]): SameHoldings;
}

/** What an objective makes of costs and targets. */
export interface ObjectiveTerms {
  readonly costIn: Float64Array;
  /** The targets that become rows. */
  readonly rowTargets?: readonly LinearTarget[];
  /** The charge for missing one of a feature's targets entirely. Without it, they must be met. */
  readonly priceOf?: (feature: number) => number;
  readonly rules?: readonly Rule[];
}

export interface SameHoldings {
  readonly rowTargets: readonly LinearTarget[];
  /** Whether every plan that is as good meets these. Otherwise some may serve other features instead. */
  readonly complete: boolean;
}

/** A feature's two targets share its price. */
export function shareOfPrice({ features }: Project, feature: number): number {
  return features.targets[feature] > 0 && features.occurrenceTargets[feature] > 0 ? 0.5 : 1;
}
