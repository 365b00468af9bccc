import { figure } from '../../base/figures.js';
import { parseAmount } from '../../base/numbers.js';
import type { Project } from '../../project/project.js';
import { costCap } from './sum-limit.js';
import type { Constraint, Criterion } from '../criterion.js';
import type { Input } from '../input.js';

export interface Budgeted {
  /** The most that a plan may cost, whatever its targets. */
  readonly budget?: number;
}

export const budget: Criterion<Budgeted> = {
  options: [
    {
      name: 'budget',
      key: 'BUDGET',
      placeholder: 'amount',
      help: 'the most that a plan may cost: an amount, or 5% of the total',
    },
  ],
  read: readBudget,
  constraints(project) {
    const { budget: most } = project;
    if (most === undefined) return [];
    const capNamed = (amount: string | number): Omit<Constraint, 'without'> =>
      costCap(project, `the budget of ${amount}`, most, 'budget');
    return [
      {
        ...capNamed(Number(most.toPrecision(10))),
        outOfReach: capNamed(figure(most)).outOfReach,
        without: (other) => withBudget(other, undefined),
        summary: ` within a budget of ${figure(most)}`,
      },
    ];
  },
  sweep: {
    name: 'budget',
    label: 'Budget',
    example: '1%,2%,5%',
    parse: (text, { units }) => parseAmount(text, units.costs) ?? NaN,
    apply: withBudget,
  },
};

export function readBudget({ units }: Project, input: Input): Budgeted | undefined {
  const needs = 'an amount or a percentage is needed. Write it like 5000 or 5%';
  const most = input.parsed('BUDGET', needs, (text) => parseAmount(text, units.costs));
  return most === undefined ? undefined : { budget: most };
}

export function withBudget(project: Project, most: number | undefined): Project & Budgeted {
  return { ...project, budget: most };
}
