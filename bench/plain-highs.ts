// The baseline: a process that reads a project and hands the whole textbook model to HiGHS.
// Usage: plain-highs.js INPUT_DAT on|off. It prints a line of JSON whenever its plan or its bound improves.
import highsModule, { type CallbackData, type ModelData } from 'highs';
import { writeSync } from 'node:fs';
import { readData } from '../src/formats/marxan/inputs/read-project.js';
import { readScenario } from '../src/formats/marxan/input-dat/read-scenario.js';
import { mixedIntegerModel } from '../src/problem/mixed-integer-model.js';
import { formulate } from '../src/planning/formulate.js';
import { FREE } from '../src/problem/terms.js';
import type { Project } from '../src/project/project.js';

export interface HighsProgress {
  /** Since the process started. */
  readonly seconds: number;
  readonly megabytes: number;
  /** Absent until there is both a plan and a bound. */
  readonly gap?: number;
  /** A digit for each unit. */
  readonly plan?: string;
}

// The package describes its loader as a CommonJS default export, but is itself that function.
const loadHighs = highsModule as unknown as typeof highsModule.default;

/** The objective is scaled by a power of two, so that the median unit costs about 1. */
function textbookModel(project: Project): ModelData {
  const { problem, fixed } = formulate(project, 'hard');
  const { constant, costs, rows, targets } = mixedIntegerModel(problem);
  const sizes = problem.costIn.map(Math.abs).filter(Boolean).sort();
  const scale = 2 ** -Math.round(Math.log2(sizes[sizes.length >> 1] ?? 1));
  const [numCols, numRows] = [costs.length, targets.length];
  const colLower = new Float64Array(numCols);
  const colUpper = new Float64Array(numCols).fill(1);
  fixed.forEach((value, unit) => value !== FREE && (colLower[unit] = colUpper[unit] = value));
  return {
    numCols,
    numRows,
    offset: constant * scale,
    colCost: costs.map((cost) => cost * scale),
    colLower,
    colUpper,
    rowLower: targets,
    rowUpper: new Float64Array(numRows).fill(Infinity),
    matrix: { format: 'csr', numRows, numCols, ...rows },
    integrality: new Int32Array(numCols).fill(1, 0, problem.size),
  };
}

/** HiGHS blocks the event loop, so nothing may wait in a stream's queue. */
function print(line: string): void {
  for (let rest = Buffer.from(`${line}\n`); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(1, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    }
  }
}

const [path, presolve] = process.argv.slice(2);
const project = readData(readScenario(path));
const highs = await loadHighs();
const model = highs.createModel(textbookModel(project));
model.options.set({ output_flag: false, presolve: presolve === 'on' ? 'on' : 'off', mip_rel_gap: 0, mip_abs_gap: 0 });

function report(gap?: number, values?: Float64Array): void {
  const progress: HighsProgress = {
    seconds: process.uptime(),
    megabytes: process.resourceUsage().maxRSS / 1024,
    gap: Number.isFinite(gap) ? gap : undefined,
    plan: values && Uint8Array.from(values.subarray(0, project.units.count), (value) => Number(value > 0.5)).join(''),
  };
  print(JSON.stringify(progress));
}

let lastGap: number | undefined;
function observe({ data }: { data: CallbackData }): undefined {
  if (data.mip_solution || !Object.is(data.mip_gap, lastGap)) report(data.mip_gap, data.mip_solution);
  lastGap = data.mip_gap;
}

report();
const { callbackType, modelStatus } = highs.constants;
const ending = model.run({ [callbackType.mipInterrupt]: observe, [callbackType.mipImprovingSolution]: observe });
if (ending.modelStatus !== modelStatus.optimal) throw new Error(`HiGHS ended with status ${ending.modelStatus}.`);
report(0, model.getSolution().colValue);
