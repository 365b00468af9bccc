import { figure } from '../base/figures.js';
import { constraintsOf, listed, withDoubts, type Constraint } from '../criteria/asked.js';
import { rangeOfSum } from '../criteria/constraints/sum-limit.js';
import { meets, type Limit, type Project } from '../project/project.js';
import type { UnreachableTarget } from './settings-and-solution.js';

const NO_PLAN = 'No plan can keep to';

const TARGETS: Constraint = {
  name: 'the targets',
  lazy: false,
  without: (project) => ({
    ...project,
    features: { ...project.features, penaltyFactors: new Float64Array(project.features.count) },
  }),
};

const LOCKS: Constraint = {
  name: 'the locked units',
  lazy: false,
  without: (project) => ({ ...project, units: { ...project.units, statuses: new Uint8Array(project.units.count) } }),
};

/**
 * Says which constraints leave no plan between them. Each in turn is lifted, and stays lifted if there is still none.
 * Lifting the locks can bring more of a target within reach, so they go last.
 */
export async function describeConflict(
  project: Project,
  hasHardTargets: boolean,
  hasNoPlan: (project: Project) => Promise<boolean>,
): Promise<string> {
  const suspects = [...constraintsOf(project), ...(hasHardTargets ? [TARGETS] : [])];
  if (project.units.statuses.some((status) => status > 1)) suspects.push(LOCKS);
  const needed: string[] = [];
  let rest = project;
  for (const { name, without } of suspects) {
    if (await hasNoPlan(without(rest))) rest = without(rest);
    else needed.push(name);
  }
  const remedy = needed.length > 1 ? 'These conflict: loosen or remove one of them.' : 'Loosen or remove it.';
  return withDoubts(project, `${NO_PLAN} ${listed(needed)}. ${remedy}`);
}

/** Whether a failure's message is one of `describeConflict`, which rests on a proof. */
export function isProvenConflict(message: string): boolean {
  return message.startsWith(NO_PLAN);
}

/** A sentence for each budget or limit that is out of reach whichever free units are taken. This needs no search. */
export function describeUnreachableLimits(project: Project): string[] {
  const { units, budget, costLimit, limits = [] } = project;
  const onCost = (name: string, bound: number | undefined): Limit[] =>
    bound === undefined ? [] : [{ name, values: units.costs, sense: '<=', bound }];
  const all = [
    ...onCost(`the budget of ${figure(budget ?? 0)}`, budget),
    ...onCost(`the cost limit of ${costLimit} (COSTTHRESH)`, costLimit),
    ...limits.map((limit) => ({ ...limit, name: `the limit ${limit.name}` })),
  ];
  return all.flatMap(({ name, values, sense, bound }) => {
    const { least, most } = rangeOfSum(project, values);
    if (sense !== '>=' && !meets(-least, -bound))
      return `${NO_PLAN} ${name}: with the locked-in units, the least is ${figure(least)}. Raise it, or lock fewer units in.`;
    if (sense !== '<=' && !meets(most, bound))
      return `${NO_PLAN} ${name}: the units that are not locked out give at most ${figure(most)}. Lower it, or lock fewer units out.`;
    return [];
  });
}

/** For a search that ended before it found a plan or proved that there is none. */
export function describeVainSearch(project: Project): string {
  const names = ['the targets', ...constraintsOf(project).map(({ name }) => name)];
  return withDoubts(
    project,
    `The search ended before it found a plan that keeps to ${listed(names)}, though there may be one. Loosen one of them, or search for longer with --gap 0.05 --time-limit 600.`,
  );
}

/** A cause of conflict that a user would not guess. Empty if it does not apply. */
export function describeForcedHolders(unreachable: readonly UnreachableTarget[]): string {
  const target = unreachable.find(({ kind }) => kind === 'probability');
  return target
    ? ` The probability target of feature ${target.featureId} is out of reach, so plans must take every unit that holds it. Lowering it may help.`
    : '';
}
