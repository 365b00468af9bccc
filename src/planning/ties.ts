import { goalParts, goalValue, weightOf } from '../criteria/objectives/within-budget.js';
import { objectiveTerms } from '../criteria/objective-terms.js';
import { formulate, type Formulation } from './formulate.js';
import { meets, type Goal, type Plan, type Project } from '../project/project.js';
import { requirementsOf, type LinearTarget } from '../criteria/requirements.js';
import { holdingsOf } from '../criteria/objectives/target-count.js';

/** The search for the cheapest plan that holds what a given plan holds towards its goal. */
export interface SameHoldings {
  readonly formulation: Formulation;
  /** Whether every plan that is as good on the goal is among these. Otherwise some may serve other features instead. */
  readonly complete: boolean;
}

/** Turns what the plan achieves into hard targets, under which cost alone is minimised. */
export function sameHoldings(project: Project, goal: Exclude<Goal, 'max-utility'>, plan: Plan): SameHoldings {
  const holdings = holdingsOf(project, plan);
  const heldOf = ({ feature, kind }: LinearTarget): number =>
    (kind === 'amount' ? holdings.held : holdings.occurrences)[feature];
  const parts = goalParts(project, goal, holdings);
  const level = goalValue(project, goal, holdings);
  const largest = goal === 'min-largest-shortfall';
  const all: readonly LinearTarget[] =
    goal === 'max-cover'
      ? Array.from(project.features.ids, (_, feature) => ({ feature, kind: 'amount', target: 1, available: Infinity }))
      : requirementsOf(project).linear;
  const counted = all.filter(({ feature }) => largest || weightOf(project, feature) > 0);
  const keptOf = (row: LinearTarget): number => {
    if (goal === 'min-shortfall') return row.target;
    const { targets, occurrenceTargets } = project.features;
    // The subtraction may round upwards, which must not rule out a plan that ties.
    if (largest && level > 0)
      return (row.kind === 'amount' ? targets : occurrenceTargets)[row.feature] * (1 - level * (1 + 1e-13));
    return largest ? row.target : row.target * parts[row.feature];
  };
  const rowTargets = counted
    .map((row) => ({ ...row, target: Math.min(keptOf(row), heldOf(row)) }))
    .filter(({ target }) => target > 0);
  const terms = { costIn: project.units.costs.slice(), rowTargets, priceOf: () => Infinity, rules: [] };
  return {
    formulation: formulate({ ...project, boundaryWeight: 0 }, 'hard', () => terms),
    complete: largest || counted.every((row) => meets(heldOf(row), Math.min(row.target, row.available))),
  };
}

/** The project's own problem, with `price` added to the objective for each 1 of cost. */
export function withPricedCost(project: Project, price: number): Formulation {
  return formulate(project, 'hard', (linear) => {
    const terms = objectiveTerms(project, linear, 'hard');
    return { ...terms, costIn: terms.costIn.map((own, unit) => own + price * project.units.costs[unit]) };
  });
}
