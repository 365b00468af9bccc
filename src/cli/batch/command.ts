import type { Command } from 'commander';
import { addPlanningOptions, addProjectOptions, addSettingOptions } from '../common/options.js';
import { lazily } from '../common/lazily.js';

export function defineBatch(program: Command): void {
  const command = program
    .command('batch')
    .summary('solve many scenarios, here or on Slurm')
    .description('Solves many scenarios and writes one summary table. Those whose results are up to date are skipped.')
    .argument('<patterns...>', 'folders or input.dat files, such as "scenarios/*/input.dat"')
    .option('--out <file>', 'the summary table', 'batch_summary.csv')
    .option('--force', 'solve even those that are up to date')
    .option('--slurm', 'submit them as a job array; run again to gather the results and resubmit what is missing')
    .option(
      '--sbatch <option>',
      'pass this to sbatch, as in --sbatch=--time=30; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--json', 'print JSON')
    .action(lazily(async () => (await import('./action.js')).batch));
  addSettingOptions(command);
  addProjectOptions(command);
  addPlanningOptions(command);
}
