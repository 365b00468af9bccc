import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../base/input-error.js';
import { isFile } from '../base/paths.js';
import { prepareFolder, removeIfPossible, writeText } from '../formats/writing/write-files.js';
import type { Job } from './scenarios.js';
import type { Report } from './summary.js';

/** Slurm's usual limit on the size of an array. */
const LARGEST_ARRAY = 1000;

export interface SlurmBatch {
  /** Holds a log for each scenario, and the id of the task that was last submitted for it. */
  readonly folder: string;
  readonly commandFor: (job: Job) => string[];
  readonly sbatchOptions: readonly string[];
}

/** Submits each of the unfinished jobs that Slurm does not hold already. */
export function submitMissing(jobs: readonly Job[], batch: SlurmBatch): Map<Job, Report> {
  const reports = new Map<Job, Report>();
  if (jobs.length === 0) return reports;
  prepareFolder(batch.folder);
  const held = new Set(slurm('squeue', ['--me', '--noheader', '--array', '--format=%i']).split(/\s+/));
  const textOf = (path: string): string => (isFile(path) ? readFileSync(path, 'utf8').trim() : '');
  const missing = jobs.filter((job) => {
    const task = textOf(fileFor(batch, job, 'task'));
    const waiting = task !== '' && held.has(task);
    // The log holds only errors. One from an attempt that succeeded on older inputs is empty.
    const message = waiting ? '' : textOf(fileFor(batch, job, 'log'));
    reports.set(job, {
      scenario: job.shown,
      result: waiting ? 'queued' : task ? 'resubmitted' : 'submitted',
      ...(message && { message }),
    });
    return !waiting;
  });
  for (let first = 0; first < missing.length; first += LARGEST_ARRAY) {
    const part = missing.slice(first, first + LARGEST_ARRAY);
    for (const job of part) removeIfPossible(fileFor(batch, job, 'log'));
    const options = [
      '--job-name=marxan-exact',
      '--output=/dev/null',
      ...batch.sbatchOptions,
      '--parsable',
      `--array=0-${part.length - 1}`,
    ];
    const [id] = slurm('sbatch', options, arrayScript(part, batch)).trim().split(';');
    part.forEach((job, index) => writeText(fileFor(batch, job, 'task'), `${id}_${index}\n`));
  }
  return reports;
}

function fileFor({ folder }: SlurmBatch, { path }: Job, extension: string): string {
  return join(folder, `${createHash('sha256').update(path).digest('hex').slice(0, 16)}.${extension}`);
}

/** Inside single quotes, the shell takes every character but that quote as it stands. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

function arrayScript(jobs: readonly Job[], batch: SlurmBatch): string {
  const tasks = jobs.map(
    (job, index) =>
      `${index}) exec 2>${quoted(fileFor(batch, job, 'log'))}; cd ${quoted(dirname(job.path))} && exec ${batch.commandFor(job).map(quoted).join(' ')} ;;`,
  );
  return [
    '#!/bin/sh',
    'export OMP_NUM_THREADS="${SLURM_CPUS_PER_TASK:-1}"',
    'case "$SLURM_ARRAY_TASK_ID" in',
    ...tasks,
    'esac',
    '',
  ].join('\n');
}

function slurm(program: string, options: readonly string[], input?: string): string {
  const { error, status, stdout, stderr } = spawnSync(program, options, {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error && !stderr)
    throw new InputError(
      `${program} could not be run (${error.message}). Use --slurm on a computer that can submit jobs.`,
    );
  if (status !== 0) throw new InputError(`${program} failed: ${stderr.trim()}`);
  return stdout;
}
