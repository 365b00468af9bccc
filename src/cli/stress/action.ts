import { findingsOf, keptOnCopies } from '../../analysis/stress/findings.js';
import { ORIGINAL, type Solved, type Trial } from '../../analysis/stress/trial.js';
import { quantity } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { listed } from '../../base/listed.js';
import { shownPath } from '../../base/paths.js';
import { submitMissing, type Submission } from '../../batch/slurm.js';
import { writeOrKeep } from '../../formats/marxan/outputs/keep-results.js';
import { prepareFolder, removeIfPossible } from '../../formats/writing/write-files.js';
import type { Plan } from '../../project/project.js';
import { stressRecord } from '../../report/stress/records.js';
import { runHere, sbatchOf, threadsEach } from '../batch/workers.js';
import { print, printJson, showProgress, warn } from '../common/print.js';
import { openPlan, openStudy, type Study } from '../common/study.js';
import { UNWRAPPED } from '../common/wrap.js';
import { interruption } from '../process/signals.js';
import { mapAdvice, placesFor } from '../report/places.js';
import { stressFiles, stressPaths } from './files.js';
import { errorsOf, plantedOptimum, setupOf, trialCountOf, type Setup, type StressOptions } from './setup.js';
import { readTrial, trialFolderOf, trialPath } from './store.js';
import { paragraph, summaryOf } from './summary.js';
import { taskMaker, workOnTrial } from './worker.js';

/** By number: the original and the copies, each undefined until it is finished. */
type Trials = (Trial | undefined)[];

export async function stress(path = 'input.dat', options: StressOptions): Promise<void> {
  if (options.onlyTrial !== undefined && options.trialFolder) return workOnTrial(path, options, options.trialFolder);
  const [errors, count, sbatch] = [errorsOf(options), trialCountOf(options), sbatchOf(options)];
  const study: Study & { plan?: Plan } =
    options.plan === undefined ? openStudy(path, options) : openPlan(path, options, options.plan);
  const setup = setupOf(study, errors);
  const { scenario, units } = setup.project;
  const checkedPaths = (): string[] => stressPaths(setup.project, [options.plan, options.map]);
  checkedPaths();
  const places = await placesFor(setup.project, options);

  const folder = trialFolderOf(setup);
  prepareFolder(folder);
  const numbers = [...Array(count + 1).keys()];
  if (options.force) for (const number of numbers) removeIfPossible(trialPath(folder, number));
  const trials: Trials = numbers.map((number) => readTrial(folder, number, units.count));
  if (trials[ORIGINAL]) solvedOriginal(trials);
  const due = dueIn(trials);
  if (sbatch && due.length > 0) {
    const taskFor = taskMaker(path, setup);
    const tasks = due.map((number) => taskFor(number, options.threads));
    return tellOfSlurm(trials, submitMissing(tasks, { folder, variables: UNWRAPPED, sbatch }), options);
  }
  const stop = interruption();
  await solveHere(path, setup, trials, stop);
  if (stop.aborted) return tellOfInterruption(trials);

  const copies = trials.slice(1).flatMap((trial) => trial ?? []);
  const found = findingsOf(setup, solvedOriginal(trials), copies, plantedOptimum(setup));
  if (scenario.entries.has('OPTIMUM') && !found.reference.isPlanted)
    warn(["OPTIMUM is not for this problem, so the original's plan is the reference."]);
  const findings = {
    ...found,
    kept: study.plan && (await keptOnCopies(found, study.plan, stop, showProgress('Scored'))),
  };
  if (stop.aborted) return tellOfInterruption(trials);
  const files = checkedPaths();
  writeOrKeep(scenario, stressFiles(files, findings, scenario.name, places, options));

  if (options.json) return printJson({ finished: true, ...stressRecord(findings), files });
  const shown = files.map((file) => shownPath(file, scenario.cwd));
  print([
    ...summaryOf(findings),
    ...paragraph([`The plots are in ${shown.pop()}, and the tables in ${listed(shown)}.`, ...mapAdvice(places)]),
  ]);
}

function dueIn(trials: Trials): number[] {
  return [...trials.keys()].filter((number) => !trials[number]);
}

/** @throws InputError if the original has no plan. */
function solvedOriginal({ [ORIGINAL]: original }: Trials): Solved {
  if (!original?.solved) throw new InputError(original?.failure);
  return original.solved;
}

/** Fills `trials` in. The original goes first, so that a project without any plan is refused at once. */
async function solveHere(path: string, setup: Setup, trials: Trials, stop: AbortSignal): Promise<void> {
  const [folder, taskFor, progress] = [trialFolderOf(setup), taskMaker(path, setup), showProgress('Solved')];
  const cores = setup.settings.threads;
  const due = dueIn(trials);
  let done = trials.length - due.length;
  const onEnd = (): void => void (stop.aborted || progress(++done, trials.length));
  for (const numbers of [due.filter((number) => number === ORIGINAL), due.filter((number) => number !== ORIGINAL)]) {
    const tasks = numbers.map((number) => taskFor(number, threadsEach(cores, numbers.length)));
    const failures = await runHere(tasks, { cores, stop, interrupted: 'It was interrupted.', onEnd });
    for (const number of numbers) trials[number] = readTrial(folder, number, setup.project.units.count);
    if (stop.aborted) return;
    const failed = numbers.findIndex((number) => !trials[number]);
    if (failed >= 0)
      throw new InputError(
        `${nameOf(numbers[failed])} failed: ${failures[failed]?.trim() ?? 'it left no result.'}\n${describeKeptWork(trials)}`,
      );
    solvedOriginal(trials);
  }
}

function nameOf(number: number): string {
  return number === ORIGINAL ? 'The solve of the original' : `Trial ${number}`;
}

function describeKeptWork(trials: Trials): string {
  return `Kept ${trials.length - dueIn(trials).length} of ${quantity(trials.length, 'solve')}. Run the same command again to go on.`;
}

function tellOfInterruption(trials: Trials): void {
  print([...(process.stderr.isTTY ? [''] : []), `Interrupted. ${describeKeptWork(trials)}`], process.stderr);
}

function tellOfSlurm(trials: Trials, submissions: readonly Submission[], { json }: StressOptions): void {
  const due = dueIn(trials);
  const waiting = submissions.map((submission, at) => ({ trial: due[at], ...submission }));
  const failed = waiting.filter(({ message }) => message);
  if (failed.length > 0) process.exitCode = 1;
  if (json) return printJson({ finished: false, waiting });
  const counts = ['submitted', 'resubmitted', 'queued'].flatMap((kind) => {
    const count = waiting.filter(({ result }) => result === kind).length;
    return count > 0 ? `${count} ${kind}` : [];
  });
  const [first] = failed;
  print([
    ...paragraph([
      `Of ${trials.length} solves, counting the original: ${listed([`${trials.length - due.length} finished`, ...counts])}.`,
    ]),
    ...(first ? paragraph([`${failed.length} had failed. ${nameOf(first.trial)} said: ${first.message}`]) : []),
    'Run the same command again to gather the results.',
  ]);
}
