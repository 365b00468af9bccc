import { assess, isValid } from '../planning/assess.js';
import { LOCKED_IN, type Project } from '../project/project.js';
import type { Outcome } from './outcome.js';
import { targetsMet } from '../project/evaluate.js';
import type { TargetKind } from '../criteria/criterion.js';
import { senseOf } from '../criteria/objectives/choice.js';
import { requirementsOf } from '../criteria/asked.js';

/** Objectives this close are the same. */
const TIE = 1e-9;

export interface Side {
  readonly folder: string;
  readonly scenario: string;
  readonly runs: number;
  readonly objective: number;
  readonly score: number;
  readonly cost: number;
  readonly boundary: number;
  readonly units: number;
  readonly targetsMet: number;
  readonly targets: number;
  /** Of the targets that are required and can be reached. */
  readonly targetsMissed: number;
  readonly broken: readonly string[];
  /** (objective − bound) ÷ |objective|. Null without a bound, or for a plan that the bound does not cover. */
  readonly aboveBound: number | null;
  readonly mismatches: readonly string[];
}

export interface Comparison {
  readonly targets: TargetKind;
  readonly a: Side;
  readonly b: Side;
  readonly better: 'a' | 'b' | 'neither';
  /** The ids of the units that only B selects, and of those that only A does. */
  readonly gained: readonly number[];
  readonly lost: readonly number[];
  /** Units in both ÷ units in either, among all and among the unlocked ones. */
  readonly overlap: number;
  readonly overlapUnlocked: number;
  /** Over the unlocked units. The correlation is null where either side has no variation. */
  readonly frequency: { readonly correlation: number | null; readonly meanDifference: number } | null;
  readonly bound: { readonly value: number; readonly from: 'a' | 'b'; readonly targets: TargetKind } | null;
}

export function compare(project: Project, a: Outcome, b: Outcome, targets: TargetKind): Comparison {
  const { ids, statuses } = project.units;
  const bounds = (['a', 'b'] as const).flatMap((from) => {
    const { proof } = { a, b }[from];
    return proof && proof.bound !== null ? { value: proof.bound, from, targets: proof.targets } : [];
  });
  const [bound = null] = bounds.sort(
    (one, other) =>
      Number(other.targets === targets) - Number(one.targets === targets) ||
      senseOf(project) * (other.value - one.value),
  );
  const all = [...ids.keys()];
  const unlocked = all.filter((unit) => statuses[unit] < LOCKED_IN);
  const only = (one: Outcome, other: Outcome): number[] =>
    all.filter((unit) => one.plan[unit] > other.plan[unit]).map((unit) => ids[unit]);
  const overlapIn = (units: number[]): number => {
    const either = units.filter((unit) => a.plan[unit] | b.plan[unit]);
    return either.length === 0 ? 1 : either.filter((unit) => a.plan[unit] & b.plan[unit]).length / either.length;
  };
  return {
    targets,
    a: sideOf(project, a, bound),
    b: sideOf(project, b, bound),
    better: betterOf(a, b, senseOf(project)),
    gained: only(b, a),
    lost: only(a, b),
    overlap: overlapIn(all),
    overlapUnlocked: overlapIn(unlocked),
    frequency: a.frequency && b.frequency && unlocked.length > 0 ? agreement(unlocked, a.frequency, b.frequency) : null,
    bound,
  };
}

/** Keeping the constraints comes first, then meeting the targets, then the objective. If both miss targets, the Score. */
function betterOf(a: Outcome, b: Outcome, sense: number): Comparison['better'] {
  const bothMiss = a.missed.length > 0 && b.missed.length > 0;
  const rank = ({ broken, missed, objective, evaluation }: Outcome): number[] => [
    Math.sign(broken.length),
    Math.sign(missed.length),
    bothMiss ? evaluation.score : sense * objective,
  ];
  const [first, second] = [rank(a), rank(b)];
  const at = first.findIndex((value, place) => Math.abs(value - second[place]) > TIE * Math.abs(value));
  return at < 0 ? 'neither' : first[at] < second[at] ? 'a' : 'b';
}

function sideOf(project: Project, outcome: Outcome, bound: Comparison['bound']): Side {
  const { folder, evaluation, objective, missed, broken, mismatches } = outcome;
  const { targeted, met } = targetsMet(project, evaluation);
  const covered = bound && assess(project, outcome.plan, bound.targets, requirementsOf(project).unreachable);
  const excess =
    bound && covered && isValid(covered)
      ? Math.abs(covered.objective - bound.value) / Math.abs(covered.objective) || 0
      : null;
  return {
    folder: folder.shown,
    scenario: folder.name,
    runs: outcome.runCount,
    objective,
    score: evaluation.score,
    cost: evaluation.cost,
    boundary: evaluation.connectivity,
    units: evaluation.selectedUnits,
    targetsMet: met.length,
    targets: targeted.length,
    targetsMissed: missed.length,
    broken,
    aboveBound: excess === Infinity ? null : excess,
    mismatches,
  };
}

function agreement(units: readonly number[], a: Float64Array, b: Float64Array): Comparison['frequency'] {
  const mean = (value: (unit: number) => number): number =>
    units.reduce((sum, unit) => sum + value(unit), 0) / units.length;
  const [meanA, meanB] = [mean((unit) => a[unit]), mean((unit) => b[unit])];
  const spread = Math.sqrt(mean((unit) => (a[unit] - meanA) ** 2) * mean((unit) => (b[unit] - meanB) ** 2));
  return {
    correlation: spread > 1e-12 ? mean((unit) => (a[unit] - meanA) * (b[unit] - meanB)) / spread : null,
    meanDifference: mean((unit) => Math.abs(a[unit] - b[unit])),
  };
}
