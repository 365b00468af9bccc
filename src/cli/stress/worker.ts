import { basename } from 'node:path';
import { runTrial } from '../../analysis/stress/trial.js';
import { InputError } from '../../base/input-error.js';
import type { Task } from '../../batch/task.js';
import { flagFor } from '../../formats/marxan/input-dat/keys.js';
import { readScenario } from '../../formats/marxan/input-dat/read-scenario.js';
import { resolveSettings } from '../../formats/marxan/input-dat/settings.js';
import { readData } from '../../formats/marxan/inputs/read-project.js';
import { ownCommand } from '../process/own-command.js';
import { interruption } from '../process/signals.js';
import { errorsOf, setupOf, type Setup, type StressOptions } from './setup.js';
import { fingerprintOf, trialFolderOf, writeTrial } from './store.js';

/** Makes the task for a trial. Its command spells every setting out, since Slurm may not pass the environment on. */
export function taskMaker(path: string, setup: Setup): (number: number, threads: number | string | undefined) => Task {
  const { overrides, outputDir, cwd } = setup.project.scenario;
  const { gap, timeLimit, targets, seed } = setup.settings;
  const shared = { ...setup.errors, gap, timeLimit, targets, seed, outputDir, trialFolder: trialFolderOf(setup) };
  return (number, threads) => ({
    key: String(number),
    cwd,
    command: [
      ...ownCommand(),
      'stress',
      ...Object.entries({ ...shared, threads, onlyTrial: number }).flatMap(([name, value]) =>
        value === undefined ? [] : `${flagFor(name)}=${value}`,
      ),
      ...Object.entries(overrides).map(([key, value]) => `--set=${key}=${value}`),
      '--',
      path,
    ],
  });
}

/** What such a task does. It prints nothing but an error, and a solve that is interrupted leaves no file. */
export async function workOnTrial(path: string, options: StressOptions, folder: string): Promise<void> {
  const scenario = readScenario(path, { outputDir: options.outputDir, set: options.set });
  const settings = resolveSettings(scenario, { flags: options });
  const setup = setupOf({ project: readData(scenario), settings }, errorsOf(options));
  if (fingerprintOf(setup) !== basename(folder))
    throw new InputError('The project or the program has changed since this trial was started. Run stress again.');
  const signal = interruption();
  const trial = await runTrial(setup, Number(options.onlyTrial), { ...setup.settings, signal });
  if (!signal.aborted) writeTrial(folder, trial);
}
