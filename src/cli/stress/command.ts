import { Option, type Command } from 'commander';
import { addSlurmOptions } from '../batch/command.js';
import { addPlanningOptions, addProjectOptions, addSettingOptions, PROJECT_HELP } from '../common/options.js';
import { addPageOptions } from '../report/page-options.js';

export const USUAL_TRIALS = 20;

export function defineStress(command: Command): void {
  command
    .summary('see what errors in the data would do')
    .description(
      'Solves copies of a project that have errors in their data, and scores each plan on the original. With no error named, it uses --omission 10% --commission 10% --cost-error 20%. Run it again to resume, or to add trials.',
    )
    .argument('[project]', PROJECT_HELP)
    .option('--omission <share>', 'the chance that a true occurrence is missing')
    .option('--commission <share>', "false occurrences to add, as a share of each feature's true ones")
    .option('--cost-error <share>', 'the most by which each cost is off, either way')
    .option('--trials <count>', `how many copies to solve (default: ${USUAL_TRIALS})`)
    .option('--plan <plan>', 'also score this plan on the copies: a file, ids such as 4,7,12, or an output folder')
    .option('--force', 'solve even the trials that are finished')
    // A worker is given these two.
    .addOption(new Option('--only-trial <number>').hideHelp())
    .addOption(new Option('--trial-folder <folder>').hideHelp());
  addSlurmOptions(command);
  addPageOptions(command, { lengths: false });
  command.option('--json', 'print JSON');
  addSettingOptions(command, ['gap', 'timeLimit', 'targets', 'seed', 'threads']);
  addProjectOptions(command);
  addPlanningOptions(command);
}
