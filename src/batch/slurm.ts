import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/input-error.js';
import { isFile } from '../base/paths.js';
import { prepareFolder, removeIfPossible, writeText } from '../formats/writing/write-files.js';
import type { SbatchRequest } from './sbatch-options.js';
import type { Task } from './task.js';

/** Slurm's usual limit on the size of an array. */
const LARGEST_ARRAY = 1000;

export interface SlurmBatch {
  /** Holds a log for each job, and the task that was last submitted for it, as `ID` or `ID;CLUSTER`. */
  readonly folder: string;
  /** The settings in our environment. The script sets them, since `--export` may keep them from the tasks. */
  readonly variables: Readonly<Record<string, string>>;
  readonly sbatch: SbatchRequest;
}

export interface Submission {
  readonly result: 'submitted' | 'resubmitted' | 'queued';
  /** Why the last attempt failed. */
  readonly message?: string;
}

/** Submits each of the unfinished jobs that Slurm does not hold already. The answers keep the order of the jobs. */
export function submitMissing(jobs: readonly Task[], batch: SlurmBatch): Submission[] {
  const submissions: Submission[] = [];
  if (jobs.length === 0) return submissions;
  prepareFolder(batch.folder);
  const textOf = (path: string): string => (isFile(path) ? readFileSync(path, 'utf8').trim() : '');
  const held = heldTasks(jobs.map((job) => textOf(fileFor(batch, job, 'task'))));
  const missing = jobs.filter((job) => {
    const task = textOf(fileFor(batch, job, 'task'));
    const waiting = held.has(task);
    // The log holds only errors. One from an attempt that succeeded on older inputs is empty.
    const message = waiting ? '' : textOf(fileFor(batch, job, 'log'));
    submissions.push({
      result: waiting ? 'queued' : task ? 'resubmitted' : 'submitted',
      ...(message && { message }),
    });
    return !waiting;
  });
  for (let first = 0; first < missing.length; first += LARGEST_ARRAY) {
    const part = missing.slice(first, first + LARGEST_ARRAY);
    for (const job of part) removeIfPossible(fileFor(batch, job, 'log'));
    const options = ['--parsable', `--array=0-${part.length - 1}${batch.sbatch.throttle}`, ...batch.sbatch.options];
    const answer = slurm('sbatch', options, { input: arrayScript(part, batch) });
    const [, id, cluster = ''] = /^(\d+)(;\S+)?\s*$/m.exec(answer) ?? [];
    if (!id) {
      throw new InputError(
        `sbatch gave no job id, but "${answer.trim()}". Check with squeue whether it took the job, and check --sbatch.`,
      );
    }
    part.forEach((job, index) => writeText(fileFor(batch, job, 'task'), `${id}_${index}${cluster}\n`));
  }
  return submissions;
}

/** Our tasks that wait or run, on each cluster that holds any of `tasks`. Ids are unique only within a cluster. */
function heldTasks(tasks: readonly string[]): Set<string> {
  // These variables would hide some tasks, or turn to another cluster. So would a hidden partition, without --all.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^SQUEUE_|^SLURM_CLUSTERS$/.test(name)),
  );
  const clusters = new Set(tasks.filter((task) => task !== '').map((task) => task.split(';').at(1)));
  return new Set(
    [...clusters].flatMap((cluster) => {
      const options = ['--me', '--all', '--noheader', '--array', '--format=%i'];
      if (cluster) options.push(`--clusters=${cluster}`);
      const ids = slurm('squeue', options, { env }).match(/\d+_\d+/g) ?? [];
      return ids.map((id) => (cluster ? `${id};${cluster}` : id));
    }),
  );
}

function fileFor({ folder }: SlurmBatch, { key }: Task, extension: string): string {
  return join(folder, `${createHash('sha256').update(key).digest('hex').slice(0, 16)}.${extension}`);
}

/** Inside single quotes, the shell takes every character but that quote as it stands. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

function arrayScript(jobs: readonly Task[], batch: SlurmBatch): string {
  const tasks = jobs.map(
    (job, index) =>
      `${index}) exec 2>${quoted(fileFor(batch, job, 'log'))}; cd ${quoted(job.cwd)} && exec ${job.command.map(quoted).join(' ')} ;;`,
  );
  return [
    '#!/bin/sh',
    'export OMP_NUM_THREADS="${SLURM_CPUS_PER_TASK:-1}"',
    ...Object.entries(batch.variables).map(([name, value]) => `export ${name}=${quoted(value)}`),
    'case "$SLURM_ARRAY_TASK_ID" in',
    ...tasks,
    'esac',
    '',
  ].join('\n');
}

function slurm(program: string, options: readonly string[], given: Pick<SpawnSyncOptions, 'input' | 'env'>): string {
  const { error, status, stdout, stderr } = spawnSync(program, options, {
    ...given,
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
