import wasm from 'embedded:highs-wasm';
import workerSource from 'embedded:highs-worker';
import { Worker } from 'node:worker_threads';
import type { HighsJob, HighsReport } from '../exact/highs.js';
import type { HighsOrder } from './highs-worker.js';
import { isOutOfMemory, WORKER_LIMITS } from './memory.js';

/** HiGHS takes minutes over the first relaxation of a larger problem, and its memory is limited. */
export const MOST_TERMS_FOR_HIGHS = 600_000;

/** HiGHS is given up when it has been waited for this long without a word. */
const STALL_SECONDS = 120;

/**
 * HiGHS on a thread that can be ended at any moment. Its reports are handed over by the work that they took, not by when
 * they arrive, so that the search sees the same ones on every machine.
 */
export class HighsThread {
  /** Why it was given up, if it was. */
  failure: string | undefined;
  ended = false;
  private readonly worker: Worker;
  private readonly gate = new Int32Array(new SharedArrayBuffer(4));
  private readonly reports: HighsReport[] = [];
  private granted = 0;
  private wake = (): void => undefined;

  /** With `runAhead` it works on while the rest of the search does; without, only while it is waited for. */
  constructor(
    job: HighsJob,
    private readonly runAhead: boolean,
    source = workerSource(),
    private readonly stallSeconds = STALL_SECONDS,
  ) {
    if (runAhead) this.gate[0] = 2 ** 31 - 1;
    const order: HighsOrder = { job, wasm: wasm(), gate: this.gate };
    this.worker = new Worker(source, { eval: true, execArgv: [], workerData: order, resourceLimits: WORKER_LIMITS });
    this.worker.on('message', (report: HighsReport) => {
      this.reports.push(report);
      this.ended ||= report.finished === true;
      this.wake();
    });
    this.worker.on('error', (error: Error) =>
      this.end(isOutOfMemory(error) ? `memory ran out (${error.message})` : error.message),
    );
    this.worker.on('exit', () => this.end('its thread ended'));
  }

  /** The reports from the next `work`. Once it has ended, that is all of those that remain within it. */
  async advance(work: number): Promise<HighsReport[]> {
    this.granted += Math.ceil(work / 1e6);
    if (!this.runAhead) {
      Atomics.store(this.gate, 0, this.granted);
      Atomics.notify(this.gate, 0);
    }
    const isLater = (report: HighsReport): boolean => report.work > this.granted * 1e6;
    while (!this.ended && !this.reports.some(isLater)) {
      const watchdog = setTimeout(
        () => this.end(`it made no progress in ${this.stallSeconds} s`),
        1000 * this.stallSeconds,
      );
      await new Promise<void>((resolve) => (this.wake = resolve));
      clearTimeout(watchdog);
    }
    const later = this.reports.findIndex(isLater);
    return this.reports.splice(0, later < 0 ? this.reports.length : later);
  }

  /** Whether everything that it will ever report has been handed over. */
  get drained(): boolean {
    return this.ended && this.reports.length === 0;
  }

  /** Ends it, and hands over every report that is left. */
  stop(): HighsReport[] {
    this.end();
    return this.reports.splice(0);
  }

  end(failure?: string): void {
    if (!this.ended) this.failure = failure;
    this.ended = true;
    void this.worker.terminate();
    this.wake();
  }
}
