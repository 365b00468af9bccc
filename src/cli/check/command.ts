import type { Command } from 'commander';
import { addReadingOptions, PROJECT_HELP } from '../common/options.js';

export function defineCheck(command: Command): void {
  command
    .summary('find faults in a project, without solving')
    .description(
      'Reads a project and lists its faults, conflicting constraints, unreachable targets and the settings that will be ignored.',
    )
    .argument('[project]', PROJECT_HELP);
  addReadingOptions(command);
}
