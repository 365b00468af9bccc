import { proves, type CaseResults, type Measurement } from './results.js';
import { GAPS, HIGHS_RUNS, type GapName } from './suites.js';

/** A solver's attempt at one gap. */
export interface Attempt {
  readonly run: Measurement;
  /** Absent if the gap was not proven. */
  readonly seconds?: number;
}

export function ourAttempt({ runs }: CaseResults, gap: GapName): Attempt | undefined {
  const run = runs[gap];
  return run && { run, seconds: proves(run.gap, GAPS[gap]) ? run.seconds : undefined };
}

/** The presolve setting that proved the gap sooner, or else came closer. */
export function highsAttempt({ runs }: CaseResults, gap: GapName): Attempt | undefined {
  return HIGHS_RUNS.flatMap((name) => runs[name] ?? [])
    .map((run) => ({ run, seconds: run.reached?.[gap] }))
    .reduce<Attempt | undefined>((best, next) => (best && !beats(next, best) ? best : next), undefined);
}

export function beats(one: Attempt, other: Attempt): boolean {
  if (one.seconds === undefined && other.seconds === undefined) return below(one.run.gap, other.run.gap);
  return below(one.seconds, other.seconds);
}

/** Whether `one` is less by more than rounding. A missing figure is the worst. */
export function below(one: number | undefined, other: number | undefined): boolean {
  return one !== undefined && (other === undefined || one < other - 1e-9 * Math.abs(other));
}

export function ratio(above: number | undefined, beneath: number | undefined): number | undefined {
  return above !== undefined && beneath ? above / beneath : undefined;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
