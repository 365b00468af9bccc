import { InvalidArgumentError, Option, type Command } from 'commander';
import { resolve } from 'node:path';
import { isFile } from '../../base/paths.js';
import {
  flagFor,
  variableFor,
  PLANNING_NAMES,
  PLANNING_OPTIONS,
  type PlanningName,
  type PlanningOption,
} from '../../criteria/planning-options.js';
import { SETTING_NAMES, SETTINGS, type SettingName } from '../../formats/marxan/input-dat/settings.js';

export const PROJECT_HELP = 'input.dat, or the folder that holds it (default: input.dat here)';

type Switch = 'contiguous' | 'proportional';

/** The flags that change how a project is read. */
export interface ProjectFlags extends Partial<Record<Exclude<PlanningName, Switch>, string> & Record<Switch, boolean>> {
  readonly outputDir?: string;
  readonly set?: Record<string, string>;
}

export function addProjectOptions(command: Command): void {
  command.option('--output-dir <folder>', 'write the results here instead of in OUTPUTDIR');
  addOverrideOption(command);
}

export function addOverrideOption(command: Command): void {
  command.option('--set <KEY=VALUE>', 'replace a line of input.dat for this run; may be repeated', addOverride);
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
  for (const name of PLANNING_NAMES) {
    const option = new Option(flagsOf(name), PLANNING_OPTIONS[name].help).hideHelp();
    if (name === 'limit') option.argParser((text: string, earlier?: string) => (earlier ? `${earlier},${text}` : text));
    command.addOption(option);
  }
  command.addHelpText('after', '\nFor budgets, other objectives, targets and constraints: marxan-exact --help-more');
}

function flagsOf(name: PlanningName): string {
  const { placeholder }: PlanningOption = PLANNING_OPTIONS[name];
  return placeholder ? `${flagFor(name)} <${placeholder}>` : flagFor(name);
}

/** The keys of input.dat to replace: by a planning flag, or else `--set`, or else the environment. */
export function overridesOf(flags: ProjectFlags): Record<string, string> {
  const overrides = { ...flags.set };
  for (const name of PLANNING_NAMES) {
    const { key } = PLANNING_OPTIONS[name];
    const given = flags[name] ?? (key in overrides ? undefined : process.env[variableFor(name)] || undefined);
    if (given === undefined) continue;
    // In input.dat, a file's name starts from INPUTDIR.
    const namesFile = (name === 'lockIn' || name === 'lockOut') && isFile(String(given));
    overrides[key] = given === true ? '1' : namesFile ? resolve(String(given)) : String(given);
  }
  return overrides;
}

export function moreHelp(): string {
  const spellings = [
    ...SETTING_NAMES.map((name) => [name, SETTINGS[name].key]),
    ...PLANNING_NAMES.map((name) => [name, PLANNING_OPTIONS[name].key]),
  ];
  return [
    'Objectives, targets and constraints, for every command that reads a project:',
    ...PLANNING_NAMES.flatMap((name) => [`  ${flagsOf(name)}`, `      ${PLANNING_OPTIONS[name].help}`]),
    '\nA setting comes from its flag, or else the environment, or else input.dat:',
    ...spellings.map(([name, key]) => `  ${flagFor(name).padEnd(19)}${variableFor(name).padEnd(30)}${key}`),
  ].join('\n');
}
