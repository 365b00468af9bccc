import type { Errors, Experiment } from '../../analysis/stress/errors.js';
import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';
import { parseFraction, parseNumber } from '../../base/numbers.js';
import { refuseClashes } from '../../criteria/asked.js';
import { needWholeUnits } from '../../criteria/constraints/proportional.js';
import { parseScale } from '../../criteria/targets/log-scale.js';
import { flagFor, isModelKey, modelKeysOf } from '../../formats/marxan/input-dat/keys.js';
import type { Settings } from '../../formats/marxan/input-dat/settings.js';
import type { MarxanProject, Scenario } from '../../formats/marxan/scenario.js';
import type { SlurmFlags } from '../batch/workers.js';
import type { Study, StudyOptions } from '../common/study.js';
import type { PageFlags } from '../report/page-options.js';
import { USUAL_TRIALS } from './command.js';

export interface StressOptions extends StudyOptions, SlurmFlags, PageFlags, Partial<Record<keyof Errors, string>> {
  readonly trials?: string;
  readonly plan?: string;
  readonly force?: boolean;
  readonly onlyTrial?: string;
  readonly trialFolder?: string;
}

/** All that decides a trial's result, but for its number. */
export interface Setup extends Experiment {
  readonly project: MarxanProject;
  readonly settings: Settings;
}

const USUAL_ERRORS: Errors = { omission: 0.1, commission: 0.1, costError: 0.2 };
const MOST_TRIALS = 10_000;

/** Once any error is named, the others are 0. */
export function errorsOf(options: StressOptions): Errors {
  const { omission, commission, costError } = options;
  if ((omission ?? commission ?? costError) === undefined) return USUAL_ERRORS;
  const shareFor = (name: keyof Errors): number => {
    const text = options[name] ?? '0';
    const share = parseFraction(text.trim());
    if (share !== undefined) return share;
    throw new InputError(
      `${flagFor(name)} is ${quote(text)}, but a share from 0 to 1 is needed. Write it like 0.1 or 10%.`,
    );
  };
  return { omission: shareFor('omission'), commission: shareFor('commission'), costError: shareFor('costError') };
}

export function trialCountOf({ trials }: StressOptions): number {
  if (trials === undefined) return USUAL_TRIALS;
  const count = parseNumber(trials.trim());
  if (Number.isInteger(count) && count >= 1 && count <= MOST_TRIALS) return count;
  throw new InputError(
    `--trials is ${quote(trials)}, but a whole number from 1 to ${MOST_TRIALS} is needed. Write it like 50.`,
  );
}

/** Each solve is of one run, with the effort for one. */
export function setupOf({ project, settings }: Pick<Study, 'project' | 'settings'>, errors: Errors): Setup {
  if (project.zones)
    throw new InputError(
      'stress cannot be used on a project with zones. Write a scenario for each version of the data, and use batch.',
    );
  needWholeUnits(project, 'stress compares whole plans');
  refuseClashes(project, settings.targets);
  return {
    project,
    errors,
    seed: settings.seed,
    targetFor: logScaleOf(project.scenario),
    settings: { ...settings, runs: 1, patience: settings.patience / settings.runs },
  };
}

/** A way of setting every target that is given for this run goes before one in input.dat. */
function logScaleOf({ entries }: Scenario): Experiment['targetFor'] {
  const entry = entries.get('LOGTARGETS');
  if (!entry || ['RELTARGET', 'ABSTARGET'].some((key) => entries.get(key)?.line === 0)) return undefined;
  return parseScale(entry.value)?.targetFor;
}

/** The optimum that `generate` wrote in input.dat, unless something else is asked for than what it is the optimum of. */
export function plantedOptimum({ project: { scenario }, settings }: Setup): number | undefined {
  const { entries, overrides } = scenario;
  const optimum = parseNumber(entries.get('OPTIMUM')?.value ?? '');
  const isChanged = Object.keys(modelKeysOf(entries)).length > 0 || Object.keys(overrides).some(isModelKey);
  return Number.isNaN(optimum) || isChanged || settings.targets === 'soft' ? undefined : optimum;
}
