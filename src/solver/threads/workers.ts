import workerSource from 'embedded:search-worker';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { WORK } from '../budgets.js';
import { hasRoomForWorker, WORKER_LIMITS } from './memory.js';

/** Workers outlive a solve, with their compiled code, but never keep the process alive. The last is taken first. */
const idle: Worker[] = [];
const starting = new Set<Worker>();
const busy = new Set<Worker>();
/** Tasks that wait for a busy worker, because memory allows no further one. */
const waiting: (() => void)[] = [];

const CORES = availableParallelism();
/** The work that this process's workers have finished. */
let finishedWork = 0;

export function countWork(work: number): void {
  finishedWork += work;
}

/**
 * Each worker compiles the solver for itself, and at first the compiler is as busy as the worker. So a core is left to it
 * until the first worker is warm. This changes only where a task runs, and never its result.
 */
export function usefulWorkers(threads: number): number {
  return finishedWork < WORK.warmingUp ? Math.max(1, Math.min(threads, CORES - 1)) : threads;
}

function startWorker(): Worker {
  const worker = new Worker(workerSource(), { eval: true, execArgv: [], resourceLimits: WORKER_LIMITS });
  starting.add(worker);
  worker.unref();
  worker.on('online', () => starting.delete(worker));
  worker.on('error', () => {
    starting.delete(worker);
    busy.delete(worker);
    if (idle.includes(worker)) idle.splice(idle.indexOf(worker), 1);
    for (const wake of waiting.splice(0)) wake();
  });
  return worker;
}

/** Starts workers ahead of need, while the caller reads its files. */
export function warmUp(threads: number): void {
  while (idle.length < Math.min(usefulWorkers(threads), 2) && hasRoomForWorker(starting.size))
    idle.unshift(startWorker());
}

/** Undefined if memory allows no worker at all. */
export async function takeWorker(): Promise<Worker | undefined> {
  while (idle.length === 0 && !hasRoomForWorker(starting.size)) {
    if (busy.size === 0) return undefined;
    await new Promise<void>((resolve) => waiting.push(resolve));
  }
  const worker = idle.pop() ?? startWorker();
  busy.add(worker);
  return worker;
}

export function releaseWorker(worker: Worker): void {
  worker.unref();
  busy.delete(worker);
  idle.push(worker);
  waiting.shift()?.();
}
