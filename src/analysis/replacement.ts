import { InputError } from '../base/input-error.js';
import { basePenalty } from '../project/base-penalty.js';
import { selectedIn } from '../project/lookups.js';
import { formulate } from '../planning/formulate.js';
import { termsOf } from '../problem/problem.js';
import { LOCKED_IN, type Plan, type Project } from '../project/project.js';
import { WORK } from '../solver/budgets.js';
import { inParallel, solveOne, type Answer, type ManySettings } from '../solver/solve-many.js';
import type { TargetKind } from '../criteria/criterion.js';

export interface ImportanceSettings extends Pick<ManySettings, 'threads' | 'seed'> {
  readonly targets: TargetKind;
  /** Without one, each solve tries for the optimum with a limited effort. */
  readonly gap: number | undefined;
  readonly onProgress?: (done: number, all: number) => void;
}

/**
 * By selected unit: how much the objective worsens when it is ruled out, the rest of the plan is kept, and other units
 * make up for it. Infinity where none can. `unproven` counts the solves that ran out of effort.
 */
export async function replacementCosts(
  project: Project,
  plan: Plan,
  settings: ImportanceSettings,
): Promise<{ costs: Float64Array; unproven: number }> {
  const { units, features } = project;
  // Locked-in units are tested like any other, so the formulation must fix only those that a target cannot do without.
  const unlocked: Project = {
    ...project,
    units: { ...units, statuses: units.statuses.map((status) => (status === LOCKED_IN ? 0 : status)) },
    ...(settings.targets === 'soft' && {
      basePenalties: features.ids.map((_, feature) => basePenalty(project, feature)),
    }),
  };
  const formulation = formulate(unlocked, settings.targets);
  const kept = formulation.fixed.map((value, unit) => (plan[unit] || units.statuses[unit] === LOCKED_IN ? 1 : value));
  const work = settings.gap === undefined ? WORK.replacement(termsOf(formulation.problem)) : Infinity;
  const solve = (fixed: Int8Array): Promise<Answer> =>
    solveOne({ ...formulation, fixed }, { ...settings, gap: settings.gap ?? 0, threads: 1, work });

  const baseline = await solveOne(
    { ...formulation, fixed: kept },
    { ...settings, gap: settings.gap ?? 0, work: 10 * work },
  );
  if (baseline.objective === Infinity)
    throw new InputError(
      'No valid plan holds all the units of this one, so they have no replacement cost. Run "score" to see what it breaks.',
    );
  const costs = new Float64Array(units.count);
  const selected = selectedIn(plan);
  let done = 0;
  let unproven = Number(!baseline.proven);
  await inParallel(selected, settings.threads, async (unit) => {
    const essential = formulation.fixed[unit] === 1;
    const { objective, proven } = essential ? { objective: Infinity, proven: true } : await solve(kept.with(unit, 0));
    const change = objective - baseline.objective;
    costs[unit] = Math.abs(change) <= 1e-12 * Math.abs(baseline.objective) ? 0 : change;
    unproven += Number(!proven);
    settings.onProgress?.(++done, selected.length);
  });
  return { costs, unproven };
}
