import { InputError } from '../base/input-error.js';
import type { TargetKind } from '../planning/assess.js';
import { lazyConstraints, listed, withDoubts } from './asked.js';
import type { Project } from '../project/project.js';

/** @throws InputError if the project's options have no meaning together. */
export function refuseClashes(project: Project, targets: TargetKind): void {
  if (project.goal && targets === 'soft')
    throw new InputError(
      withDoubts(
        project,
        `Soft targets make the Score the objective, so they cannot be combined with ${project.goal}. Drop one of them.`,
      ),
    );
  const counted = project.goal === 'max-features' || project.goal === 'max-cover' ? [project.goal] : [];
  const whole = project.proportional ? [...counted, ...lazyConstraints(project)] : [];
  if (whole.length > 0)
    throw new InputError(
      withDoubts(
        project,
        `Proportional decisions cannot be combined with ${listed(whole)}, for which a unit is in or out. Drop one of them.`,
      ),
    );
}
