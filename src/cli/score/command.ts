import type { Command } from 'commander';
import { addStudyOptions, PLAN_ARGUMENT, PROJECT_ARGUMENT } from '../common/options.js';

export function defineScore(command: Command): void {
  command
    .summary('measure any plan')
    .description("Gives a plan's summary row and each feature's coverage, without solving.")
    .argument(...PROJECT_ARGUMENT)
    .argument(...PLAN_ARGUMENT)
    .option('--locked-in', 'score the locked-in units alone (not with zones)');
  addStudyOptions(command);
}
