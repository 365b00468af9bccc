import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { dirname } from 'node:path';
import { InputError } from '../src/base/input-error.js';
import { prepareFolder, writeText } from '../src/formats/writing/write-files.js';
import type { GapName, RunName } from './suites.js';

/** What one run gave. A figure is absent where the run has none. */
export interface Measurement {
  /** Why the run gave no result. */
  readonly failure?: string;
  readonly seconds?: number;
  readonly megabytes?: number;
  /** The limit on solving, in seconds. */
  readonly cap?: number;
  /** Of the best plan. */
  readonly objective?: number;
  readonly score?: number;
  /** How many reachable targets the best plan misses. */
  readonly missed?: number;
  /** With zones, net of the constant. */
  readonly gap?: number;
  /** How far the objective lies above the best known, net of the constant. */
  readonly excess?: number;
  /** For HiGHS: it proved that no plan meets every target. */
  readonly infeasible?: boolean;
  /** The least objective among the plans that miss no target. */
  readonly feasibleObjective?: number;
  /** How many features `prepare` made. */
  readonly features?: number;
  readonly plans?: number;
  readonly distinctPlans?: number;
  /** The median over the plans of the objective, or of the score where a plan misses a target. */
  readonly median?: number;
  /** The mean Jaccard distance between plans, over unlocked units. */
  readonly distance?: number;
  /** For HiGHS: the seconds after which each gap was first proven. */
  readonly reached?: Partial<Record<GapName, number>>;
}

export interface CaseResults {
  readonly units: number;
  readonly runs: Partial<Record<RunName, Measurement>>;
}

export interface Results {
  readonly machine: string;
  readonly cases: Record<string, CaseResults>;
}

/** A gap this small counts as none, as it does in the certificate. */
const CLOSED = 1e-9;

export function proves(gap: number | undefined, wanted: number): boolean {
  return gap !== undefined && gap <= wanted + CLOSED;
}

export function loadResults(path: string): Results {
  if (!existsSync(path)) return { machine: describeMachine(), cases: {} };
  try {
    const results = JSON.parse(readFileSync(path, 'utf8')) as Results;
    if (typeof results.machine === 'string' && results.cases) return results;
  } catch {
    // Reported below.
  }
  throw new InputError(`${path}: this is not a file of benchmark results. Give --results another name.`);
}

/** Merges one measurement into the file, so that a benchmark that is stopped keeps what it has measured. */
export function record(path: string, name: string, units: number, run: RunName, measurement: Measurement): void {
  const results = loadResults(path);
  results.cases[name] = { units, runs: { ...results.cases[name]?.runs, [run]: measurement } };
  prepareFolder(dirname(path));
  writeText(path, `${JSON.stringify(results, undefined, 2)}\n`);
}

export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  const system = `${process.platform} ${process.arch}, Node.js ${process.version}`;
  return `${cpus()[0]?.model.trim() ?? 'unknown processor'}, ${availableParallelism()} cores, ${memory}, ${system}`;
}
