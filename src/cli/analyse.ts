import { Option, type Command } from 'commander';
import { METHODS } from '../analysis/methods.js';
import type { DiffOptions } from './diff/action.js';
import type { ImportanceFlags } from './importance/action.js';
import { addOverrideOption, addPlanningOptions, addSettingOptions, PROJECT_HELP } from './common/options.js';
import type { ReportOptions } from './report/action.js';
import type { ScoreOptions } from './score/action.js';

export const PROJECT_ARGUMENT = ['<project>', 'input.dat, or the folder that holds it'] as const;
export const FOLDER_HELP = "an output folder, or a file of one scenario in it (default: the project's own)";
export const GROUND_OPTIONS = [
  ['--map <file>', "the units' raster or polygons (default: a prepared project's own)"],
  ['--id <field>', "the polygons' ids (default: id, puid or the like)"],
] as const;
const PLAN_HELP = 'a plan in any save code, a file of ids, ids such as 4,7,12, or an output folder';

/** The commands that look at plans. */
export function defineAnalyses(program: Command): void {
  const define = (
    name: string,
    summary: string,
    description: string,
    project: readonly [string, string] = PROJECT_ARGUMENT,
  ): Command =>
    program
      .command(name)
      .summary(summary)
      .description(description)
      .argument(...project);

  const score = define(
    'score',
    'measure any plan',
    "Gives a plan's summary row and each feature's coverage, without solving.",
  )
    .argument('[plan]', `${PLAN_HELP} (default: the project's best)`)
    .option('--locked-in', 'score the locked-in units alone')
    .action(async (project: string, plan: string | undefined, options: ScoreOptions) =>
      (await import('./score/action.js')).score(project, plan, options),
    );

  const diff = define(
    'diff',
    'compare two output folders',
    'Scores two output folders again, from us or from Marxan, and says which is better. With no folders, it compares the results that a run moved aside with its own.',
    ['[project]', PROJECT_HELP],
  )
    .argument('[a]', 'an output folder, or a file of one scenario in it (default: the results that were moved aside)')
    .argument('[b]', "the same, to compare with it (default: the project's own)")
    .option('--fail-if-worse', 'exit with 2 if B is worse than A')
    .action(async (project: string | undefined, a: string | undefined, b: string | undefined, options: DiffOptions) =>
      (await import('./diff/action.js')).diff(project, a, b, options),
    );
  addSettingOptions(diff, ['targets']);

  const importance = define(
    'importance',
    'score why each unit was chosen',
    "Writes a table of each selected unit's importance.",
  )
    .argument('[plan]', `${PLAN_HELP} (default: the project's best)`)
    .addOption(methodOption('--method <method>'))
    .option('--out <file>', 'write it here (default: <SCENNAME>_importance_<method>.csv in the output folder)')
    .option('--no-rescale', 'keep rarity and replacement cost in their own units, and not from 0.01 to 1')
    .option('--steps <count>', 'for rank: how many budgets (default: 10)')
    .option('--budgets <list>', 'for rank: the budgets themselves, such as 100,200,500')
    .action(async (project: string, plan: string | undefined, options: ImportanceFlags) =>
      (await import('./importance/action.js')).importance(project, plan, options),
    );
  addSettingOptions(importance, ['gap', 'targets', 'threads']);

  const report = define(
    'report',
    'write a page of maps and charts',
    'Writes one HTML page about a result, which works offline.',
  )
    .argument('[folder]', FOLDER_HELP)
    .option('--against <folder>', 'compare it with this output folder')
    .addOption(methodOption('--importance <method>'))
    .option('--out <file>', 'write it here (default: <SCENNAME>_overview.html in the folder)')
    .action(async (project: string, folder: string | undefined, options: ReportOptions) =>
      (await import('./report/action.js')).report(project, folder, options),
    );

  for (const [flags, help] of GROUND_OPTIONS) report.option(flags, help);

  for (const command of [score, diff, importance, report]) {
    addOverrideOption(command);
    addPlanningOptions(command);
    command.option('--json', 'print JSON');
  }
}

export function methodOption(flags: string): Option {
  return new Option(flags, 'how to score importance').choices(Object.keys(METHODS)).default('ferrier');
}
