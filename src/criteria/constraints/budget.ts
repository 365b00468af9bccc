import { figure } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { parseAmount } from '../../base/numbers.js';
import type { Project } from '../../project/project.js';
import type { ZoneLimit, Zones } from '../../project/zones/zones.js';
import { costCap } from './sum-limit.js';
import { splitZone } from './zone-scope.js';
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
      help: 'the most that a plan may cost: an amount, or 5% of the total; with zones, also for one zone, such as 500,reserve:20%',
      join: (earlier, later) => (`${earlier}${later}`.includes(':') ? `${earlier},${later}` : later),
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
  withZones: { keys: ['BUDGET'], limits: readZoneBudgets },
};

export function readBudget({ units }: Project, input: Input): Budgeted | undefined {
  const needs = 'an amount or a percentage is needed. Write it like 5000 or 5%';
  const most = input.parsed('BUDGET', needs, (text) => parseAmount(text, units.costs));
  return most === undefined ? undefined : { budget: most };
}

/** A percentage is of the most that could be spent: with each unit in its dearest zone, or all in the budget's zone. */
function readZoneBudgets(zones: Zones, input: Input): ZoneLimit[] {
  const { count, costs, names } = zones;
  const place = input.placeOf('BUDGET');
  const needs = 'an amount or a percentage is needed, overall or for a zone. Write it like 5000 or 5000,reserve:20%';
  const parts = input.parsed('BUDGET', needs, (text) => {
    const all = text.split(',').map((part) => splitZone(zones, part, place));
    return all.every(({ rest }) => parseAmount(rest, []) !== undefined) ? all : undefined;
  });
  return (parts ?? []).map(({ zone, rest }, at, all) => {
    const scope = zone === undefined ? '' : ` for the zone ${names[zone]}`;
    if (all.findIndex((other) => other.zone === zone) < at)
      throw new InputError(`${place}: there are two budgets${scope}. Keep one, and write it without commas.`);
    const dearest = Float64Array.from({ length: costs.length / count }, (_, unit) =>
      zone === undefined ? Math.max(...costs.subarray(unit * count, (unit + 1) * count)) : costs[unit * count + zone],
    );
    const bound = parseAmount(rest, dearest) ?? NaN;
    if (rest.endsWith('%'))
      input.note(
        `The budget${scope} is ${figure(bound)}: ${rest} of the cost with every unit in ${zone === undefined ? 'its dearest' : 'that'} zone.`,
      );
    const values = zone === undefined ? costs : costs.map((cost, choice) => (choice % count === zone ? cost : 0));
    return { name: `the budget of ${figure(bound)}${scope}`, values, sense: '<=', bound };
  });
}

export function withBudget(project: Project, most: number | undefined): Project & Budgeted {
  return { ...project, budget: most };
}
