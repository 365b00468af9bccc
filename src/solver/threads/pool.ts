import { setImmediate } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { mixSeed } from '../../base/random.js';
import { WORK } from '../budgets.js';
import type { SearchMessage } from './search-worker.js';
import { carryOut, type Delivery, type Order, type TaskName, type TaskTypes } from './tasks.js';
import { countWork, releaseWorker, takeWorker, usefulWorkers } from './workers.js';

/** A round never has more tasks than this. It is fixed, so that results do not depend on the number of threads. */
export const TASKS_PER_ROUND = 4;

/** Runs the tasks of one solve, at most `threads` at a time, and adds up their work. */
export class Pool {
  spent = 0;
  /** A search ends when it has spent this much since its last gain, and sets `stalled`. */
  workWithoutGain = Infinity;
  stalled = false;
  /** Whether the gap of the latest search had all but stopped falling. */
  levelledOff = false;
  onBound: (bound: number) => void = () => undefined;
  /** Whether tasks run on the calling thread, which saves a tiny problem the wait for a worker. */
  inline = false;
  onStop: () => void = () => undefined;
  readonly stopFlag = new Int32Array(new SharedArrayBuffer(4));
  private running = 0;
  private ordered = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    public threads: number,
    public seed: number,
  ) {}

  get stopped(): boolean {
    return Atomics.load(this.stopFlag, 0) !== 0;
  }

  /** Makes every task return what it has. */
  stop(): void {
    Atomics.store(this.stopFlag, 0, 1);
    this.onStop();
  }

  /** Uses every thread from now on, since the run will last long enough for each to warm up. */
  expectLongRun(): void {
    countWork(WORK.warmingUp);
    this.startWaiting();
  }

  resume(): void {
    Atomics.store(this.stopFlag, 0, 0);
  }

  async run<Name extends TaskName>(
    name: Name,
    input: TaskTypes[Name]['input'],
    work: number,
  ): Promise<TaskTypes[Name]['output']> {
    const order = { name, input, work, seed: mixSeed(this.seed, this.ordered++), stopFlag: this.stopFlag };
    await new Promise<void>((resolve) => {
      this.waiting.push(resolve);
      this.startWaiting();
    });
    try {
      const worker = this.inline ? undefined : await takeWorker();
      const { output, spent } = worker
        ? await this.send(worker, order)
        : await setImmediate().then(() => carryOut(order, this.onBound));
      // Whole numbers add up the same in any order.
      this.spent += Math.ceil(spent);
      if (worker) countWork(spent);
      return output;
    } finally {
      this.running--;
      this.startWaiting();
    }
  }

  private startWaiting(): void {
    while (this.waiting.length > 0 && this.running < usefulWorkers(this.threads)) {
      this.running++;
      this.waiting.shift()?.();
    }
  }

  private send<Name extends TaskName>(worker: Worker, order: Order<Name>): Promise<Delivery<Name>> {
    return new Promise((resolve, reject) => {
      const listen = (message: SearchMessage): void => {
        if ('bound' in message) return this.onBound(message.bound);
        worker.off('message', listen).off('error', reject);
        releaseWorker(worker);
        resolve(message as Delivery<Name>);
      };
      worker.on('message', listen).on('error', reject).ref();
      worker.postMessage(order);
    });
  }
}
