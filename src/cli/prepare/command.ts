import { Option, type Command } from 'commander';
import { addUnitOptions } from './unit-options.js';

export function definePrepare(command: Command): void {
  command
    .summary('make a Marxan folder from GIS layers')
    .description(
      'Makes a Marxan folder from any raster or vector file that GDAL reads. FILE:LAYER picks one of several layers.',
    );
  addUnitOptions(command);
  command
    .option(
      '--features <sources...>',
      'rasters, layers of polygons, lines or points, or fields of the units such as "sp_*"',
    )
    .option('--classes <rasters...>', 'rasters of class codes: each class is a feature')
    .option('--continuous <rasters...>', 'rasters to add up as features, even if they look like classes')
    .requiredOption('--out <folder>', 'where to write the project')
    .option('--cost <source>', "the polygons' costs: a field or a raster (default: the field cost, or else their area)")
    .addOption(
      new Option(
        '--cost-rule <rule>',
        "a unit's cost from its cells in that raster: their sum (the default) or mean",
      ).choices(['sum', 'mean']),
    )
    .option('--split-by <field>', 'make a feature of each value of this field in the polygons, lines and points')
    .option('--sum <field>', 'add up this field of the points, instead of counting them')
    .option('--names <list>', "the features' names: a file with one on each line, or a,b,c")
    .option('--locked-in <sources...>', 'fields, rasters, polygons, lines or points')
    .option('--locked-out <sources...>', 'the same, for units to leave out')
    .option(
      '--lock-share <share>',
      "how much of a unit a lock's polygons and rasters must cover together (default: 0.5)",
    )
    .option('--target <share>', 'the share of each feature to hold', '0.17')
    .option('--targets <file>', 'a table of targets by feature, with the columns name, and prop or target')
    .option('--blm <weight>', 'the weight of boundary, in metres, against cost', '0')
    .option('--edge-factor <share>', 'how much outer edges count', '1')
    .option('--conductance <source>', 'weight each link by a field or a raster')
    .option('--force', 'replace a project that is there');
}
