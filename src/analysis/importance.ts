import { InputError } from '../base/input-error.js';
import { counted } from '../base/messages.js';
import { hasZones, LOCKED_OUT, type Plan, type Project } from '../project/project.js';
import { sumLines, type Sparse } from '../base/sparse.js';
import { ferrierScores } from './ferrier.js';
import { evenBudgets, rankScores, type RankStep } from './rank.js';
import { replacementCosts, type ImportanceSettings } from './replacement.js';
import type { Method } from './methods.js';
import { needWholeUnits } from '../criteria/constraints/proportional.js';

const USUAL_STEPS = 10;

export interface ImportanceOptions extends ImportanceSettings {
  /** Whether rarity and replacement cost are put on a scale from 0.01 to 1. */
  readonly rescale: boolean;
  readonly steps?: number;
  readonly budgets?: readonly number[];
}

export interface Importance {
  /** By unit; 0 for those that are not selected. */
  readonly scores: Float64Array;
  /** Ferrier's parts of each score. */
  readonly byFeature?: Sparse;
  readonly steps?: readonly RankStep[];
  readonly notices: readonly string[];
}

export const NO_IMPORTANCE_WITH_ZONES =
  'Scores of importance are for units that are selected or not, so a project with zones has none. To see how often each unit takes each zone, use report, or set SAVESUMSOLN 3.';

export async function importanceOf(
  project: Project,
  plan: Plan,
  method: Method,
  options: ImportanceOptions,
): Promise<Importance> {
  if (hasZones(project)) throw new InputError(NO_IMPORTANCE_WITH_ZONES);
  const scaled = (scores: Float64Array): Float64Array => (options.rescale ? rescaled(scores) : scores);
  if (method === 'ferrier') {
    const byFeature = ferrierScores(project, plan);
    return { scores: lineTotals(byFeature, plan, (at) => byFeature.values[at]), byFeature, notices: [] };
  }
  if (method === 'rarity') return { scores: scaled(rarityScores(project, plan)), notices: [] };

  needWholeUnits(project, `The method ${method} works on whole units`);
  const barred = plan.findIndex((selected, unit) => selected === 1 && project.units.statuses[unit] === LOCKED_OUT);
  if (barred >= 0)
    throw new InputError(
      `The plan selects unit ${project.units.ids[barred]}, which is locked out. Use the project that the plan was made for.`,
    );
  const caution = (unproven: number): string[] =>
    unproven > 0
      ? [
          `${counted(unproven, 'solve')} ended without a proof, so some scores are estimates. Use --gap 0 to prove them all.`,
        ]
      : [];
  if (method === 'replacement') {
    const { costs, unproven } = await replacementCosts(project, plan, options);
    return { scores: scaled(costs), notices: caution(unproven) };
  }
  const budgets = options.budgets ?? evenBudgets(project, plan, options.steps ?? USUAL_STEPS);
  const { scores, steps } = await rankScores(project, plan, budgets, options);
  return { scores, steps, notices: caution(steps.filter(({ proven }) => !proven).length) };
}

function lineTotals({ starts }: Sparse, plan: Plan, value: (at: number) => number): Float64Array {
  return Float64Array.from(plan, (selected, unit) => {
    let total = 0;
    for (let at = starts[unit]; selected && at < starts[unit + 1]; at++) total += value(at);
    return total;
  });
}

/** Rarity-weighted richness: Σ over features of amount ÷ (the largest amount × the total amount). */
function rarityScores({ amounts, features }: Project, plan: Plan): Float64Array {
  const { indices, values } = amounts;
  const totals = sumLines(amounts, features.count);
  const largest = new Float64Array(features.count);
  values.forEach((amount, at) => (largest[indices[at]] = Math.max(largest[indices[at]], amount)));
  return lineTotals(amounts, plan, (at) =>
    values[at] > 0 ? values[at] / largest[indices[at]] / totals[indices[at]] : 0,
  );
}

/** Zeros and infinities stay as they are. */
function rescaled(scores: Float64Array): Float64Array {
  const counts = (score: number): boolean => Number.isFinite(score) && Math.abs(score) > 1e-10;
  const sorted = scores.filter(counts).sort();
  const range = sorted[sorted.length - 1] - sorted[0];
  return scores.map((score) =>
    !counts(score) ? score : range < 1e-10 ? 0.505 : 0.01 + (0.99 * (score - sorted[0])) / range,
  );
}
