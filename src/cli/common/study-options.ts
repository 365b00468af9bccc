import { Option, type Command } from 'commander';
import { METHODS } from '../../analysis/methods.js';
import { addOverrideOption, addPlanningOptions } from './options.js';

export const PROJECT_ARGUMENT = ['<project>', 'input.dat, or the folder that holds it'] as const;
export const FOLDER_ARGUMENT = [
  '[folder]',
  "an output folder, or a file of one scenario in it (default: the project's own)",
] as const;
export const PLAN_ARGUMENT = [
  '[plan]',
  "a plan in any save code, a file of ids, ids such as 4,7,12, or an output folder (default: the project's best)",
] as const;

/** The last options of a command that looks at plans and prints what it finds. */
export function addStudyOptions(command: Command): void {
  addOverrideOption(command);
  addPlanningOptions(command);
  command.option('--json', 'print JSON');
}

export function addGroundOptions(command: Command): void {
  command
    .option('--map <file>', "the units' raster or polygons (default: a prepared project's own)")
    .option('--id <field>', "the polygons' ids (default: id, puid or the like)");
}

export function methodOption(flags: string): Option {
  return new Option(flags, 'how to score importance').choices(Object.keys(METHODS)).default('ferrier');
}
