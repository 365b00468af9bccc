import type { Evaluation } from '../project/evaluate.js';
import { keepsLimit, neighbourRows } from './constraints/sum-limit.js';
import { neighboursOf } from '../project/lookups.js';
import { meets, type Plan, type Project } from '../project/project.js';
import { isContiguous } from './constraints/contiguity.js';
import { separationWanted } from '../project/separation.js';
import { isKeptBy } from '../problem/terms.js';

/** Something that a project asks of every plan, by the name that its user knows. */
export interface Constraint {
  readonly name: string;
  /** Whether rules state it, and not rows. */
  readonly lazy: boolean;
  /** Absent where the features' own measures tell. */
  readonly isKeptBy?: (plan: Plan, evaluation: Evaluation) => boolean;
  readonly without: (project: Project) => Project;
}

/** The constraints that a project has besides its targets and locks. They stay hard when targets are soft. */
export function constraintsOf(project: Project): Constraint[] {
  const { features, costLimit, budget, leastNeighbours, clumping, chances = [] } = project;
  const found: Constraint[] = [];
  const add = (name: string, lazy: boolean, lifted: Partial<Project>, isKeptBy?: Constraint['isKeptBy']): void => {
    found.push({ name, lazy, isKeptBy, without: (other) => ({ ...other, ...lifted }) });
  };
  const anyFeature = (asks: (feature: number) => boolean): boolean =>
    features.penaltyFactors.some((factor, feature) => factor > 0 && asks(feature));

  if (costLimit !== undefined)
    add(`the cost limit of ${costLimit} (COSTTHRESH)`, false, { costLimit: undefined }, (_, { cost }) =>
      meets(-cost, -costLimit),
    );
  if (clumping && anyFeature((feature) => clumping.leastSizes[feature] > 0))
    add('targets with a minimum clump size (target2)', true, { clumping: undefined });
  if (anyFeature((feature) => separationWanted(project, feature) > 0))
    add('separation (sepnum)', true, { separation: undefined });
  if (chances.some(({ weight, confidences }) => weight > 0 && confidences.some((confidence) => confidence > 0)))
    add('probability targets (ptarget1d, ptarget2d)', true, { chances: undefined });
  if (budget !== undefined)
    add(`the budget of ${Number(budget.toPrecision(10))}`, false, { budget: undefined }, (_, { cost }) =>
      meets(-cost, -budget),
    );
  for (const limit of project.limits ?? []) {
    found.push({
      name: `the limit ${limit.name}`,
      lazy: false,
      isKeptBy: (plan) => keepsLimit(limit, plan),
      without: (other) => ({ ...other, limits: other.limits?.filter((kept) => kept !== limit) }),
    });
  }
  if (leastNeighbours)
    add(`${leastNeighbours} neighbours for each unit`, false, { leastNeighbours: 0 }, (plan) =>
      neighbourRows(project).every((row) => isKeptBy(row, plan)),
    );
  if (project.contiguous)
    add('contiguity', true, { contiguous: false }, (plan) => isContiguous(plan, neighboursOf(project)));
  return found;
}

export function lazyConstraints(project: Project): string[] {
  return constraintsOf(project).flatMap(({ name, lazy }) => (lazy ? name : []));
}

/** A message about constraints, followed by the doubts about them. */
export function withDoubts({ doubts = [] }: Project, message: string): string {
  return [message, ...doubts].join('\n');
}

/** `a`, `a and b`, `a, b and c`. */
export function listed(names: readonly string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}
