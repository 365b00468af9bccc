import type { Command } from 'commander';
import { addStudyOptions, PLAN_ARGUMENT, PROJECT_ARGUMENT } from '../common/study-options.js';
import { lazily } from '../common/lazily.js';

export function defineScore(program: Command): void {
  const command = program
    .command('score')
    .summary('measure any plan')
    .description("Gives a plan's summary row and each feature's coverage, without solving.")
    .argument(...PROJECT_ARGUMENT)
    .argument(...PLAN_ARGUMENT)
    .option('--locked-in', 'score the locked-in units alone')
    .action(lazily(async () => (await import('./action.js')).score));
  addStudyOptions(command);
}
