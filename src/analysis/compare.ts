import { sumOfTerms } from '../criteria/asked.js';
import type { TargetKind, Term } from '../criteria/criterion.js';
import { senseOf } from '../criteria/objectives/choice.js';
import { hasZones, type Project } from '../project/project.js';
import { constantOf } from '../project/zones/measures.js';
import { countTargets } from './coverage.js';
import { likenessOf, type Likeness } from './likeness.js';
import { scopeOf, type Outcome } from './outcome.js';
import { objectiveIfCovered, type Scope } from './shortfall.js';

/** Objectives this close are the same. */
export const TIE = 1e-9;

export interface Side {
  readonly folder: string;
  readonly scenario: string;
  readonly runs: number;
  readonly objective: number;
  readonly score: number;
  readonly cost: number;
  readonly boundary: number;
  /** Set where the objective has further parts. */
  readonly terms?: readonly Term[];
  readonly units: number;
  /** Set where there are zones. */
  readonly zones?: readonly { readonly name: string; readonly units: number }[];
  readonly targetsMet: number;
  readonly targets: number;
  /** Of the targets that are required and can be reached. */
  readonly targetsMissed: number;
  /** With zones: the share of each of those targets that is missing, added up. */
  readonly shareMissed?: number;
  readonly broken: readonly string[];
  /** (objective − bound) ÷ |objective − constant|. Null without a bound, or for a plan that the bound does not cover. */
  readonly aboveBound: number | null;
  readonly mismatches: readonly string[];
}

export interface Comparison extends Likeness {
  readonly targets: TargetKind;
  readonly a: Side;
  readonly b: Side;
  readonly better: 'a' | 'b' | 'neither';
  readonly bound: (Scope & { readonly value: number; readonly from: 'a' | 'b' }) | null;
  /** With zones: the part of every objective that is paid for the units' outer edges. */
  readonly constant?: number;
}

export function compare(project: Project, a: Outcome, b: Outcome, targets: TargetKind): Comparison {
  const bounds = (['a', 'b'] as const).flatMap((from) => {
    const { proof } = { a, b }[from];
    return proof && proof.bound !== null ? { value: proof.bound, from, ...scopeOf(proof) } : [];
  });
  const [bound = null] = bounds.sort(
    (one, other) =>
      Number(other.targets === targets) - Number(one.targets === targets) ||
      senseOf(project) * (other.value - one.value),
  );
  return {
    targets,
    a: sideOf(project, a, bound),
    b: sideOf(project, b, bound),
    better: betterOf(a, b, senseOf(project)),
    ...likenessOf(project, a, b),
    bound,
    ...(hasZones(project) && { constant: constantOf(project) }),
  };
}

/**
 * Keeping the constraints comes first, then meeting the targets, then the objective. If both miss targets, the Score
 * and any further terms decide; or with zones the share that is missed and then the objective, as in a run.
 */
function betterOf(a: Outcome, b: Outcome, sense: number): Comparison['better'] {
  const bothMiss = a.missed.length > 0 && b.missed.length > 0;
  const rank = ({ broken, missed, shortfall, objective, evaluation, terms }: Outcome): number[] => [
    Math.sign(broken.length),
    Math.sign(missed.length),
    bothMiss ? (shortfall?.share ?? evaluation.score + sumOfTerms(terms)) : 0,
    bothMiss && !shortfall ? 0 : sense * objective,
  ];
  const [first, second] = [rank(a), rank(b)];
  const at = first.findIndex((value, place) => Math.abs(value - second[place]) > TIE * Math.abs(value));
  return at < 0 ? 'neither' : first[at] < second[at] ? 'a' : 'b';
}

function sideOf(project: Project, outcome: Outcome, bound: Comparison['bound']): Side {
  const { folder, evaluation, objective, terms, missed, shortfall, broken, mismatches } = outcome;
  const { all, met } = countTargets(project, evaluation);
  const covered = bound ? objectiveIfCovered(project, outcome, bound) : undefined;
  const constant = hasZones(project) ? constantOf(project) : 0;
  const excess =
    bound && covered !== undefined ? Math.abs(covered - bound.value) / Math.abs(covered - constant) || 0 : null;
  return {
    folder: folder.shown,
    scenario: folder.name,
    runs: outcome.runCount,
    objective,
    score: evaluation.score,
    cost: evaluation.cost,
    boundary: evaluation.connectivity,
    ...(terms.length > 0 && { terms }),
    units: evaluation.selectedUnits,
    zones: project.zones?.names.map((name, zone) => ({ name, units: evaluation.zones?.unitCounts[zone] ?? 0 })),
    targetsMet: met,
    targets: all,
    targetsMissed: missed.length > 0 ? (shortfall?.targets ?? missed.length) : 0,
    shareMissed: shortfall?.share,
    broken,
    aboveBound: excess === Infinity ? null : excess,
    mismatches,
  };
}
