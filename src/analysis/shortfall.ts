import type { TargetKind } from '../criteria/criterion.js';
import { assessDecisions, type Decisions } from '../planning/assess-fractions.js';
import { isValid, unreachableTargetsOf } from '../planning/assess.js';
import { formulateZones } from '../planning/zones/formulate.js';
import { measure } from '../planning/zones/measure.js';
import { hasZones, type Plan, type Project } from '../project/project.js';

/** What a plan with zones misses of the targets that are required and can each be met. */
export interface Shortfall {
  readonly targets: number;
  /** The share of each that is missing, added up. */
  readonly share: number;
}

/** The plans that a bound is for. */
export interface Scope {
  readonly targets: TargetKind;
  /** Set where the targets of zones conflict: plans may then miss up to this share of them in all. */
  readonly shareMissed?: number;
}

/** The error of adding up shares in another order. */
const ROUNDING = 1e-13;

/** Undefined without zones. */
export function shortfallOf(project: Project, plan: Plan): Shortfall | undefined {
  if (!hasZones(project)) return undefined;
  const { missed, share } = measure(formulateZones(project), plan);
  return { targets: missed.length, share };
}

export function missesNoMore(shortfall: Shortfall, { targets, shareMissed }: Scope): boolean {
  if (targets === 'soft' || shortfall.targets === 0) return true;
  return shareMissed !== undefined && shortfall.share <= shareMissed + ROUNDING * Math.max(1, shareMissed);
}

/** The plan's objective as the bound measures it; undefined if the bound says nothing of this plan. */
export function objectiveIfCovered(project: Project, decisions: Decisions, scope: Scope): number | undefined {
  const shortfall = shortfallOf(project, decisions.plan);
  const assessment = assessDecisions(project, decisions, scope.targets, shortfall ? [] : unreachableTargetsOf(project));
  const isCovered = shortfall ? assessment.broken.length === 0 && missesNoMore(shortfall, scope) : isValid(assessment);
  return isCovered ? assessment.objective : undefined;
}
