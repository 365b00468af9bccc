import { dirname, resolve } from 'node:path';
import { currentCertificate, findJobs, refuseSharedOutputs, type Job } from '../../batch/scenarios.js';
import { submitMissing } from '../../batch/slurm.js';
import { conflictIn, recordsOf, summaryCsv, type Report } from '../../batch/summary.js';
import type { Task } from '../../batch/task.js';
import { figure, percent } from '../../base/figures.js';
import { shownPath } from '../../base/paths.js';
import { checkReplaceable, prepareFolder, writeText } from '../../formats/writing/write-files.js';
import { protectInputs } from '../../formats/marxan/outputs/protect-inputs.js';
import { generalSettings, SETTING_NAMES } from '../../formats/marxan/input-dat/settings.js';
import type { Certificate } from '../../formats/marxan/stored-results/certificate-format.js';
import { overridesOf } from '../common/options.js';
import { calledDialect } from '../process/called-as.js';
import { ownCommand } from '../process/own-command.js';
import { aligned, print, printJson, showProgress } from '../common/print.js';
import { UNWRAPPED } from '../common/wrap.js';
import { interruption } from '../process/signals.js';
import type { StudyOptions } from '../common/study.js';
import { flagFor, variableFor } from '../../formats/marxan/input-dat/keys.js';
import { runHere, sbatchOf, threadsEach, type SlurmFlags } from './workers.js';

export interface BatchOptions extends StudyOptions, SlurmFlags {
  readonly out: string;
  readonly force?: boolean;
}

export async function batch(patterns: readonly string[], options: BatchOptions): Promise<void> {
  const sbatch = sbatchOf(options);
  const cores = generalSettings({ flags: options, environment: process.env }).threads;
  const set = overridesOf(options);
  const outputDir = options.outputDir === undefined ? undefined : resolve(options.outputDir);
  const jobs = findJobs(
    patterns,
    { set, outputDir, dialect: calledDialect() },
    { flags: options, environment: process.env },
  );
  const out = resolve(options.out);
  refuseSharedOutputs(jobs);
  for (const { setup } of jobs) if (setup) protectInputs(setup, [out], 'Give --out another name.');
  prepareFolder(dirname(out));
  checkReplaceable([out]);

  const reports = new Map<Job, Report>();
  for (const job of jobs) {
    const certificate = options.force ? undefined : currentCertificate(job);
    if (certificate) reports.set(job, { scenario: job.shown, result: 'skipped', certificate });
    else if (job.failure) reports.set(job, { scenario: job.shown, result: 'failed', message: job.failure });
  }
  const due = jobs.filter((job) => !reports.has(job));
  const threads = options.slurm ? options.threads : String(threadsEach(cores, due.length));
  const flags = [
    ...SETTING_NAMES.flatMap((name) => ({ ...options, threads })[name]?.replace(/^/, `${flagFor(name)}=`) ?? []),
    ...Object.entries(set).map(([key, value]) => `--set=${key}=${value}`),
    ...(outputDir ? [`--output-dir=${outputDir}`] : []),
  ];
  const tasks = due.map(({ path }): Task => ({
    key: path,
    cwd: dirname(path),
    command: [...ownCommand(), path, '--quiet', ...flags],
  }));
  const results = sbatch
    ? submitMissing(tasks, { folder: `${out}.slurm`, variables: { ...settingVariables(), ...UNWRAPPED }, sbatch })
    : await solveHere(due, tasks, cores);
  due.forEach((job, at) => reports.set(job, { scenario: job.shown, ...results[at] }));

  const all = jobs.flatMap((job) => reports.get(job) ?? []);
  writeText(out, summaryCsv(all));
  if (all.some(({ message }) => message)) process.exitCode ??= 1;
  if (options.json) printJson(recordsOf(all));
  else print([...describe(all), `The summary is ${shownPath(out, process.cwd())}.`]);
}

function settingVariables(): Record<string, string> {
  const names = SETTING_NAMES.map(variableFor).filter((name) => process.env[name]);
  return Object.fromEntries(names.map((name) => [name, process.env[name] ?? '']));
}

async function solveHere(
  jobs: readonly Job[],
  tasks: readonly Task[],
  cores: number,
): Promise<Omit<Report, 'scenario'>[]> {
  const progress = showProgress('Finished');
  let done = 0;
  const failures = await runHere(tasks, {
    cores,
    stop: interruption(),
    interrupted: 'The batch was interrupted.',
    onEnd: () => progress(++done, tasks.length),
  });
  return failures.map((message, at) =>
    message ? { result: 'failed', message } : { result: 'solved', certificate: currentCertificate(jobs[at]) },
  );
}

function provenGap({ status, gap, netGap = gap }: Certificate): string {
  return typeof netGap === 'number' ? percent(status === 'optimal' ? 0 : netGap) : '';
}

function describe(reports: readonly Report[]): string[] {
  const rows = reports.map(({ scenario, result, certificate }) => [
    scenario,
    result,
    certificate?.status ?? '',
    certificate ? figure(certificate.objective) : '',
    certificate ? provenGap(certificate) : '',
  ]);
  const waiting = reports.some(({ result }) => ['submitted', 'resubmitted', 'queued'].includes(result));
  return [
    ...aligned([['Scenario', 'Result', 'Status', 'Objective', 'Proven gap'], ...rows], 3),
    '',
    ...reports.flatMap(({ scenario, message }) =>
      message
        ? [
            `${scenario} failed:`,
            ...message
              .trim()
              .split('\n')
              .map((line) => `  ${line}`),
          ]
        : [],
    ),
    ...reports.flatMap(({ scenario, result, certificate }) =>
      result === 'solved' && certificate?.movedTo
        ? `${scenario}: earlier results were moved to ${certificate.movedTo}, as seen from its output folder.`
        : [],
    ),
    ...reports.flatMap(({ scenario, certificate }) =>
      certificate?.conflict ? `${scenario}: ${conflictIn(certificate)}` : [],
    ),
    ...(reports.some(({ certificate }) => certificate?.constant)
      ? ['With zones, the gap is net of the constant that every plan pays for outer edges.']
      : []),
    ...(waiting ? ['Run the same command again to gather the results.'] : []),
  ];
}
