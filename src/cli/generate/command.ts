import { Option, type Command } from 'commander';

export function defineGenerate(command: Command): void {
  command
    .summary('write an invented project')
    .description('Writes an invented landscape, or a problem with a known optimum, as a Marxan project.')
    .argument('<folder>', 'where to write it')
    .option('--units <count>', 'how many planning units (default: 10000, or as many as the planted groups take)')
    .option('--features <count>', 'how many features, apart from those of planted groups (default: 50)')
    .option('--zones <count>', 'write a project for Marxan with Zones, with this many zones')
    .option('--target <share>', 'how much of each feature to hold (default: 30%)')
    .option('--blm <weight>', 'the weight of boundary (default: about a quarter of the objective is boundary)')
    .option('--runs <count>', 'NUMREPS (default: 10)')
    .option('--seed <number>', 'the same seed gives the same project (default: 1)')
    .addOption(
      new Option('--planted <groups>', 'plant an optimum in this many groups').conflicts(['target', 'blm', 'zones']),
    )
    .option('--force', 'replace a project that is already there');
}
