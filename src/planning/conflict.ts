import { constraintsOf, withDoubts } from '../criteria/asked.js';
import type { Constraint } from '../criteria/criterion.js';
import type { Project } from '../project/project.js';
import { TARGETS_IN_CONFLICT } from '../criteria/targets/targets.js';
import { locksInConflict } from '../criteria/constraints/locks.js';
import { IN_CHECK_ORDER } from '../criteria/list.js';
import { listed } from '../base/listed.js';
import type { UnreachableTarget } from '../criteria/requirements.js';

const NO_PLAN = 'No plan can keep to';

/**
 * Says which constraints leave no plan between them. Each in turn is lifted, and stays lifted if there is still none.
 * Lifting the locks can bring more of a target within reach, so they go last.
 */
export async function describeConflict(
  project: Project,
  hasHardTargets: boolean,
  hasNoPlan: (project: Project) => Promise<boolean>,
): Promise<string> {
  const suspects = [
    ...constraintsOf(project),
    ...(hasHardTargets ? [TARGETS_IN_CONFLICT] : []),
    ...locksInConflict(project),
  ];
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

/** A sentence for each constraint that is out of reach whichever free units are taken. This needs no search. */
export function describeUnreachableLimits(project: Project): string[] {
  const reasons = constraintsOf(project, IN_CHECK_ORDER).flatMap((constraint) => constraint.outOfReach?.() ?? []);
  return reasons.map((reason) => `${NO_PLAN} ${reason}`);
}

/** For a search that ended before it found a plan or proved that there is none. */
export function describeVainSearch(project: Project): string {
  const names = ['the targets', ...constraintsOf(project).map(({ name }) => name)];
  return withDoubts(
    project,
    `The search ended before it found a plan that keeps to ${listed(names)}, though there may be one. Loosen one of them, or search for longer with --gap 0.05 --time-limit 600.`,
  );
}

/** For targets that do not fit in a cost limit, whether that is `proven` or not. */
export function describeSoftening({ key, value }: NonNullable<Constraint['softensTargets']>, proven: boolean): string {
  const finding = proven ? 'No plan meets the targets' : 'No plan was found that meets the targets';
  return `${finding} within ${key} ${value}, so the targets are soft and the Score is minimised.`;
}

/** Causes of conflict that a user would not guess, each after a space. */
export function describeHints(project: Project, unreachable: readonly UnreachableTarget[]): string {
  const hints = constraintsOf(project).flatMap((constraint) => constraint.hint?.(unreachable) ?? []);
  return hints.map((hint) => ` ${hint}`).join('');
}
