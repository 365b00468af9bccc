import type { Command } from 'commander';
import { addStudyOptions, FOLDER_ARGUMENT, methodOption, PROJECT_ARGUMENT } from '../common/options.js';
import { addPageOptions } from './page-options.js';

export function defineReport(command: Command): void {
  command
    .summary('write a page of maps and charts')
    .description('Writes one HTML page about a result, which works offline.')
    .argument(...PROJECT_ARGUMENT)
    .argument(...FOLDER_ARGUMENT)
    .option('--against <folder>', 'compare it with this output folder')
    .addOption(methodOption('--importance <method>'))
    .option('--out <file>', 'write it here (default: <SCENNAME>_overview.html in the folder)');
  addPageOptions(command, { lengths: true });
  addStudyOptions(command);
}
