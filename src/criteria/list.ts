import type { Project } from '../project/project.js';
import { budget } from './constraints/budget.js';
import { contiguity } from './constraints/contiguity.js';
import { corridors } from './constraints/corridors.js';
import { costThreshold } from './constraints/cost-threshold.js';
import { limits } from './constraints/limits.js';
import { locks } from './constraints/locks.js';
import { neighbours } from './constraints/neighbours.js';
import { proportional } from './constraints/proportional.js';
import { unitBounds } from './constraints/unit-bounds.js';
import type { Criterion } from './criterion.js';
import { objectiveChoice } from './objectives/choice.js';
import { boundary } from './penalties/boundary.js';
import { chargeLinks } from './penalties/charge-links.js';
import { columnPenalty } from './penalties/column.js';
import { rewardLinks } from './penalties/reward-links.js';
import { clumps } from './targets/clumps.js';
import { probabilities } from './targets/probabilities.js';
import { separation } from './targets/separation.js';
import { targets } from './targets/targets.js';

/** Every criterion, in the order of reading. A new one goes last. The objectives are named in objectives/choice.ts. */
const LIST = [
  costThreshold,
  clumps,
  separation,
  probabilities,
  boundary,
  limits,
  targets,
  locks,
  objectiveChoice,
  budget,
  neighbours,
  contiguity,
  proportional,
  unitBounds,
  columnPenalty,
  rewardLinks,
  chargeLinks,
  corridors,
] as const;

type DataOf<List> = List extends readonly [Criterion<infer Data>, ...infer Rest] ? Data & DataOf<Rest> : unknown;

/** A project with the fields that the criteria keep on it. Code that takes a plain `Project` cannot see them. */
export type PlanningProject = Project & DataOf<typeof LIST>;

export const CRITERIA: readonly Criterion[] = LIST;

const startingWith = (...first: Criterion[]): readonly Criterion[] => [...new Set([...first, ...CRITERIA])];

/** The order of the help text, and of the keys in a certificate. */
export const IN_HELP_ORDER = startingWith(
  objectiveChoice,
  budget,
  targets,
  neighbours,
  contiguity,
  corridors,
  limits,
  locks,
  boundary,
);
/** The order of rows and rules, and of constraints in a message. */
export const IN_MODEL_ORDER = startingWith(costThreshold, targets, clumps, separation, probabilities, budget);
/** The order in which `check` tells what is out of reach. */
export const IN_CHECK_ORDER = startingWith(budget);

export const OPTIONS = IN_HELP_ORDER.flatMap(({ options = [] }) => options);
