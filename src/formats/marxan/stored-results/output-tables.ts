import type { Plan, Units } from '../../../project/project.js';
import { basename } from 'node:path';
import type { OutputFolder } from './output-folder.js';
import { cellsIn, readCounts, readMatrix, readPlan, type ByUnit } from '../inputs/plans.js';
import { linesOf, openSource, type Source } from '../../text/source.js';
import { sumOf } from '../../../base/sparse.js';

/** What an output folder says, before anything is checked against the project's numbers. */
export interface OutputTables {
  readonly best: ByUnit<Plan> | undefined;
  /** Empty if they were not saved, or not asked for. */
  readonly runs: readonly Plan[];
  readonly counts: Int32Array | undefined;
  /** The rows of `_sum`, by column name. */
  readonly summaries: readonly Readonly<Record<string, number>>[];
  /** From `_mvbest`, by feature id. */
  readonly features: ReadonlyMap<number, { readonly target: number; readonly held: number }> | undefined;
  /** Whether `_mvbest` may tell of the last run and not the best, as it does in Marxan 2.4x. */
  readonly featuresMayBeLast: boolean;
  /** The last run's plan, if it was saved. */
  readonly lastRun: () => Plan | undefined;
  /** The names of the files that were left out, because they do not fit `_sum` and so are from another run. */
  readonly stale: readonly string[];
}

/** The runs are read only `withRuns`, or where the best plan or the counts must come from them. */
export function readOutputTables(folder: OutputFolder, units: Units, cwd: string, withRuns: boolean): OutputTables {
  const { files, certificate } = folder;
  const read = <Result>(kind: string, reader: (source: Source) => Result): Result | undefined => {
    const path = files.get(kind);
    return path === undefined ? undefined : reader(openSource(path, cwd));
  };
  const summaries = read('sum', readSummaries) ?? [];
  const best = read('best', (source) => readPlan(source, units));

  // Marxan leaves the files of earlier runs behind, and only its summary tells how many units each run selected.
  const sizes = certificate?.outputs || best?.strangers.length ? [] : summaries.map((row) => row.Planning_Units);
  const stale = new Set<string>();
  const fitsSummary = (kind: string, tables: readonly (Plan | Int32Array)[]): boolean => {
    const selected = sumOf(tables.map((table) => sumOf(table)));
    const fits = sizes.length === 0 || !sizes.every(Number.isInteger) || selected === sumOf(sizes);
    if (!fits) stale.add(basename(files.get(kind) ?? kind));
    return fits;
  };
  const saved = read('ssoln', (source) => readCounts(source, units).values);
  const counts = saved && fitsSummary('ssoln', [saved]) ? saved : undefined;

  const runCount = summaries.length || certificate?.options.runs || undefined;
  const runKinds = [...files.keys()]
    .filter((kind) => /^r\d/.test(kind))
    .sort()
    .slice(0, runCount);
  const readRuns = (): Plan[] => {
    const matrix = read('solutionsmatrix', (source) => readMatrix(source, units));
    if (matrix && (fitsSummary('solutionsmatrix', matrix) || (!best && runKinds.length === 0))) return matrix;
    const plans = runKinds.flatMap((kind) => read(kind, (source) => readPlan(source, units).values) ?? []);
    // A few of the runs would give a wrong frequency. Without a best plan they are still all there is.
    const whole = (): boolean => plans.length === (runCount ?? plans.length) && fitsSummary(runKinds[0], plans);
    return !best || (plans.length > 0 && whole()) ? plans : [];
  };
  const runs = withRuns || !best || !counts ? readRuns() : [];
  return {
    best,
    runs,
    counts,
    summaries,
    features: read('mvbest', readFeatureReport),
    featuresMayBeLast: !certificate && summaries.length !== 1 && (read('sum', hasSixDecimals) ?? true),
    lastRun: () => {
      const plans = runs.length > 0 ? runs : readRuns();
      return plans.length === (runCount ?? plans.length) ? plans.at(-1) : undefined;
    },
    stale: [...stale],
  };
}

/** Marxan 2.4x gives each Score six decimals, and Marxan 4 six digits. */
function hasSixDecimals(source: Source): boolean {
  return [...linesOf(source)].some(({ text }) => /\.\d{6}$/.test(cellsIn(text)[1] ?? ''));
}

function readSummaries(source: Source): Record<string, number>[] {
  const [header = [], ...rows] = [...linesOf(source)]
    .map(({ text }) => cellsIn(text))
    .filter((cells) => cells.length > 0);
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, Number(cells[at])])));
}

/** Marxan leaves commas in names unquoted, so the columns are counted from the end. */
function readFeatureReport(source: Source): NonNullable<OutputTables['features']> {
  const [header = [], ...rows] = [...linesOf(source)]
    .filter(({ text }) => text.trim())
    .map(({ text }) => text.split(/[,\t]/));
  const cell = (cells: string[], column: number): number => Number(cells.at(column - header.length));
  return new Map(rows.map((cells) => [Number(cells[0]), { target: cell(cells, 2), held: cell(cells, 3) }]));
}
