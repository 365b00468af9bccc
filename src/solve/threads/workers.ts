import workerSource from 'embedded:search-worker';
import { Worker } from 'node:worker_threads';

/** Workers outlive a solve, with their compiled code, but never keep the process alive. The last is taken first. */
const idle: Worker[] = [];

function startWorker(): Worker {
  const worker = new Worker(workerSource(), { eval: true, execArgv: [] });
  worker.unref();
  worker.on('error', () => idle.includes(worker) && idle.splice(idle.indexOf(worker), 1));
  return worker;
}

/** Starts workers ahead of need, while the caller reads its files. */
export function warmUp(threads: number): void {
  while (idle.length < Math.min(threads, 2)) idle.unshift(startWorker());
}

export function takeWorker(): Worker {
  return idle.pop() ?? startWorker();
}

export function releaseWorker(worker: Worker): void {
  worker.unref();
  idle.push(worker);
}
