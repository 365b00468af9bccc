import { constants } from 'node:os';
import { basename } from 'node:path';
import { readData } from '../marxan/read/project.js';
import { readScenario } from '../marxan/read/scenario.js';
import type { MarxanProject, Scenario } from '../marxan/scenario.js';
import { PHRASES, type Line } from '../marxan/write/log.js';
import { checkOutputs, writePenalties, writeResults } from '../marxan/write/outputs.js';
import { gatherResults } from '../marxan/write/results.js';
import type { SyncFiles } from '../marxan/write/sync.js';
import { resolveSettings, type SettingName } from '../settings.js';
import { solveProject, warmUp } from '../solve/solve.js';
import type { Solution, SolverSettings } from '../solve/types.js';
import { PROGRAM, VERSION } from '../version.js';
import { describeFailure } from './failure.js';
import { quantity } from '../figures.js';
import { overridesOf, type ProjectFlags } from './options.js';
import { asNotes } from './print.js';
import { Reporter } from './reporter.js';
import { describeFiles, describeResults } from './summary.js';

export interface RunOptions extends ProjectFlags, Partial<Record<SettingName, string>> {
  readonly quiet?: boolean;
}

/** The main command: reads a project, solves it and writes its outputs. */
export async function run(path: string | undefined, options: RunOptions, sync: SyncFiles | undefined): Promise<void> {
  const scenario = readScenario(path, { ...options, set: overridesOf(options) });
  const reporter = new Reporter(scenario, options.quiet ?? false, sync);
  try {
    reporter.say([`${PROGRAM} ${VERSION}`, ...asNotes(scenario.notices)]);
    if (scenario.penaltiesOnly) computePenalties(scenario, reporter);
    else await solveScenario(scenario, options, reporter);
    reporter.say([PHRASES.end]);
  } catch (error) {
    reporter.failed(describeFailure(error));
    throw error;
  }
  if (sync) sync.done();
  else if (standsInForMarxan243()) reporter.print([PHRASES.prompt]);
}

async function solveScenario(scenario: Scenario, flags: RunOptions, reporter: Reporter): Promise<void> {
  const settings = resolveSettings(scenario, { flags, environment: process.env });
  checkOutputs(scenario, settings.runs);
  // A wide gap is often proven by the first task, which a second worker's start would only slow.
  warmUp(settings.runs === 1 && (settings.gap ?? 0) >= 0.01 ? 1 : settings.threads);
  const project = readData(scenario);
  const signal = interruption();
  reporter.say(describeProject(project));
  const results = gatherResults(project, settings, await solveAndReport(project, { ...settings, signal }, reporter));
  const { paths, notices } = writeResults(results);
  reporter.say([
    ...asNotes([...results.solution.notices, ...notices]),
    '',
    ...describeResults(results),
    ...describeFiles(scenario, paths),
    `Time: ${process.uptime().toFixed(1)} s.`,
  ]);
}

function computePenalties(scenario: Scenario, reporter: Reporter): void {
  const project = readData(scenario);
  reporter.say(describeProject(project));
  const { paths, notices } = writePenalties(project);
  reporter.say([
    ...asNotes(notices),
    '',
    'RUNMODE 7 asks for the base penalties only, so nothing was solved.',
    ...describeFiles(scenario, paths),
  ]);
}

function describeProject(project: MarxanProject): Line[] {
  return [
    `  ${quantity(project.units.count, 'planning unit')} and ${quantity(project.links.lengths.length, 'link')} read in`,
    PHRASES.featuresRead(project.features.count),
    ...asNotes(project.notices),
  ];
}

async function solveAndReport(project: MarxanProject, settings: SolverSettings, reporter: Reporter): Promise<Solution> {
  reporter.startSolving(settings.runs);
  try {
    const solution = await solveProject(project, {
      ...settings,
      onProgress: (progress) => reporter.progress(progress),
    });
    reporter.runsFinished(settings.runs);
    return solution;
  } finally {
    reporter.stopSolving();
  }
}

/** The first SIGINT or SIGTERM ends the search, and the plans so far are written. A second one ends the process. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.once(name, () => {
      process.exitCode = 128 + constants.signals[name];
      controller.abort();
    });
  }
  return controller.signal;
}

/** Callers that launch us by 2.43's name may wait for its prompt. Anyone else would only be puzzled by it. */
function standsInForMarxan243(): boolean {
  return basename(process.argv[1]).startsWith('MarOpt');
}
