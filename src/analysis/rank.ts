import { InputError } from '../base/input-error.js';
import { constraintsOf, withoutPenalties } from '../criteria/asked.js';
import { evaluatePlan } from '../project/evaluate.js';
import { formulate } from '../planning/formulate.js';
import { LOCKED_IN, type Plan, type Project } from '../project/project.js';
import { effortAllowance } from '../planning/allowance.js';
import { solveOne } from '../solver/solve-many.js';
import type { ImportanceSettings } from './replacement.js';
import { sumOf } from '../base/sparse.js';
import { objectiveFor, withGoal } from '../criteria/objectives/choice.js';
import { minShortfall } from '../criteria/objectives/min-shortfall.js';
import { withBudget } from '../criteria/constraints/budget.js';
import { listed } from '../base/listed.js';

export interface RankStep {
  readonly budget: number;
  readonly objective: number;
  readonly units: number;
  readonly proven: boolean;
}

function lockedPart({ units }: Project, plan: Plan): Plan {
  return plan.map((selected, unit) => selected & Number(units.statuses[unit] === LOCKED_IN));
}

/** `steps` budgets, evenly spaced from the cost of the plan's locked-in units up to the plan's own. */
export function evenBudgets(project: Project, plan: Plan, steps: number): number[] {
  const others = constraintsOf(project).flatMap(({ name, capsCost }) => (capsCost ? [] : name));
  if (others.length > 0)
    throw new InputError(`With ${listed(others)}, a small budget may allow no plan. Give the steps with --budgets.`);
  const cost = sumOf(project.units.costs, plan);
  const locked = sumOf(project.units.costs, lockedPart(project, plan));
  return Array.from({ length: steps }, (_, step) =>
    step + 1 === steps ? cost : locked + ((step + 1) * (cost - locked)) / steps,
  );
}

/**
 * Builds the plan up again under one budget after another, keeping what each step took. A unit scores the share of the
 * steps that hold it. A project that minimises cost minimises shortfall here, without its penalties, which are in
 * units of cost and would swamp that.
 */
export async function rankScores(
  project: Project,
  plan: Plan,
  budgets: readonly number[],
  settings: ImportanceSettings,
): Promise<{ scores: Float64Array; steps: RankStep[] }> {
  const uncapped = constraintsOf(project).reduce((rest, own) => (own.capsCost ? own.without(rest) : rest), project);
  const aimed = objectiveFor(project).withinBudget ? uncapped : withGoal(withoutPenalties(uncapped), minShortfall.name);
  const work = settings.gap === undefined ? effortAllowance(project, 0) / 3 : Infinity;
  const scores = new Float64Array(plan.length);
  const steps: RankStep[] = [];
  let taken = lockedPart(project, plan);
  for (const budget of budgets) {
    const formulation = formulate(withBudget(aimed, budget), 'hard');
    const fixed = formulation.fixed.map((value, unit) => (taken[unit] ? 1 : plan[unit] ? value : 0));
    const answer = await solveOne({ ...formulation, fixed }, { ...settings, gap: settings.gap ?? 0.001, work });
    if (answer.objective === Infinity)
      throw new InputError(
        `No plan was found within the budget of ${budget}. Give rising budgets, above the cost of the locked-in units.`,
      );
    taken = answer.plan;
    taken.forEach((selected, unit) => (scores[unit] += selected));
    const evaluation = evaluatePlan(aimed, taken);
    steps.push({
      budget,
      objective: objectiveFor(aimed).measure?.(aimed, evaluation) ?? 0,
      units: evaluation.selectedUnits,
      proven: answer.proven,
    });
    settings.onProgress?.(steps.length, budgets.length);
  }
  return { scores: scores.map((count) => count / budgets.length), steps };
}
