import type { Command } from 'commander';
import {
  addGroundOptions,
  addStudyOptions,
  FOLDER_ARGUMENT,
  methodOption,
  PROJECT_ARGUMENT,
} from '../common/study-options.js';
import { lazily } from '../common/lazily.js';

export function defineReport(program: Command): void {
  const command = program
    .command('report')
    .summary('write a page of maps and charts')
    .description('Writes one HTML page about a result, which works offline.')
    .argument(...PROJECT_ARGUMENT)
    .argument(...FOLDER_ARGUMENT)
    .option('--against <folder>', 'compare it with this output folder')
    .addOption(methodOption('--importance <method>'))
    .option('--out <file>', 'write it here (default: <SCENNAME>_overview.html in the folder)')
    .action(lazily(async () => (await import('./action.js')).report));
  addGroundOptions(command);
  addStudyOptions(command);
}
