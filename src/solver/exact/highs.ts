import highsModule, { type CallbackData, type InitOptions, type ModelData } from 'highs';
import { termsOf, type Problem } from '../../problem/problem.js';
import type { Ranges } from '../../problem/ranges.js';
import { mixedIntegerModel } from '../../problem/mixed-integer-model.js';

// The package describes its loader as a CommonJS default export, but is itself that function.
const loadHighs = highsModule as unknown as typeof highsModule.default;

// Node's type definitions leave this global out.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

export interface HighsJob {
  readonly problem: Problem;
  readonly start: Uint8Array | undefined;
  /** The start's objective, or about as much. */
  readonly objective: number;
  readonly gap: number;
  /** Set to solve for fractions within these, and not for whole units. */
  readonly ranges?: Ranges;
}

/** Where HiGHS has got to, after an amount of work that is the same on every machine. */
export interface HighsReport {
  readonly work: number;
  readonly bound: number;
  /** Rounded, and not yet checked. */
  readonly plan?: Uint8Array;
  readonly fractions?: Float64Array;
  readonly finished?: boolean;
}

/** HiGHS's tolerances are absolute, so the objective is scaled to about this size. */
const OBJECTIVE_SIZE = 1e5;
/** HiGHS reads smaller amounts as 0. */
const SMALLEST_AMOUNT = 1e-9;

/** Solves a problem by branch and cut. Blocks its thread until it ends. */
export async function runHighs(
  wasmBinary: Uint8Array,
  job: HighsJob,
  report: (report: HighsReport) => void,
): Promise<void> {
  const highs = await loadFrom(wasmBinary);
  const { problem, start } = job;
  const scale = 2 ** Math.round(Math.log2(OBJECTIVE_SIZE / (Math.abs(job.objective - problem.constant) || 1)));
  const { data, startValues } = scaledModel(problem, scale, start);
  const model = highs.createModel(data);
  model.options.set({
    output_flag: false,
    presolve: 'on',
    mip_rel_gap: job.gap * (1 - 1e-6),
    mip_abs_gap: 0,
    mip_feasibility_tolerance: 1e-7,
  });
  if (startValues) model.setSolution({ colValue: startValues });

  const terms = termsOf(problem);
  let work = 0;
  let calls = 0;
  const progress = (event: CallbackData): HighsReport => {
    // Rounds of cuts and heuristics at the root take few pivots for their time.
    if (Number(event.mip_node_count) === 0) calls++;
    const pivots = Math.max(0, Number(event.mip_total_lp_iterations));
    work = Math.max(work + 1e4, pivots * (4e4 + 1.4 * terms) + 560 * calls * terms);
    return { work, bound: (event.mip_dual_bound ?? -Infinity) / scale };
  };
  const planOf = (values: Float64Array): Uint8Array =>
    Uint8Array.from(values.subarray(0, problem.size), (value) => Number(value > 0.5));
  let reported = 0;
  const { modelStatus } = model.run({
    [highs.constants.callbackType.mipInterrupt]({ data: event }) {
      const state = progress(event);
      if (work < reported + 5e6) return;
      reported = work;
      report(state);
    },
    [highs.constants.callbackType.mipImprovingSolution]({ data: event }) {
      if (event.mip_solution) report({ work, bound: -Infinity, plan: planOf(event.mip_solution) });
    },
  });
  if (modelStatus !== highs.constants.modelStatus.optimal) return report({ work, bound: -Infinity, finished: true });
  report({
    work,
    bound: Number(model.info.get('mip_dual_bound')) / scale,
    plan: planOf(model.getSolution().colValue),
    finished: true,
  });
}

/** The loader would look for its file on disk, whatever its `wasmBinary` option says, unless it is handed an instance. */
export function loadFrom(binary: Uint8Array): ReturnType<typeof loadHighs> {
  const options = {
    instantiateWasm(imports: object, receive: (instance: object) => void): void {
      receive(new WebAssembly.Instance(new WebAssembly.Module(binary), imports));
    },
  };
  return loadHighs(options as InitOptions);
}

/** Each row is scaled to a largest amount of 1. Amounts too small for HiGHS come off the target, which loses no plan. */
export function scaledModel(
  problem: Problem,
  scale: number,
  start: Uint8Array | undefined,
): { data: ModelData; startValues?: Float64Array } {
  const model = mixedIntegerModel(problem);
  const { starts, indices } = model.rows;
  const values = model.rows.values.slice();
  const rowLower = model.targets.slice();
  for (let row = 0; row < rowLower.length; row++) {
    let largest = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) largest = Math.max(largest, Math.abs(values[at]));
    rowLower[row] /= largest || 1;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      values[at] /= largest;
      if (Math.abs(values[at]) > SMALLEST_AMOUNT) continue;
      rowLower[row] -= Math.max(0, values[at]);
      values[at] = 0;
    }
  }
  const numCols = model.costs.length;
  const numRows = rowLower.length;
  const data: ModelData = {
    numCols,
    numRows,
    offset: model.constant * scale,
    colCost: model.costs.map((cost) => cost * scale),
    colLower: new Float64Array(numCols),
    colUpper: new Float64Array(numCols).fill(1),
    rowLower,
    rowUpper: new Float64Array(numRows).fill(Infinity),
    matrix: { format: 'csr', numRows, numCols, starts, indices, values },
    integrality: new Int32Array(numCols).fill(1, 0, problem.size),
  };
  return { data, startValues: start && model.valuesFor(start) };
}
