import type { Command } from 'commander';
import { addPlanningOptions, addProjectOptions, addSettingOptions, PROJECT_HELP } from '../common/options.js';
import { addPageOptions } from '../report/page-options.js';

export function defineSweep(command: Command): void {
  command
    .summary('vary BLM, the target, the budget or a weight')
    .description(
      'Solves a project for several values, and writes a table, and a page with the trade-off and a map of each plan. Give a list to --blm, --target or --budget, or as a weight, such as --penalty risk=0,1,10. With none, it finds a range of BLM and recommends one.',
    )
    .argument('[project]', PROJECT_HELP)
    .option('--blm <list>', 'values such as 0,0.1,1,10');
  addPageOptions(command, { lengths: true });
  command.option('--json', 'print JSON');
  addSettingOptions(command, ['gap', 'timeLimit', 'targets', 'seed', 'threads']);
  addProjectOptions(command);
  addPlanningOptions(command);
}
