import type { Command } from 'commander';
import {
  addGroundOptions,
  addReadingOptions,
  FOLDER_ARGUMENT,
  methodOption,
  PROJECT_ARGUMENT,
} from '../common/options.js';

export function defineMap(command: Command): void {
  command
    .summary('write results as a GIS layer')
    .description(
      "Writes the best plan, selection frequency and importance for a GIS, in the coordinate system of the units. With zones, it writes each unit's zone and its frequency in each.",
    )
    .argument(...PROJECT_ARGUMENT)
    .argument(...FOLDER_ARGUMENT)
    .requiredOption('--out <file>', 'a .tif, .geojson or .gpkg file')
    .option('--force', 'replace that file if it exists')
    .addOption(methodOption('--importance <method>'));
  addGroundOptions(command);
  addReadingOptions(command);
}
