import type { Command } from 'commander';
import type { Method } from '../../analysis/methods.js';
import { InputError } from '../../base/input-error.js';
import { hasZones, type Project } from '../../project/project.js';

/** The method of `--importance`, or none for a project with zones. */
export function importanceMethod(project: Project, command: Command): Method | undefined {
  if (!hasZones(project)) return command.getOptionValue('importance') as Method;
  if (command.getOptionValueSource('importance') === 'default') return undefined;
  throw new InputError(
    '--importance scores units that are selected or not, so it has no meaning with zones. Leave it out: the frequency of each zone is given instead.',
  );
}
