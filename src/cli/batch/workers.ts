import { execFile, type ChildProcess } from 'node:child_process';
import { InputError } from '../../base/input-error.js';
import { onWindows } from '../../base/windows.js';
import { sbatchRequest, type SbatchRequest } from '../../batch/sbatch-options.js';
import type { Task } from '../../batch/task.js';
import { inParallel } from '../../solver/solve-many.js';
import { UNWRAPPED } from '../common/wrap.js';
import { askToStop, STOPS_ON_INPUT } from '../process/signals.js';

/** Windows starts no process in a folder with a longer path. */
const LONGEST_WORKING_FOLDER = 258;
const TOO_DEEP = `Windows cannot start a program in a folder whose path has more than ${LONGEST_WORKING_FOLDER} characters. Move it higher up.`;

export interface SlurmFlags {
  readonly slurm?: boolean;
  readonly sbatch?: readonly string[];
}

/** Undefined if the tasks are to run here. */
export function sbatchOf({ slurm, sbatch }: SlurmFlags): SbatchRequest | undefined {
  if (sbatch && !slurm) throw new InputError('--sbatch has no effect without --slurm. Add that, or remove it.');
  return slurm ? sbatchRequest(sbatch ?? [], process.env) : undefined;
}

export function threadsEach(cores: number, tasks: number): number {
  return Math.max(1, Math.floor(cores / tasks));
}

export interface Workers {
  readonly cores: number;
  readonly stop: AbortSignal;
  /** The failure of a task that `stop` kept from ending. */
  readonly interrupted: string;
  readonly onEnd?: () => void;
}

/**
 * Gives each task a process of its own, so that even a crash spoils only one. A signal is passed on to them. The answer
 * holds why each task failed, or undefined.
 */
export function runHere(
  tasks: readonly Task[],
  { cores, stop, interrupted, onEnd }: Workers,
): Promise<(string | undefined)[]> {
  const running = new Set<ChildProcess>();
  // Each is then waited for, since it may still have its best plans to write.
  stop.addEventListener('abort', () => running.forEach(stopChild));
  const env = { ...process.env, ...UNWRAPPED, [STOPS_ON_INPUT]: '1' };
  return inParallel(tasks, cores, async ({ cwd, command: [program, ...args] }) => {
    const failure = await new Promise<string | undefined>((done) => {
      if (stop.aborted) return done(interrupted);
      if (onWindows() && cwd.length > LONGEST_WORKING_FOLDER) return done(TOO_DEEP);
      const child = execFile(program, args, { cwd, env }, (error, _, stderr) => {
        running.delete(child);
        if (!error) return done(undefined);
        done(stderr || (stop.aborted ? interrupted : `It ended with ${error.signal ?? error.code}.`));
      });
      running.add(child);
    });
    onEnd?.();
    return failure;
  });
}

function stopChild(child: ChildProcess): void {
  askToStop(child);
  // A signal also ends a child that is still reading its data. On Windows, Ctrl+C reaches that one by itself.
  if (!onWindows()) child.kill();
}
