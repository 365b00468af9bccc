import type { Command } from 'commander';
import { addOverrideOption, addPlanningOptions, PROJECT_HELP, type ProjectFlags } from '../common/options.js';

export function defineCheck(program: Command): void {
  const command = program
    .command('check')
    .summary('find faults in a project, without solving')
    .description(
      'Reads a project and lists its faults, conflicting constraints, unreachable targets and the settings that will be ignored.',
    )
    .argument('[project]', PROJECT_HELP);
  addOverrideOption(command);
  addPlanningOptions(command);
  command.action(async (project: string | undefined, options: ProjectFlags) => {
    const { check } = await import('./action.js');
    await check(project, options);
  });
}
