import type { Command } from 'commander';
import { addPlanningOptions, addProjectOptions, addSettingOptions } from '../common/options.js';

export function defineBatch(command: Command): void {
  command
    .summary('solve many scenarios, here or on Slurm')
    .description('Solves many scenarios and writes one summary table. Those whose results are up to date are skipped.')
    .argument('<patterns...>', 'folders or input.dat files, such as "scenarios/*/input.dat"')
    .option('--out <file>', 'the summary table', 'batch_summary.csv')
    .option('--force', 'solve even those that are up to date');
  addSlurmOptions(command);
  command.option('--json', 'print JSON');
  addSettingOptions(command);
  addProjectOptions(command);
  addPlanningOptions(command);
}

export function addSlurmOptions(command: Command): void {
  command
    .option('--slurm', 'submit them as a job array; run again to gather the results and resubmit what is missing')
    .option(
      '--sbatch <option>',
      'pass this to sbatch, as in --sbatch=--time=30; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    );
}
