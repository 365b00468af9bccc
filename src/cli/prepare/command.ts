import type { Command } from 'commander';
import { addUnitOptions } from './unit-options.js';

export function definePrepare(command: Command): void {
  command
    .summary('make a Marxan folder from GIS layers')
    .description(
      'Makes a Marxan folder from GeoTIFFs and polygons (.shp, .zip, .geojson or .gpkg; FILE:LAYER picks a layer).',
    );
  addUnitOptions(command);
  command
    .requiredOption('--features <sources...>', 'rasters, polygon layers, or fields of the units such as "sp_*"')
    .requiredOption('--out <folder>', 'where to write the project')
    .option('--cost <field>', "the polygons' costs (default: cost, or else their area)")
    .option('--split-by <field>', 'make a feature of each value of this field in the polygon layers')
    .option('--names <list>', "the features' names: a file with one on each line, or a,b,c")
    .option('--locked-in <sources...>', 'fields, rasters or polygons')
    .option('--locked-out <sources...>', 'fields, rasters or polygons')
    .option('--target <share>', 'the share of each feature to hold', '0.17')
    .option('--blm <weight>', 'the weight of boundary, in metres, against cost', '0')
    .option('--edge-factor <share>', 'how much outer edges count', '1')
    .option('--conductance <source>', 'weight each link by a field or a raster')
    .option('--force', 'replace a project that is there');
}
