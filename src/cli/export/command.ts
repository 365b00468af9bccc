import { Option, type Command } from 'commander';
import { addReadingOptions, addSettingOptions, PROJECT_HELP } from '../common/options.js';

export function defineExport(command: Command): void {
  command
    .summary('write the model for another solver')
    .description("Writes a project's mixed-integer model, so that another solver can check the answer.")
    .argument('[project]', PROJECT_HELP)
    .addOption(
      new Option('--format <format>', 'the file format (default: mps if --out ends in .mps, otherwise lp)').choices([
        'lp',
        'mps',
      ]),
    )
    .option('--out <file>', 'write it here instead of to standard output');
  addSettingOptions(command, ['targets']);
  addReadingOptions(command);
}
