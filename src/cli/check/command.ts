import type { Command } from 'commander';
import { addOverrideOption, addPlanningOptions, PROJECT_HELP } from '../common/options.js';
import { lazily } from '../common/lazily.js';

export function defineCheck(program: Command): void {
  const command = program
    .command('check')
    .summary('find faults in a project, without solving')
    .description(
      'Reads a project and lists its faults, conflicting constraints, unreachable targets and the settings that will be ignored.',
    )
    .argument('[project]', PROJECT_HELP)
    .action(lazily(async () => (await import('./action.js')).check));
  addOverrideOption(command);
  addPlanningOptions(command);
}
