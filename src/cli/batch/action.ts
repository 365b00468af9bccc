import { execFile, type ChildProcess } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import { currentCertificate, findJobs, refuseSharedOutputs, type Job } from '../../batch/scenarios.js';
import { sbatchRequest } from '../../batch/sbatch-options.js';
import { submitMissing } from '../../batch/slurm.js';
import { conflictIn, recordsOf, summaryCsv, type Report } from '../../batch/summary.js';
import { figure, percent } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { shownPath } from '../../base/paths.js';
import { onWindows } from '../../base/windows.js';
import { checkReplaceable, prepareFolder, writeText } from '../../formats/writing/write-files.js';
import { protectInputs } from '../../formats/marxan/outputs/protect-inputs.js';
import { generalSettings, SETTING_NAMES } from '../../formats/marxan/input-dat/settings.js';
import { inParallel } from '../../solver/solve-many.js';
import type { Certificate } from '../../formats/marxan/stored-results/certificate-format.js';
import { overridesOf } from '../common/options.js';
import { calledDialect } from '../process/called-as.js';
import { ownCommand } from '../process/own-command.js';
import { aligned, print, printJson, showProgress } from '../common/print.js';
import { askToStop, interruption, STOPS_ON_INPUT } from '../process/signals.js';
import type { StudyOptions } from '../common/study.js';
import { flagFor, variableFor } from '../../formats/marxan/input-dat/keys.js';

const INTERRUPTED = 'The batch was interrupted.';
/** Windows starts no process in a folder with a longer path. */
const LONGEST_WORKING_FOLDER = 258;
const TOO_DEEP = `Windows cannot start a program in a folder whose path has more than ${LONGEST_WORKING_FOLDER} characters. Move it higher up.`;

export interface BatchOptions extends StudyOptions {
  readonly out: string;
  readonly force?: boolean;
  readonly slurm?: boolean;
  readonly sbatch?: readonly string[];
}

export async function batch(patterns: readonly string[], options: BatchOptions): Promise<void> {
  if (options.sbatch && !options.slurm)
    throw new InputError('--sbatch has no effect without --slurm. Add that, or remove it.');
  const sbatch = options.slurm ? sbatchRequest(options.sbatch ?? [], process.env) : undefined;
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
  const threads = options.slurm ? options.threads : String(Math.max(1, Math.floor(cores / due.length)));
  const flags = [
    ...SETTING_NAMES.flatMap((name) => ({ ...options, threads })[name]?.replace(/^/, `${flagFor(name)}=`) ?? []),
    ...Object.entries(set).map(([key, value]) => `--set=${key}=${value}`),
    ...(outputDir ? [`--output-dir=${outputDir}`] : []),
  ];
  const commandFor = (job: Job): string[] => [...ownCommand(), job.path, '--quiet', ...flags];
  const results = sbatch
    ? submitMissing(due, { folder: `${out}.slurm`, commandFor, variables: settingVariables(), sbatch })
    : await solveHere(due, cores, commandFor);

  const all = jobs.flatMap((job) => reports.get(job) ?? results.get(job) ?? []);
  writeText(out, summaryCsv(all));
  if (all.some(({ message }) => message)) process.exitCode ??= 1;
  if (options.json) printJson(recordsOf(all));
  else print([...describe(all), `The summary is ${shownPath(out, process.cwd())}.`]);
}

function settingVariables(): Record<string, string> {
  const names = SETTING_NAMES.map(variableFor).filter((name) => process.env[name]);
  return Object.fromEntries(names.map((name) => [name, process.env[name] ?? '']));
}

/** Each scenario has a process of its own, so that even a crash spoils only one. A signal is passed on to them. */
async function solveHere(
  jobs: readonly Job[],
  cores: number,
  commandFor: (job: Job) => string[],
): Promise<Map<Job, Report>> {
  const progress = showProgress('Finished');
  const reports = new Map<Job, Report>();
  const stop = interruption();
  const running = new Set<ChildProcess>();
  // Each is then waited for, since it still has its best plans to write.
  stop.addEventListener('abort', () => running.forEach(stopChild));
  const env = { ...process.env, [STOPS_ON_INPUT]: '1' };
  await inParallel(jobs, cores, async (job) => {
    const [program, ...args] = commandFor(job);
    const message = await new Promise<string | undefined>((done) => {
      if (stop.aborted) return done(INTERRUPTED);
      const cwd = dirname(job.path);
      if (onWindows() && cwd.length > LONGEST_WORKING_FOLDER) return done(TOO_DEEP);
      const child = execFile(program, args, { cwd, env }, (error, _, stderr) => {
        running.delete(child);
        if (!error) return done(undefined);
        done(stderr || (stop.aborted ? INTERRUPTED : `It ended with ${error.signal ?? error.code}.`));
      });
      running.add(child);
    });
    reports.set(job, {
      scenario: job.shown,
      ...(message ? { result: 'failed', message } : { result: 'solved', certificate: currentCertificate(job) }),
    });
    progress(reports.size, jobs.length);
  });
  return reports;
}

function stopChild(child: ChildProcess): void {
  askToStop(child);
  // A signal also ends a child that is still reading its data. On Windows, Ctrl+C reaches that one by itself.
  if (!onWindows()) child.kill();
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
