import { termsOf } from '../../../problem/problem.js';
import { asBinary } from '../../../problem/zoning-as-binary.js';
import { planOfChoices } from '../../../problem/zoning.js';
import type { BestSoFar } from '../../control/incumbent.js';
import type { HighsReport } from '../../exact/highs.js';
import { cutoffFor } from '../../gap.js';
import { excerpt, expand, fixUnits } from '../../reduce/subproblem.js';
import { HighsThread, MOST_TERMS_FOR_HIGHS, takeHighsReports } from '../../threads/highs-thread.js';
import type { ZoneGuide } from '../bound/relaxation.js';
import { restrictZoning } from '../restrict.js';
import type { Zoning } from '../../../problem/zoning.js';

/** HiGHS at work on the choices that the relaxation cannot rule out. */
export class ZoneHighs {
  private constructor(
    readonly thread: HighsThread,
    readonly take: (reports: readonly HighsReport[]) => void,
  ) {}

  /** Undefined if too many choices are left. */
  static begin(zoning: Zoning, guide: ZoneGuide, incumbent: BestSoFar, runAhead: boolean): ZoneHighs | undefined {
    const { plan, objective } = incumbent.best;
    const { allowed, outsideBound } = priceOutChoices(guide, incumbent);
    const part = restrictZoning(zoning, allowed);
    if (part.zoning.size === 0 || zoning.zones * part.zoning.arcs.heads.length > MOST_TERMS_FOR_HIGHS) return undefined;
    const binary = asBinary(part.zoning);
    const free = fixUnits(binary.problem, binary.fixed);
    if (termsOf(free.problem) > MOST_TERMS_FOR_HIGHS) return undefined;
    const hasPlan = objective < Infinity;
    const job = {
      problem: free.problem,
      wholeUnits: free.problem.size - binary.pairs.length,
      start: hasPlan ? excerpt(free, binary.valuesFor(excerpt(part, plan))) : undefined,
      objective: hasPlan ? objective : guide.bound,
      // Where objectives come in whole steps, the gap closes a step early.
      gap: Math.max(
        incumbent.gapTarget.gap,
        hasPlan ? (0.99 * incumbent.gapTarget.step) / Math.abs(objective) || 0 : 0,
      ),
    };
    return new ZoneHighs(new HighsThread(job, runAhead), (reports) =>
      takeHighsReports(reports, {
        offer: (values) => incumbent.offer(expand(part, planOfChoices(part.zoning, expand(free, values)))),
        objective: () => incumbent.best.objective,
        raise: (bound) => incumbent.raise(Math.min(bound, outsideBound)),
      }),
    );
  }
}

/** The choices of the best plan, and those that a better plan could make. Also a bound on the plans that make others. */
export function priceOutChoices(
  { zoning, bound, regrets }: ZoneGuide,
  { best, gapTarget }: BestSoFar,
): { allowed: Uint8Array; outsideBound: number } {
  const cutoff = cutoffFor({ ...gapTarget, gap: 0 }, best.objective);
  const allowed = new Uint8Array(regrets.length);
  let outsideBound = Infinity;
  regrets.forEach((regret, choice) => {
    const its = bound + regret * (1 - 1e-12);
    const isMade = best.plan[Math.floor(choice / zoning.zones)] === choice % zoning.zones;
    if (its < cutoff || (isMade && regret < Infinity)) allowed[choice] = 1;
    else outsideBound = Math.min(outsideBound, its);
  });
  return { allowed, outsideBound };
}
