import { parentPort, workerData } from 'node:worker_threads';
import { gunzipSync } from 'node:zlib';
import { runHighs, type HighsJob } from '../exact/highs.js';

export interface HighsOrder {
  readonly job: HighsJob;
  /** Gzipped, in base 64. */
  readonly wasm: string;
  /** Holds the work, in millions, beyond which HiGHS must wait. */
  readonly gate: Int32Array;
}

const { job, wasm, gate } = workerData as HighsOrder;

void runHighs(gunzipSync(Buffer.from(wasm, 'base64')), job, (report) => {
  parentPort?.postMessage(report);
  for (let open = Atomics.load(gate, 0); report.work > open * 1e6; open = Atomics.load(gate, 0))
    Atomics.wait(gate, 0, open);
});
