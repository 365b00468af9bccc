import type { Project } from '../project/project.js';

/** About two seconds on two cores, less what reading and relaxing a project take for each term. */
const LEAST_WORK = 2e9;
/** The annealing steps of an ordinary project at its most patient: 100 runs of a million. */
const ORDINARY_PATIENCE = 1e8;
/** About ten seconds on two cores. Shorter lulls are common in a search that is still gaining. */
const LEAST_WORK_WITHOUT_GAIN = 1e10;

/** How long a run without a requested gap goes on without a gain. An ordinary project's whole allowance fits in this. */
export function workWithoutGain(project: Project): number {
  return Math.max(LEAST_WORK_WITHOUT_GAIN, effortAllowance(project, ORDINARY_PATIENCE));
}

/** The work that a run without a requested gap may spend on its best plan and its alternatives together. */
export function effortAllowance({ units, amounts, links }: Project, patience: number): number {
  const amountsPerUnit = amounts.starts[units.count] / units.count;
  const linksPerUnit = links.lengths.length / units.count;
  // What one annealing step costs, at the least, in units of work. A part of the annealing's total is allowed.
  const step = 50 + 12 * amountsPerUnit + 2.4 * linksPerUnit;
  const terms = units.count * (1 + amountsPerUnit + 2 * linksPerUnit);
  return Math.max(LEAST_WORK - 3000 * terms, (patience * step) / 6, 5e8 + 1000 * terms);
}
