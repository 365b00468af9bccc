import { InputError } from '../../base/input-error.js';
import { listed } from '../../base/listed.js';
import type { Project } from '../../project/project.js';
import type { Criterion } from '../criterion.js';
import { objectiveFor } from '../objectives/choice.js';

export const proportional: Criterion = {
  options: [{ name: 'proportional', key: 'PROPORTIONAL', help: 'allow any fraction of a unit' }],
  read: (_, input) => (input.isOn('PROPORTIONAL') ? { proportional: true } : undefined),
  clash(project, _, lazy) {
    const { name, needsWholeUnits } = objectiveFor(project);
    const whole = needsWholeUnits ? [name, ...lazy] : lazy;
    if (project.proportional && whole.length > 0)
      return `Proportional decisions cannot be combined with ${listed(whole)}, for which a unit is in or out. Drop one of them.`;
  },
};

/** What is decided for each unit. That chooses how a project is solved, exported and proven. */
export function decisionsOf(project: Project): 'whole' | 'fractions' {
  return project.proportional ? 'fractions' : 'whole';
}

/** @throws InputError that starts with `reason`, if the project allows fractions. */
export function needWholeUnits(project: Project, reason: string): void {
  if (project.proportional) throw new InputError(`${reason}, so it cannot be combined with proportional decisions.`);
}
