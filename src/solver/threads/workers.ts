import workerSource from 'embedded:search-worker';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { hasRoomForWorker, WORKER_LIMITS } from './memory.js';

/** Workers outlive a solve, with their compiled code, but never keep the process alive. The last is taken first. */
const idle: Worker[] = [];
/** Each with the promise of its first message, which says that it is ready. */
const starting = new Map<Worker, Promise<unknown>>();
const busy = new Set<Worker>();
/** Tasks that wait for a busy worker, because memory allows no further one. */
const waiting: (() => void)[] = [];

let firstStep: (() => void) | undefined;
let firstStepDone: Promise<void> | undefined;

function startWorker(): Worker {
  const worker = new Worker(workerSource(), { eval: true, execArgv: [], resourceLimits: WORKER_LIMITS });
  const ready = once(worker, 'message');
  starting.set(worker, ready);
  // A failure is told to the task that waits for this worker, if there is one.
  ready.then(
    () => starting.delete(worker),
    () => undefined,
  );
  worker.unref();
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
  while (idle.length < Math.min(threads, 2) && hasRoomForWorker(starting.size)) idle.unshift(startWorker());
}

/** Has `step` run at a moment when the workers that were warmed up have started, and none has had a task. */
export function beforeFirstTask(step: () => void): void {
  firstStep = step;
}

/** Keeps the process alive until the worker has started. */
async function untilReady(worker: Worker): Promise<void> {
  worker.ref();
  await starting.get(worker);
  worker.unref();
}

/** Undefined if memory allows no worker at all. */
export async function takeWorker(): Promise<Worker | undefined> {
  if (firstStep) await (firstStepDone ??= Promise.allSettled(idle.map(untilReady)).then(firstStep));
  while (idle.length === 0 && !hasRoomForWorker(starting.size)) {
    if (busy.size === 0) return undefined;
    await new Promise<void>((resolve) => waiting.push(resolve));
  }
  const worker = idle.pop() ?? startWorker();
  busy.add(worker);
  await untilReady(worker);
  return worker;
}

export function releaseWorker(worker: Worker): void {
  worker.unref();
  busy.delete(worker);
  idle.push(worker);
  waiting.shift()?.();
}
