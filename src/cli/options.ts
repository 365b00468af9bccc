import { InvalidArgumentError, type Command } from 'commander';
import { flagFor, SETTING_NAMES, SETTINGS, variableFor, type SettingName } from '../settings.js';

export const PROJECT_HELP = 'input.dat, or the folder that holds it (default: input.dat here)';

/** The flags that change how a project is read. */
export interface ProjectFlags {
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

export const SETTINGS_HELP = [
  '\nA setting comes from its flag, or else the environment, or else input.dat:',
  ...SETTING_NAMES.map((name) => `  ${flagFor(name).padEnd(15)}${variableFor(name).padEnd(26)}${SETTINGS[name].key}`),
].join('\n');
