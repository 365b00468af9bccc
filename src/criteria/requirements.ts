import { figure, quantity } from '../base/figures.js';
import type { Rule } from '../problem/rule.js';
import type { Evaluation } from '../project/evaluate.js';
import type { Plan } from '../project/project.js';

/** A target that exceeds all that the available units can give. Plans then give all of that. */
export interface UnreachableTarget {
  readonly featureId: number;
  readonly featureName: string;
  /** `separation` counts units that lie apart, and `probability` is a chance of meeting the amount. */
  readonly kind: 'amount' | 'occurrences' | 'separation' | 'probability';
  readonly target: number;
  readonly available: number;
  /** Set for the target of one zone. */
  readonly zoneId?: number;
  readonly zoneName?: string;
}

/** A target that a plan misses because it conflicts with others. */
export interface MissedTarget extends Omit<UnreachableTarget, 'available'> {
  readonly held: number;
}

/** A target on a plain sum over the selected units. */
export interface LinearTarget {
  readonly feature: number;
  readonly kind: 'amount' | 'occurrences';
  readonly target: number;
  readonly available: number;
}

/** What the features ask of a plan. */
export interface Requirements {
  /** The plan with every unit that is not locked out. */
  readonly open: Plan;
  readonly linear: LinearTarget[];
  /** For clumps, separation and probabilities. */
  readonly rules: Rule[];
  /** The holders of features whose probability target is out of reach. */
  readonly fixedIn: number[];
  readonly unreachable: UnreachableTarget[];
  /** What a user should know about how targets were found to be out of reach. */
  readonly notices: string[];
}

/** Gives a feature's target, or as much of it as can be had. One that is out of reach is recorded. */
export type Reachable = (kind: UnreachableTarget['kind'], target: number, available: number) => number;

/** A plan, as it bears on one feature. */
export interface FeatureCheck {
  readonly evaluation: Evaluation;
  /** False where targets are soft, or only aimed at within a budget. */
  readonly targetsAreHard: boolean;
  /** Those of this feature. */
  readonly unreachable: readonly UnreachableTarget[];
}

/** A target, or all that is available where it is out of reach. */
export function wanted({ unreachable }: FeatureCheck, kind: UnreachableTarget['kind'], target: number): number {
  return unreachable.find((entry) => entry.kind === kind)?.available ?? target;
}

export function describeUnreachable(entry: UnreachableTarget): string {
  return `${describeTarget(entry)}, available ${figure(entry.available)}`;
}

export function describeMissed(entry: MissedTarget): string {
  return `${describeTarget(entry)}, held ${figure(entry.held)}`;
}

export function featureInWords(id: number, name: string): string {
  return name ? `${name.slice(0, 60)} (id ${id})` : `feature ${id}`;
}

function describeTarget({ featureId, featureName, kind, target, zoneName }: Omit<MissedTarget, 'held'>): string {
  const name = featureInWords(featureId, featureName);
  const wanted = {
    amount: figure(target),
    occurrences: quantity(target, 'occurrence'),
    separation: quantity(target, 'separated unit'),
    probability: `a chance of ${figure(target)}`,
  }[kind];
  return `  ${name}${zoneName === undefined ? '' : ` in zone ${zoneName.slice(0, 60)}`}: target ${wanted}`;
}
