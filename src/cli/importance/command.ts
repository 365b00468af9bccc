import type { Command } from 'commander';
import {
  addSettingOptions,
  addStudyOptions,
  methodOption,
  PLAN_ARGUMENT,
  PROJECT_ARGUMENT,
} from '../common/options.js';

export function defineImportance(command: Command): void {
  command
    .summary('score why each unit was chosen')
    .description("Writes a table of each selected unit's importance.")
    .argument(...PROJECT_ARGUMENT)
    .argument(...PLAN_ARGUMENT)
    .addOption(methodOption('--method <method>'))
    .option('--out <file>', 'write it here (default: <SCENNAME>_importance_<method>.csv in the output folder)')
    .option('--no-rescale', 'keep rarity and replacement cost in their own units, and not from 0.01 to 1')
    .option('--steps <count>', 'for rank: how many budgets (default: 10)')
    .option('--budgets <list>', 'for rank: the budgets themselves, such as 100,200,500');
  addSettingOptions(command, ['gap', 'targets', 'threads']);
  addStudyOptions(command);
}
