import { parentPort, workerData } from 'node:worker_threads';
import { gunzipSync } from 'node:zlib';
import { runHighsOnFractions } from '../exact/highs-fractions.js';
import { runHighs, type HighsJob, type HighsReport } from '../exact/highs.js';

export interface HighsOrder {
  readonly job: HighsJob;
  /** Gzipped, in base 64. */
  readonly wasm: string;
  /** Holds the work, in millions, beyond which HiGHS must wait. */
  readonly gate: Int32Array;
}

const { job, wasm, gate } = workerData as HighsOrder;

function tell(report: HighsReport): void {
  parentPort?.postMessage(report);
  for (let open = Atomics.load(gate, 0); report.work > open * 1e6; open = Atomics.load(gate, 0))
    Atomics.wait(gate, 0, open);
}

const binary = gunzipSync(Buffer.from(wasm, 'base64'));
void (job.ranges ? runHighsOnFractions(binary, job.problem, job.ranges, tell) : runHighs(binary, job, tell));
