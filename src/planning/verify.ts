import { assess, type TargetKind } from './assess.js';
import type { Plan, Project } from '../project/project.js';
import type { UnreachableTarget } from './settings-and-solution.js';

/** Checks a plan from the user's own numbers, and returns its objective. A plan that fails is a fault in the solver. */
export function verify(
  project: Project,
  plan: Plan,
  targets: TargetKind,
  unreachable: readonly UnreachableTarget[],
): number {
  const { objective, missed, broken } = assess(project, plan, targets, unreachable);
  if (broken.length > 0) throw new Error(`A plan breaks ${broken[0]}.`);
  if (missed.length > 0) throw new Error(`A plan misses a target of feature ${project.features.ids[missed[0]]}.`);
  return objective;
}
