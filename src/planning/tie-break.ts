import { objectiveValue } from './assess.js';
import { evaluatePlan, holdingsOf } from '../project/evaluate.js';
import { formulate, type Formulation } from './formulate.js';
import type { Plan, Project } from '../project/project.js';
import { sumOf } from '../base/sparse.js';
import { gapBetween, OPTIMAL_GAP } from '../solver/gap.js';
import { solveFractions, type Fractions } from './fractions.js';
import type { Pool } from '../solver/threads/pool.js';
import { searchFor } from '../solver/control/search-for.js';
import type { Search } from '../solver/control/search.js';
import { objectiveFor, senseOf } from '../criteria/objectives/choice.js';
import { penaltiesOf, requirementsOf, withoutPenalties } from '../criteria/asked.js';

/** Objectives tie when they differ by no more than this share, which is rounding. */
const TIE = 1e-12;
/** What a plan's cost is made to weigh beside its objective. Each is tried when the one before gave some objective up. */
const COST_SHARES = [1e-3, 1e-5, 1e-7];

export interface Cheapest {
  readonly plan: Plan;
  /** Where every target is met: the search for the cheapest such plan, which is also the place to look for other runs. */
  readonly search?: Search;
  /** Set where the search for a cheaper plan ended with more than the gap left to prove. */
  readonly unproven?: boolean;
}

/**
 * The cheapest plan that is as good as the search's best on a budget objective. It never gives up any of the objective,
 * so the search's bound still stands.
 */
export async function breakTies(
  project: Project,
  first: Search,
  pool: Pool,
  { gap, work }: { gap: number; work: number },
): Promise<Cheapest> {
  const objective = objectiveFor(project);
  const optimal = gapBetween(first.objective, first.bound) <= OPTIMAL_GAP;
  const maximised = objective.sense < 0;
  let { plan } = first;
  // An objective that charges for cost does so by less than most gaps can see.
  if (!objective.sameHoldings || (objective.chargesCost && optimal) || pool.stopped) return { plan };
  const end = pool.spent + work;
  const solve = async (formulation: Formulation, wanted: number): Promise<Search> => {
    const search = searchFor(formulation, wanted, pool);
    search.offer(plan);
    await search.findBest({ usual: Math.max(end - pool.spent, work / 10) });
    if (search.objective < Infinity) plan = cheapestBest(project, [plan, search.plan]);
    return search;
  };

  if (penaltiesOf(project).every(({ weight, isEmpty }) => weight === 0 || isEmpty)) {
    // What the plan achieves becomes hard targets, under which cost alone is minimised.
    const { linear } = requirementsOf(project);
    const { rowTargets, complete } = objective.sameHoldings(project, holdingsOf(project, plan), linear);
    const terms = { costIn: project.units.costs.slice(), rowTargets };
    const formulation = formulate(withoutPenalties(project), 'hard', () => terms);
    const search = await solve(formulation, gap);
    const found = search.objective < Infinity;
    if (complete && found)
      return {
        plan,
        unproven: !search.reachedGap,
        ...(!maximised && measure(project, plan).objective === 0 && { search }),
      };
  }
  // Plans may also tie by serving other features, or by their penalties. That is only worth a search at the optimum.
  for (const share of optimal ? COST_SHARES : []) {
    if (pool.stopped) break;
    const search = await solve(withPricedCost(project, priceFor(project, share, first.objective, plan)), 0);
    if (!search.reachedGap) return { plan, unproven: true };
    if (!isWorse(measure(project, search.plan).objective, first.objective)) break;
  }
  return { plan };
}

/** The same for proportional decisions, whose objective is known to fewer digits. */
export async function breakFractionTies(project: Project, first: Fractions, pool: Pool): Promise<Fractions> {
  const costOf = (fractions: Float64Array): number =>
    sumOf(fractions.map((part, unit) => part * project.units.costs[unit]));
  const { withinBudget, sense } = objectiveFor(project);
  for (const share of withinBudget && sense > 0 ? COST_SHARES : []) {
    if (pool.stopped) break;
    const price = priceFor(project, share, first.objective, first.fractions);
    const { fractions, objective } = await solveFractions(project, withPricedCost(project, price), 0, pool);
    const ties =
      objective - price * costOf(fractions) <= first.objective + OPTIMAL_GAP * (Math.abs(first.objective) || 0.1);
    if (ties) return costOf(fractions) < costOf(first.fractions) ? { ...first, fractions } : first;
  }
  return first;
}

/** Of the plans with the best objective, the first that costs least. */
export function cheapestBest(project: Project, plans: readonly Plan[]): Plan {
  return plans
    .map((plan) => ({ plan, ...measure(project, plan) }))
    .reduce((kept, next) =>
      isWorse(kept.objective, next.objective) || (!isWorse(next.objective, kept.objective) && next.cost < kept.cost)
        ? next
        : kept,
    ).plan;
}

function measure(project: Project, plan: Plan): { objective: number; cost: number } {
  const evaluation = evaluatePlan(project, plan);
  return { objective: senseOf(project) * objectiveValue(project, plan, evaluation, 'hard'), cost: evaluation.cost };
}

function isWorse(objective: number, than: number): boolean {
  return objective > than + TIE * Math.abs(than);
}

/** The project's own problem, with `price` added to the objective for each 1 of cost. */
function withPricedCost(project: Project, price: number): Formulation {
  return formulate(project, 'hard', (linear) => {
    const terms = objectiveFor(project).terms(project, linear, 'hard');
    return { ...terms, costIn: terms.costIn.map((own, unit) => own + price * project.units.costs[unit]) };
  });
}

/** The price at which the plan's cost comes to a share of its objective. */
function priceFor({ units }: Project, share: number, objective: number, plan: Plan | Float64Array): number {
  const spent = sumOf(units.costs.map((cost, unit) => Math.abs(cost) * plan[unit]));
  return (share * (Math.abs(objective) || 1)) / (spent || sumOf(units.costs.map(Math.abs)) || 1);
}
