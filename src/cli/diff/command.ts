import type { Command } from 'commander';
import { addSettingOptions, addStudyOptions, PROJECT_HELP } from '../common/options.js';

export function defineDiff(command: Command): void {
  command
    .summary('compare two output folders')
    .description(
      'Scores two output folders again, from us or from Marxan, and says which is better. With no folders, it compares the results that a run moved aside with its own.',
    )
    .argument('[project]', PROJECT_HELP)
    .argument('[a]', 'an output folder, or a file of one scenario in it (default: the results that were moved aside)')
    .argument('[b]', "the same, to compare with it (default: the project's own)")
    .option('--fail-if-worse', 'exit with 2 if B is worse than A');
  addSettingOptions(command, ['targets']);
  addStudyOptions(command);
}
