import { InvalidArgumentError, Option, type Command } from 'commander';
import { resolve } from 'node:path';
import { isFile } from '../../base/paths.js';
import { SETTING_NAMES, SETTINGS, type SettingName } from '../../formats/marxan/input-dat/settings.js';
import { OPTIONS } from '../../criteria/list.js';
import { flagFor, variableFor } from '../../formats/marxan/input-dat/keys.js';
import { METHODS } from '../../analysis/methods.js';
import { indented } from './table.js';
import { filled, WIDTH, WRAP_VARIABLE } from './wrap.js';

export const PROJECT_HELP = 'input.dat, or its folder (default: input.dat here)';
export const PROJECT_ARGUMENT = ['<project>', 'input.dat, or the folder that holds it'] as const;
export const FOLDER_ARGUMENT = [
  '[folder]',
  "an output folder, or a file of one scenario in it (default: the project's own)",
] as const;
export const PLAN_ARGUMENT = [
  '[plan]',
  "a plan in any save code, a file of ids, ids such as 4,7,12, or an output folder (default: the project's best)",
] as const;

/** The flags that change how a project is read. The criteria's are among them, by their options' names. */
export interface ProjectFlags {
  readonly outputDir?: string;
  readonly set?: Record<string, string>;
}

export function addProjectOptions(command: Command): void {
  command.option('--output-dir <folder>', 'write the results here instead of in OUTPUTDIR');
  addOverrideOption(command);
}

function addOverrideOption(command: Command): void {
  command.option('--set <KEY=VALUE>', 'override a line of input.dat; may be repeated', addOverride);
}

function addOverride(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const match = /^\s*(\w+)\s*=(.*)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write it like --set BLM=0.5.');
  return { ...earlier, [match[1].toUpperCase()]: match[2] };
}

export function addSettingOptions(command: Command, names: readonly SettingName[] = SETTING_NAMES): void {
  for (const name of names) {
    command.option(`${flagFor(name)} <${SETTINGS[name].placeholder}>`, SETTINGS[name].help);
  }
}

/** They are left out of the command's help, which points to the full list. */
export function addPlanningOptions(command: Command): void {
  for (const own of OPTIONS) {
    const option = new Option(flagsOf(own), own.help).hideHelp();
    const { join } = own;
    if (join) option.argParser((text: string, earlier?: string) => (earlier ? join(earlier, text) : text));
    command.addOption(option);
  }
  command.addHelpText('after', '\nFor budgets, other objectives, targets and constraints: marxan-exact --help-more');
}

/** `--set` and the planning options, for a command that reads a project and does not solve it. */
export function addReadingOptions(command: Command): void {
  addOverrideOption(command);
  addPlanningOptions(command);
}

/** The last options of a command that looks at plans and prints what it finds. */
export function addStudyOptions(command: Command): void {
  addReadingOptions(command);
  command.option('--json', 'print JSON');
}

export function addGroundOptions(command: Command): void {
  command
    .option('--map <file>', "the units' raster or polygons (default: a prepared project's own)")
    .option('--id <field>', "the polygons' ids (default: id, puid or the like); for a raster, cell or value");
}

export function methodOption(flags: string): Option {
  return new Option(flags, 'how to score importance').choices(Object.keys(METHODS)).default('ferrier');
}

function flagsOf({ name, placeholder }: (typeof OPTIONS)[number]): string {
  return placeholder ? `${flagFor(name)} <${placeholder}>` : flagFor(name);
}

/** The keys of input.dat to replace: by a planning flag, or else `--set`, or else the environment. */
export function overridesOf(flags: ProjectFlags): Record<string, string> {
  const overrides = { ...flags.set };
  // In input.dat, a file's name starts from INPUTDIR.
  const locate = (file: string): string => (isFile(file) ? resolve(file) : file);
  for (const { name, key, withPaths } of OPTIONS) {
    const flag = (flags as Record<string, string | true | undefined>)[name];
    const given = flag ?? (key in overrides ? undefined : process.env[variableFor(name)] || undefined);
    if (given !== undefined) overrides[key] = given === true ? '1' : (withPaths?.(given, locate) ?? given);
  }
  return overrides;
}

export function moreHelp(): string[] {
  const indent = ' '.repeat(6);
  const spellings = [...SETTING_NAMES.map((name) => ({ name, key: SETTINGS[name].key })), ...OPTIONS];
  return [
    'Objectives, targets and constraints, for every command that reads a project:',
    ...OPTIONS.flatMap((own) => [
      `  ${flagsOf(own)}`,
      ...filled(own.help, WIDTH - indent.length).map((line) => indent + line),
    ]),
    '',
    'A setting comes from its flag, or else the environment, or else input.dat:',
    ...indented(
      spellings.map(({ name, key }) => [flagFor(name), variableFor(name), key]),
      3,
    ),
    '',
    `Messages are wrapped at ${WIDTH} columns. ${WRAP_VARIABLE}=0 keeps each on one line.`,
  ];
}
