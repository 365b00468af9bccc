import { resolve } from 'node:path';
import { readOutcome, type Outcome } from '../../analysis/outcome.js';
import { InputError } from '../../base/input-error.js';
import { isModelKey } from '../../formats/marxan/input-dat/keys.js';
import { counted } from '../../base/messages.js';
import { findOutputs, type OutputFolder } from '../../formats/marxan/stored-results/output-folder.js';
import { isFile, isFolder } from '../../base/paths.js';
import { planListedIn, readPlan } from '../../formats/marxan/inputs/plans.js';
import { readData } from '../../formats/marxan/inputs/read-project.js';
import { readScenario } from '../../formats/marxan/input-dat/read-scenario.js';
import { openSource } from '../../formats/text/source.js';
import type { MarxanProject, Scenario } from '../../formats/marxan/scenario.js';
import type { Decisions } from '../../planning/assess-fractions.js';
import type { Plan } from '../../project/project.js';
import { resolveSettings, type SettingName, type Settings } from '../../formats/marxan/input-dat/settings.js';
import { overridesOf, type ProjectFlags } from './options.js';
import { showProgress, warn } from './print.js';
import { OBJECTIVE_KEY } from '../../criteria/objectives/choice.js';
import { importanceOf } from '../../analysis/importance.js';
import type { Method } from '../../analysis/methods.js';
import { calledDialect } from '../process/called-as.js';

export interface StudyOptions extends ProjectFlags, Partial<Record<SettingName, string>> {
  readonly json?: boolean;
}

/** A project that is read to look at its results. */
export interface Study {
  readonly project: MarxanProject;
  readonly settings: Settings;
  readonly folders: readonly OutputFolder[];
}

/**
 * Reads a project and finds output folders for it. The study follows what a certificate there says was solved: soft
 * targets always, and the settings of the command line where `follows` says so. The user's own flags come first.
 */
export function openStudy(
  path: string | undefined,
  options: StudyOptions,
  wanted: readonly (string | undefined)[] | ((scenario: Scenario) => OutputFolder[]) = [],
  follows: (keys: readonly string[]) => boolean = () => true,
): Study {
  const { outputDir } = options;
  const set = overridesOf(options);
  let scenario = readScenario(path, { outputDir, set, dialect: calledDialect() });
  const folders = typeof wanted === 'function' ? wanted(scenario) : wanted.map((name) => findOutputs(scenario, name));
  const { certificate, shown } = folders.find((folder) => folder.certificate) ?? {};
  const adopted = Object.entries(certificate?.overrides ?? {}).filter(([key]) => isModelKey(key) && !(key in set));
  if (adopted.length > 0 && follows(adopted.map(([key]) => key))) {
    scenario = readScenario(path, {
      outputDir,
      set: { ...Object.fromEntries(adopted), ...set },
      dialect: calledDialect(),
    });
    warn([
      `${shown} was solved with ${adopted.map(([key, value]) => `${key}=${value}`).join(', ')}, so the same is used here.`,
    ]);
  }
  const soft = folders.some((folder) => folder.certificate?.targets === 'soft');
  const flags = {
    ...options,
    targets: options.targets ?? (soft && !scenario.entries.has(OBJECTIVE_KEY) ? 'soft' : undefined),
  };
  const settings = resolveSettings(scenario, { flags, environment: process.env });
  const project = readData(scenario);
  warn([...scenario.notices, ...project.notices]);
  return { project, settings, folders };
}

/** Scores the study's folders again, and names the stale files that were left out. */
export function outcomesOf({ project, settings, folders }: Study, withRuns = false): Outcome[] {
  const outcomes = folders.map((folder) => readOutcome(project, folder, settings.targets, withRuns));
  warn(outcomes.flatMap(({ notices }) => notices));
  return outcomes;
}

/** A study of one plan: a file, a list of ids, or the best of an output folder. */
export function openPlan(path: string, options: StudyOptions, written: string | undefined): Study & Decisions {
  if (written === undefined || isFolder(resolve(written))) {
    const study = openStudy(path, options, [written]);
    const [{ plan, fractions, mismatches, folder }] = outcomesOf(study);
    if (mismatches.length > 0) warn([`${folder.shown} seems to come from other inputs: ${mismatches.join('; ')}.`]);
    return { ...study, plan, fractions };
  }
  const study = openStudy(path, options);
  const { units, zones, scenario } = study.project;
  const read = isFile(written)
    ? readPlan(openSource(resolve(written), scenario.cwd), study.project)
    : planListedIn(written, units);
  if (zones && !isFile(written))
    throw new InputError(
      `${written}: the file does not exist, and a list of ids cannot give zones. Name an output folder, or a file with each unit's id and then its zone's id.`,
    );
  if (!read)
    throw new InputError(`${written}: the file does not exist. Name a plan, an output folder, or ids such as 4,7,12.`);
  const { values, strangers, absent } = read;
  if (strangers.length > 0) {
    throw new InputError(
      `${written}: the project lacks ${counted(strangers.length, 'unit')} of this plan, such as ${strangers[0]}. Use the project that it was made for.`,
    );
  }
  const taken = zones ? 'taken to lie in the first zone that is permitted' : 'taken as not selected';
  if (absent > 0) warn([`${written} has no row for ${counted(absent, 'unit')}, ${taken}.`]);
  return { ...study, plan: values };
}

/** Each unit's importance as a map shows it: rescaled, and found with a limited effort. */
export async function drawnImportance({ project, settings }: Study, plan: Plan, method: Method): Promise<Float64Array> {
  const options = { ...settings, gap: undefined, rescale: true, onProgress: showProgress('Solved') };
  const { scores, notices } = await importanceOf(project, plan, method, options);
  warn(notices);
  return scores;
}
