import { readFileSync } from 'node:fs';
import { InputError } from '../../base/input-error.js';
import { isAbsoluteAnywhere, isFolder } from '../../base/paths.js';
import { namingDoubts } from '../../formats/marxan/input-dat/entries.js';
import { DataFiles } from '../../formats/marxan/inputs/data-files.js';
import { outputPath } from '../../formats/marxan/outputs/output-path.js';
import { readData } from '../../formats/marxan/inputs/read-project.js';
import { readScenario } from '../../formats/marxan/input-dat/read-scenario.js';
import type { MarxanProject, Scenario } from '../../formats/marxan/scenario.js';
import { PHRASES, type Line } from '../../formats/marxan/outputs/log.js';
import {
  CERTIFICATE,
  checkOutputs,
  makeRoom,
  writePenalties,
  writeResults,
} from '../../formats/marxan/outputs/outputs.js';
import { gatherResults } from '../../formats/marxan/outputs/results.js';
import { putBack } from '../../formats/marxan/outputs/set-aside.js';
import type { SyncFiles } from '../../formats/marxan/outputs/sync.js';
import { resolveSettings, type SettingName } from '../../formats/marxan/input-dat/settings.js';
import { solveProject, warmUp } from '../../planning/solve.js';
import type { Solution, SolverSettings } from '../../planning/settings-and-solution.js';
import { PROGRAM, VERSION } from '../../base/version.js';
import { calledDialect } from '../process/called-as.js';
import { describeFailure } from '../process/failure.js';
import { quantity } from '../../base/figures.js';
import { overridesOf, type ProjectFlags } from '../common/options.js';
import { asNotes, printJsonText, warn } from '../common/print.js';
import { Reporter } from './reporter.js';
import { interruption } from '../process/signals.js';
import { promptAsVersion2 } from '../process/streams.js';
import { describeFiles, describeResults } from './summary.js';

export interface RunOptions extends ProjectFlags, Partial<Record<SettingName, string>> {
  readonly quiet?: boolean;
  readonly json?: boolean;
  /** After a double click: the user is told how it went whatever VERBOSITY says, and no launcher needs a prompt. */
  readonly watched?: boolean;
}

/** The main command: reads a project, solves it and writes its outputs. */
export async function run(path: string | undefined, options: RunOptions, sync: SyncFiles | undefined): Promise<void> {
  const scenario = readScenario(path, { ...options, set: overridesOf(options), dialect: calledDialect() });
  if (options.json && scenario.penaltiesOnly)
    throw new InputError('--json prints the certificate, but RUNMODE 7 solves nothing and has none. Leave one out.');
  const quiet = options.quiet ?? options.json ?? false;
  refuseLostProject(scenario);
  const verbosity = options.watched ? Math.max(1, scenario.verbosity) : scenario.verbosity;
  const reporter = new Reporter({ ...scenario, verbosity }, quiet, sync);
  try {
    reporter.say([`${PROGRAM} ${VERSION}`, ...asNotes(scenario.notices)]);
    if (scenario.penaltiesOnly) computePenalties(scenario, reporter);
    else await solveScenario(scenario, options, reporter);
    reporter.ended();
  } catch (error) {
    reporter.failed(describeFailure(error));
    throw error;
  }
  if (options.json) printJsonText(readFileSync(outputPath(scenario, CERTIFICATE), 'utf8'));
  if (sync) sync.done();
  else if (!quiet && !options.watched) promptAsVersion2();
}

/** If the data are not found, an absolute OUTPUTDIR is likely to be wrong too. It is not created just to log the error. */
function refuseLostProject(scenario: Scenario): void {
  const { entries, inputDir, outputDir } = scenario;
  if (isFolder(inputDir) || isFolder(outputDir) || !isAbsoluteAnywhere(entries.get('OUTPUTDIR')?.value ?? '')) return;
  namingDoubts(entries, () => new DataFiles(scenario).openRequired('units'));
}

async function solveScenario(scenario: Scenario, flags: RunOptions, reporter: Reporter): Promise<void> {
  const settings = resolveSettings(scenario, { flags, environment: process.env });
  checkOutputs(scenario, settings.runs);
  // A wide gap is often proven by the first task, which a second worker's start would only slow.
  warmUp(settings.runs === 1 && (settings.gap ?? 0) >= 0.01 ? 1 : settings.threads);
  const project = readData(scenario);
  const signal = interruption();
  reporter.say(describeProject(project));
  const moved = makeRoom(project, settings.runs);
  try {
    if (moved) reporter.say(asNotes([moved.notice]));
    // VERBOSITY 0 asks for no account of the run, but a user must still learn where their files went.
    if (moved && scenario.verbosity <= 0 && !flags.quiet && !flags.watched) warn([moved.notice]);
    const results = gatherResults(project, settings, await solveAndReport(project, { ...settings, signal }, reporter));
    const { paths, notices } = writeResults(results, moved);
    reporter.say([
      ...asNotes([...results.solution.notices, ...notices]),
      '',
      ...describeResults(results),
      ...describeFiles(scenario, paths),
      `Time: ${process.uptime().toFixed(1)} s.`,
    ]);
  } catch (error) {
    if (moved && putBack(moved)) reporter.print(asNotes(['The run failed, so the earlier results were moved back.']));
    throw error;
  }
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
    ...(project.zones ? [`  ${quantity(project.zones.count, 'zone')} read in`] : []),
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
