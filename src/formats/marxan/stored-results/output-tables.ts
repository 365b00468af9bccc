import type { Plan, Project } from '../../../project/project.js';
import { basename } from 'node:path';
import type { OutputFolder } from './output-folder.js';
import { cellsIn, givesZones, readCounts, readMatrix, readPlan, type ByUnit } from '../inputs/plans.js';
import { linesOf, openSource, type Source } from '../../text/source.js';
import { sumOf } from '../../../base/sparse.js';
import { choiceCounts } from '../../../project/zones/evaluate.js';

type Summary = Readonly<Record<string, number>>;

/** What an output folder says, before anything is checked against the project's numbers. */
export interface OutputTables {
  readonly best: ByUnit<Plan> | undefined;
  /** Empty if they were not saved, or not asked for. */
  readonly runs: readonly Plan[];
  /** By unit: how many runs select it. With zones, by choice: how many runs put the unit in the zone. */
  readonly counts: Int32Array | undefined;
  /** The rows of `_sum`, by Marxan's column names, with zones too. */
  readonly summaries: readonly Summary[];
  /** From `_mvbest`, by feature id. With zones: the overall target, and what counts towards it. */
  readonly features: ReadonlyMap<number, { readonly target: number; readonly held: number }> | undefined;
  /** Whether `_mvbest` may tell of the last run and not the best, as it does in Marxan 2.4x. */
  readonly featuresMayBeLast: boolean;
  /** The last run's plan, if it was saved. */
  readonly lastRun: () => Plan | undefined;
  /** The names of the files that were left out, because they do not fit `_sum` and so are from another run. */
  readonly stale: readonly string[];
}

/** The runs are read only `withRuns`, or where the best plan or the counts must come from them. */
export function readOutputTables(folder: OutputFolder, project: Project, cwd: string, withRuns: boolean): OutputTables {
  const { files, certificate } = folder;
  const { zones } = project;
  const read = <Result>(kind: string, reader: (source: Source) => Result): Result | undefined => {
    const path = files.get(kind);
    return path === undefined ? undefined : reader(openSource(path, cwd));
  };
  const planOf = (kind: string): ByUnit<Plan> | undefined =>
    read(kind, (source) => (zones && !givesZones(source) ? undefined : readPlan(source, project)));
  const summaries = read('sum', (source) => (zones ? readZoneSummaries(source, project) : readSummaries(source))) ?? [];
  const isEarlyVersion = certificate ? false : read('sum', (source) => hasSixDecimals(source, zones ? [1, -3] : [1]));
  const best = planOf('best');

  // Marxan leaves the files of earlier runs behind, and only its summary tells how many units each run selected.
  const checked = certificate?.outputs || best?.strangers.length ? [] : summaries;
  const sizeColumns = zones ? Array.from(zones.ids.keys(), unitsInZone) : ['Planning_Units'];
  const stale = new Set<string>();
  const countsOf = (plans: readonly Plan[]): readonly (Plan | Int32Array)[] =>
    zones && plans.length > 0 ? [choiceCounts(zones, plans)] : plans;
  const fitsSummary = (kind: string, tables: readonly (Plan | Int32Array)[]): boolean => {
    const fits = sizeColumns.every((name, column) => {
      const sizes = checked.map((row) => row[name]);
      if (sizes.length === 0 || !sizes.every(Number.isInteger)) return true;
      return sumOf(tables.map((table) => columnSum(table, column, sizeColumns.length))) === sumOf(sizes);
    });
    if (!fits) stale.add(basename(files.get(kind) ?? kind));
    return fits;
  };
  const saved = read('ssoln', (source) => readCounts(source, project));
  const counts = saved && fitsSummary('ssoln', [saved]) ? saved : undefined;

  const runCount = summaries.length || certificate?.options.runs || undefined;
  const runKinds = [...files.keys()]
    .filter((kind) => /^r\d/.test(kind))
    .sort()
    .slice(0, runCount);
  const readRuns = (): Plan[] => {
    const matrix = read('solutionsmatrix', (source) =>
      readMatrix(source, project, zones !== undefined && isEarlyVersion),
    );
    if (matrix && (fitsSummary('solutionsmatrix', countsOf(matrix)) || (!best && runKinds.length === 0))) return matrix;
    const plans = runKinds.flatMap((kind) => planOf(kind)?.values ?? []);
    // A few of the runs would give a wrong frequency. Without a best plan they are still all there is.
    const whole = (): boolean =>
      plans.length === (runCount ?? plans.length) && fitsSummary(runKinds[0], countsOf(plans));
    return !best || (plans.length > 0 && whole()) ? plans : [];
  };
  const runs = withRuns || !best || !counts ? readRuns() : [];
  // Where no file gives zones, reading one of them says why.
  if (zones && !best && runs.length === 0) read(runKinds[0] ?? 'best', (source) => readPlan(source, project));
  return {
    best,
    runs,
    counts,
    summaries,
    features: read('mvbest', (source) => readFeatureReport(source, zones ? 4 : 3)),
    featuresMayBeLast: !certificate && summaries.length !== 1 && (isEarlyVersion ?? true),
    lastRun: () => {
      const plans = runs.length > 0 ? runs : readRuns();
      return plans.length === (runCount ?? plans.length) ? plans.at(-1) : undefined;
    },
    stale: [...stale],
  };
}

function columnSum(table: ArrayLike<number>, column: number, width: number): number {
  let sum = 0;
  for (let at = column; at < table.length; at += width) sum += table[at];
  return sum;
}

function rowsIn(source: Source): string[][] {
  return [...linesOf(source)].map(({ text }) => cellsIn(text)).filter((cells) => cells.length > 0);
}

/** Marxan 2.4x and MarZone 2 give these columns of `_sum` six decimals, and later versions six digits. */
function hasSixDecimals(source: Source, columns: readonly number[]): boolean {
  return rowsIn(source).some((cells) => columns.every((column) => /\.\d{6}$/.test(cells.at(column) ?? '')));
}

function unitsInZone(zone: number): string {
  return `PuCount_${zone}`;
}

/**
 * MarZone's labels differ by save code and hold spaces, so its columns go by position. Its Connection Strength includes
 * the BLM, and its Planning Units may be 0.
 */
function readZoneSummaries(source: Source, { boundaryWeight }: Project): Summary[] {
  return rowsIn(source)
    .slice(1)
    .map((texts) => {
      const cells = texts.map(Number);
      const [Run_Number, Score, Cost] = cells;
      const [strength, Penalty, Shortfall, Missing_Values, MPM] = cells.slice(-5);
      const byZone = cells.slice(4, -5);
      const sizes = byZone.slice(0, byZone.length / 2);
      return {
        ...{ Run_Number, Score, Cost, Planning_Units: sumOf(sizes), Connectivity: strength / (boundaryWeight || 1) },
        ...{ Penalty, Shortfall, Missing_Values, MPM },
        ...Object.fromEntries(sizes.map((size, zone) => [unitsInZone(zone), size])),
      };
    });
}

function readSummaries(source: Source): Summary[] {
  const [header = [], ...rows] = rowsIn(source);
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, Number(cells[at])])));
}

/** Marxan leaves commas in names unquoted, so a long row is counted from its end. MarZone's may lack their zones' columns. */
function readFeatureReport(source: Source, heldColumn: number): NonNullable<OutputTables['features']> {
  const [header = [], ...rows] = [...linesOf(source)]
    .filter(({ text }) => text.trim())
    .map(({ text }) => text.split(/[,\t]/));
  const cell = (cells: string[], column: number): number =>
    Number(cells[column + Math.max(0, cells.length - header.length)]);
  return new Map(rows.map((cells) => [Number(cells[0]), { target: cell(cells, 2), held: cell(cells, heldColumn) }]));
}
