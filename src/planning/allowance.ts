import { penaltiesOf } from '../criteria/asked.js';
import type { Project } from '../project/project.js';
import { WORK } from '../solver/budgets.js';

/** The annealing steps of an ordinary project at its most patient: 100 runs of a million. */
const ORDINARY_PATIENCE = 1e8;
/** An annealing step of Marxan with Zones takes about this many times as long as one of Marxan's. */
const ZONE_STEP = 3;

/** How long a run without a requested gap goes on without a gain. An ordinary project's whole allowance fits in this. */
export function workWithoutGain(project: Project): number {
  return Math.max(WORK.stall, effortAllowance(project, ORDINARY_PATIENCE));
}

/** The work that a run without a requested gap may spend on its best plan and its alternatives together. */
export function effortAllowance(project: Project, patience: number): number {
  const { units, amounts, zones } = project;
  const amountsPerUnit = amounts.starts[units.count] / units.count;
  const linksPerUnit = penaltiesOf(project).reduce((sum, { links = 0 }) => sum + links, 0) / units.count;
  // What one annealing step costs, at the least, in units of work. A part of the annealing's total is allowed.
  const step = (zones ? ZONE_STEP : 1) * (50 + 12 * amountsPerUnit + 2.4 * linksPerUnit);
  const terms = units.count * (1 + amountsPerUnit + 2 * linksPerUnit);
  return Math.max((zones ? WORK.defaultZoneRun : WORK.defaultRun)(terms), (patience * step) / 8, WORK.leastRun(terms));
}
