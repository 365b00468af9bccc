import type { Command } from 'commander';
import { FOLDER_HELP, GROUND_OPTIONS, methodOption, PROJECT_ARGUMENT } from './analyse.js';
import type { MapOptions } from './map/action.js';
import { addOverrideOption, addPlanningOptions } from './common/options.js';
import type { PrepareOptions } from './prepare/action.js';

/** The commands that read and write GIS files. */
export function defineSpatial(program: Command): void {
  program
    .command('prepare')
    .summary('make a Marxan folder from GIS layers')
    .description(
      'Makes a Marxan folder from GeoTIFFs and polygons (.shp, .zip, .geojson or .gpkg; FILE:LAYER picks a layer).',
    )
    .requiredOption('--units <file>', 'a raster of costs, or polygons')
    .requiredOption('--features <sources...>', 'rasters, polygon layers, or fields of the units such as "sp_*"')
    .requiredOption('--out <folder>', 'where to write the project')
    .option('--id <field>', "the polygons' ids (default: id, puid or the like, or else 1, 2, 3)")
    .option('--cost <field>', "the polygons' costs (default: cost, or else their area)")
    .option('--split-by <field>', 'make a feature of each value of this field in the polygon layers')
    .option('--names <list>', "the features' names: a file with one on each line, or a,b,c")
    .option('--locked-in <sources...>', 'fields, rasters or polygons')
    .option('--locked-out <sources...>', 'fields, rasters or polygons')
    .option('--target <share>', 'the share of each feature to hold', '0.17')
    .option('--blm <weight>', 'the weight of boundary, in metres, against cost', '0')
    .option('--edge-factor <share>', 'how much outer edges count', '1')
    .option('--conductance <source>', 'weight each link by a field or a raster')
    .option('--force', 'replace a project that is there')
    .action(async (options: PrepareOptions) => (await import('./prepare/action.js')).prepare(options));

  const map = program
    .command('map')
    .summary('write results as a GIS layer')
    .description(
      'Writes the best plan, selection frequency and importance for a GIS, in the coordinate system of the units.',
    )
    .argument(...PROJECT_ARGUMENT)
    .argument('[folder]', FOLDER_HELP)
    .requiredOption('--out <file>', 'a .tif, .geojson or .gpkg file')
    .option('--force', 'replace that file if it exists')
    .addOption(methodOption('--importance <method>'))
    .action(async (project: string, folder: string | undefined, options: MapOptions) =>
      (await import('./map/action.js')).map(project, folder, options),
    );
  for (const [flags, help] of GROUND_OPTIONS) map.option(flags, help);
  addOverrideOption(map);
  addPlanningOptions(map);
}
