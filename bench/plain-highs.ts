// The baseline: a process that reads a project and hands the whole textbook model to HiGHS.
// Usage: plain-highs.js INPUT_DAT on|off. It prints a line of JSON whenever its plan or its bound improves.
import highsModule, { type CallbackData, type ModelData } from 'highs';
import { writeSync } from 'node:fs';
import { readData } from '../src/formats/marxan/inputs/read-project.js';
import { readScenario } from '../src/formats/marxan/input-dat/read-scenario.js';
import { mixedIntegerModel } from '../src/problem/mixed-integer-model.js';
import { formulate } from '../src/planning/formulate.js';
import { FREE } from '../src/problem/terms.js';
import { namedModel, type NamedModel } from '../src/formats/export/named-model.js';
import { planOfChoices } from '../src/problem/zoning.js';
import { hasZones, type Plan, type Project, type ZonedProject } from '../src/project/project.js';
import { constantOf } from '../src/project/zones/measures.js';

export interface HighsProgress {
  /** Since the process started. */
  readonly seconds: number;
  readonly megabytes: number;
  /** Absent until there is both a plan and a bound. */
  readonly gap?: number;
  /** A byte for each unit, in base64. */
  readonly plan?: string;
  /** Set at the end, if the targets of the zones conflict. */
  readonly infeasible?: boolean;
}

// The package describes its loader as a CommonJS default export, but is itself that function.
const loadHighs = highsModule as unknown as typeof highsModule.default;

/** Minimise constant + costs·v, with every v in [0, 1]. The first columns are integers. */
interface Textbook extends Pick<NamedModel, 'costs' | 'integers' | 'rows' | 'targets' | 'isEquation'> {
  readonly constant: number;
  /** What the integer columns cost by themselves. */
  readonly ownCosts: Float64Array;
  fixed(column: number): number | undefined;
}

function plainTextbook(project: Project): Textbook {
  const { problem, fixed } = formulate(project, 'hard');
  return {
    ...mixedIntegerModel(problem),
    integers: problem.size,
    ownCosts: problem.costIn,
    isEquation: () => false,
    fixed: (column) => (fixed[column] === FREE ? undefined : fixed[column]),
  };
}

/** The model that `export` writes, less the outer edges, so that HiGHS's gap is the net gap. */
function zonesTextbook(project: ZonedProject): Textbook {
  const model = namedModel(project, 'hard', '');
  return {
    ...model,
    constant: -constantOf(project),
    ownCosts: project.zones.costs,
    fixed: (column) => model.fixed(column)?.value,
  };
}

/** The objective is scaled by a power of two, so that the median unit costs about 1. */
function modelData({ constant, costs, ownCosts, integers, rows, targets, isEquation, fixed }: Textbook): ModelData {
  const sizes = ownCosts.map(Math.abs).filter(Boolean).sort();
  const scale = 2 ** -Math.round(Math.log2(sizes[sizes.length >> 1] ?? 1));
  const [numCols, numRows] = [costs.length, targets.length];
  return {
    numCols,
    numRows,
    offset: constant * scale,
    colCost: costs.map((cost) => cost * scale),
    colLower: costs.map((_, column) => fixed(column) ?? 0),
    colUpper: costs.map((_, column) => fixed(column) ?? 1),
    rowLower: targets,
    rowUpper: targets.map((target, row) => (isEquation(row) ? target : Infinity)),
    matrix: { format: 'csr', numRows, numCols, ...rows },
    integrality: new Int32Array(numCols).fill(1, 0, integers),
  };
}

function planIn(values: Float64Array, { units, zones }: Project): Plan {
  const chosen = Uint8Array.from(values.subarray(0, units.count * (zones?.count ?? 1)), (value) => Number(value > 0.5));
  return zones ? planOfChoices({ size: units.count, zones: zones.count }, chosen) : chosen;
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
const model = highs.createModel(modelData(hasZones(project) ? zonesTextbook(project) : plainTextbook(project)));
model.options.set({ output_flag: false, presolve: presolve === 'on' ? 'on' : 'off', mip_rel_gap: 0, mip_abs_gap: 0 });

function report(gap?: number, values?: Float64Array, infeasible?: true): void {
  const progress: HighsProgress = {
    seconds: process.uptime(),
    megabytes: process.resourceUsage().maxRSS / 1024,
    gap: Number.isFinite(gap) ? gap : undefined,
    plan: values && Buffer.from(planIn(values, project)).toString('base64'),
    infeasible,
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
if (ending.modelStatus === modelStatus.optimal) report(0, model.getSolution().colValue);
else if (ending.modelStatus === modelStatus.infeasible && project.zones) report(undefined, undefined, true);
else throw new Error(`HiGHS ended with status ${ending.modelStatus}.`);
