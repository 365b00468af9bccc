import { InvalidArgumentError, type Command } from 'commander';
import { flagFor, SETTING_NAMES, SETTINGS, variableFor } from '../settings.js';

/** The flags that change how a project is read. */
export interface ProjectFlags {
  readonly outputDir?: string;
  readonly set?: Record<string, string>;
}

export function addProjectOptions(command: Command): void {
  command
    .option('--output-dir <folder>', 'write the results here instead of in OUTPUTDIR')
    .option('--set <KEY=VALUE>', 'replace a line of input.dat for this run; may be repeated', addOverride);
}

function addOverride(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const match = /^\s*(\w+)\s*=(.*)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write it like --set BLM=0.5.');
  return { ...earlier, [match[1].toUpperCase()]: match[2] };
}

export function addSettingOptions(command: Command): void {
  for (const name of SETTING_NAMES) {
    command.option(`${flagFor(name)} <${SETTINGS[name].placeholder}>`, SETTINGS[name].help);
  }
}

export const SETTINGS_HELP = [
  '\nA setting comes from its flag, or else the environment, or else input.dat:',
  ...SETTING_NAMES.map((name) => `  ${flagFor(name).padEnd(15)}${variableFor(name).padEnd(26)}${SETTINGS[name].key}`),
].join('\n');
