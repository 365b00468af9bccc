import type { Project } from '../../model/project.js';

/** About two seconds on two cores. */
const LEAST_WORK = 2.2e9;

/** The work that a run without a requested gap may spend on its best plan and its alternatives together. */
export function effortAllowance({ units, amounts, links }: Project, patience: number): number {
  const amountsPerUnit = amounts.starts[units.count] / units.count;
  const linksPerUnit = links.lengths.length / units.count;
  // What one annealing step costs, at the least, in units of work. A third of the annealing's total is allowed.
  const step = 40 + 10 * amountsPerUnit + 2 * linksPerUnit;
  const size = units.count * (1 + amountsPerUnit + 2 * linksPerUnit);
  return Math.max(LEAST_WORK, (patience * step) / 3, 1000 * size);
}
