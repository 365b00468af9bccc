import { clamp, gather } from '../base/arrays.js';
import { ceilingOf, type Problem } from '../problem/problem.js';
import { stretched, type Ranges } from '../problem/ranges.js';
import { FREE } from '../problem/terms.js';
import { fixUnits } from './reduce/subproblem.js';
import { HighsThread } from './threads/highs-thread.js';
import type { Pool } from './threads/pool.js';
import { share } from './threads/share.js';

export interface Shares {
  /** By unit. They may break rows if the search was stopped, or if the bound is Infinity. */
  readonly shares: Float64Array;
  readonly bound: number;
}

/** HiGHS is waited for in steps of this much work. */
const HIGHS_STEP = 1e9;

/**
 * The best fractions of units within their ranges. Minimum cuts serve wherever the ranges can be stretched to run from 0
 * to 1. Links between units with different ranges need a general linear program.
 */
export async function relaxInRanges(problem: Problem, ranges: Ranges, tolerance: number, pool: Pool): Promise<Shares> {
  const wholes = Int8Array.from(ranges.lower, (lower, unit) => (lower === 1 ? 1 : ranges.upper[unit] === 0 ? 0 : FREE));
  const free = fixUnits(problem, wholes, 'fractions');
  const own = { lower: gather(ranges.lower, free.units), upper: gather(ranges.upper, free.units) };
  const found = await (byCuts(free.problem, own, tolerance, pool) ?? byHighs(free.problem, own, pool));
  const shares = Float64Array.from(free.base);
  free.units.forEach((unit, at) => (shares[unit] = clamp(found.shares[at], own.lower[at], own.upper[at])));
  return { shares, bound: found.bound };
}

function byCuts(problem: Problem, ranges: Ranges, tolerance: number, pool: Pool): Promise<Shares> | undefined {
  const { lower, upper } = ranges;
  if (lower.every((least, unit) => least === 0 && upper[unit] === 1)) return relax(problem, tolerance, pool);
  const whole = stretched(problem, ranges);
  if (!whole) return undefined;
  const free = fixUnits(
    whole,
    Int8Array.from(lower, (least, unit) => (least === upper[unit] ? 0 : FREE)),
    'fractions',
  );
  return relax(free.problem, tolerance, pool).then((found) => {
    const shares = lower.slice();
    free.units.forEach(
      (unit, at) => (shares[unit] = lower[unit] * (1 - found.shares[at]) + upper[unit] * found.shares[at]),
    );
    return { shares, bound: found.bound };
  });
}

async function relax(problem: Problem, tolerance: number, pool: Pool): Promise<Shares> {
  const { relaxed } = await pool.run('relax', { problem: share(problem), tolerance }, Infinity);
  return {
    shares: Float64Array.from(relaxed.shares),
    bound: relaxed.bound >= ceilingOf(problem) ? Infinity : relaxed.bound,
  };
}

async function byHighs(problem: Problem, ranges: Ranges, pool: Pool): Promise<Shares> {
  const highs = new HighsThread({ problem, ranges, start: undefined, objective: 0, gap: 0 }, true);
  const { onStop } = pool;
  pool.onStop = () => highs.end();
  let found: Shares = { shares: ranges.upper, bound: -Infinity };
  try {
    while (!highs.drained && !pool.stopped) {
      const last = (await highs.advance(HIGHS_STEP)).at(-1);
      if (last?.finished) found = { shares: last.fractions ?? ranges.upper, bound: last.bound };
    }
    if (highs.failure) throw new Error(`HiGHS could not solve for the fractions: ${highs.failure}.`);
    return found;
  } finally {
    pool.onStop = onStop;
    highs.end();
  }
}
