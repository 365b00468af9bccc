import type { Plan, Units } from '../../model/project.js';
import type { OutputFolder } from './output-folder.js';
import { cellsIn, readCounts, readMatrix, readPlan, type ByUnit } from './plans.js';
import { linesOf, openSource, type Source } from './source.js';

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
}

/** The runs are read only `withRuns`, or where the best plan or the counts must come from them. */
export function readOutputTables({ files }: OutputFolder, units: Units, cwd: string, withRuns: boolean): OutputTables {
  const read = <Result>(kind: string, reader: (source: Source) => Result): Result | undefined => {
    const path = files.get(kind);
    return path === undefined ? undefined : reader(openSource(path, cwd));
  };
  const summaries = read('sum', readSummaries) ?? [];
  const best = read('best', (source) => readPlan(source, units));
  const counts = read('ssoln', (source) => readCounts(source, units).values);
  const readRuns = (): Plan[] => {
    // An earlier run with more repeats leaves files behind, so the summary says how many count.
    const kinds = [...files.keys()].filter((kind) => /^r\d/.test(kind)).slice(0, summaries.length || undefined);
    return (
      read('solutionsmatrix', (source) => readMatrix(source, units)) ??
      kinds.flatMap((kind) => read(kind, (source) => readPlan(source, units).values) ?? [])
    );
  };
  return {
    best,
    runs: withRuns || !best || !counts ? readRuns() : [],
    counts,
    summaries,
    features: read('mvbest', readFeatureReport),
  };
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
