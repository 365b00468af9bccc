import { Option, type Command } from 'commander';
import { VERSION } from '../../base/version.js';
import type { SyncFiles } from '../../formats/marxan/outputs/sync.js';
import { addPlanningOptions, addProjectOptions, addSettingOptions, moreHelp, PROJECT_HELP } from '../common/options.js';
import { print } from '../common/print.js';
import type { RunOptions } from './action.js';

/** Solving has no name of its own: it is what the program does when no command is given. */
export function defineSolve(program: Command, sync: SyncFiles | undefined): void {
  program
    .description(
      "Solves a Marxan project and writes Marxan's output files, with a proof of how close to optimal the best plan is.",
    )
    .argument('[project]', PROJECT_HELP);
  addSettingOptions(program);
  addProjectOptions(program);
  addPlanningOptions(program);
  program
    .option('-q, --quiet', 'print nothing but errors')
    .option('--json', 'print nothing but the certificate')
    .option('-s', 'write sync files in this folder, as Marxan does')
    .version(VERSION)
    .addOption(new Option('--help-more').hideHelp())
    .action(async (project: string | undefined, options: RunOptions & { helpMore?: boolean }) => {
      if (options.helpMore) return print(moreHelp());
      const { run } = await import('./action.js');
      await run(project, options, sync);
    });
}
