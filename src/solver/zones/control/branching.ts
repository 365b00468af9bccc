import { asBinary } from '../../../problem/zoning-as-binary.js';
import { inOrder, type BinaryForm } from '../../../problem/zoning-in-order.js';
import { planOfChoices, type Zoning } from '../../../problem/zoning.js';
import type { BestSoFar } from '../../control/incumbent.js';
import { RowSearch } from '../../control/search.js';
import type { Allowance } from '../../control/stop-rule.js';
import type { TopRequest } from '../../control/top-plans.js';
import { cutoffFor, OPTIMAL_GAP } from '../../gap.js';
import { excerpt, expand } from '../../reduce/subproblem.js';
import type { Pool } from '../../threads/pool.js';
import type { ZoneGuide } from '../bound/relaxation.js';
import { restrictZoning, type ZoningPart } from '../restrict.js';

/** The choices that a search must still decide on, and a bound on the plans that make any other. */
export interface OpenChoices {
  readonly allowed: Uint8Array;
  readonly outsideBound: number;
}

/** The choices of the best plan, and those that a better plan could make. */
export function priceOutChoices({ zoning, bound, regrets }: ZoneGuide, { best, gapTarget }: BestSoFar): OpenChoices {
  const cutoff = cutoffFor({ ...gapTarget, gap: 0 }, best.objective);
  const allowed = new Uint8Array(regrets.length);
  let outsideBound = Infinity;
  regrets.forEach((regret, choice) => {
    const its = bound + regret * (1 - 1e-12);
    const isMade = best.plan[Math.floor(choice / zoning.zones)] === choice % zoning.zones;
    if (its < cutoff || (isMade && zoning.costs[choice] < Infinity)) allowed[choice] = 1;
    else outsideBound = Math.min(outsideBound, its);
  });
  return { allowed, outsideBound };
}

/** The binary solver at work on a zoning's open choices. That is exact whatever the charges, but slow unless they are few. */
export class ZoneBranching {
  private readonly part: ZoningPart;
  private readonly form: BinaryForm;
  private readonly search: RowSearch;
  private readonly outsideBound: number;

  constructor(
    zoning: Zoning,
    { allowed, outsideBound }: OpenChoices,
    private readonly incumbent: BestSoFar,
    gap: number,
    pool: Pool,
  ) {
    const { plan, objective } = incumbent.best;
    this.part = restrictZoning(zoning, allowed);
    this.outsideBound = outsideBound;
    this.form = binaryForm(this.part.zoning, objective);
    this.search = new RowSearch(this.form, gap, pool, () => this.report());
    this.search.offer(this.form.valuesFor(excerpt(this.part, plan)));
  }

  /** Gives what the user should know of the search. */
  async findBest(allowance: Allowance): Promise<readonly string[]> {
    await this.search.findBest(allowance);
    this.report();
    return this.search.notices;
  }

  /** After `findBest`. */
  async topPlans(request: TopRequest): Promise<{ plans: Uint8Array[]; proven: boolean }> {
    const { plans, proven } = await this.search.topPlans(request);
    const found = plans.map((values) => this.take(values)).filter(({ objective }) => objective < Infinity);
    return { plans: found.map(({ plan }) => plan), proven };
  }

  private take(values: Uint8Array): BestSoFar['best'] {
    return this.incumbent.offer(expand(this.part, this.form.planOf(values)));
  }

  private report(): void {
    const { search, incumbent } = this;
    if (search.objective < incumbent.best.objective) this.take(search.plan);
    incumbent.raise(Math.min(search.bound - this.form.error, this.outsideBound));
  }
}

/** Steps along an order are solved far sooner, but their terms cancel, which may lose too many of the objective's digits. */
function binaryForm(zoning: Zoning, objective: number): BinaryForm {
  const ordered = inOrder(zoning);
  if (ordered && ordered.error <= 0.01 * OPTIMAL_GAP * Math.abs(objective)) return ordered;
  return { ...asBinary(zoning), error: 0, planOf: (values) => planOfChoices(zoning, values) };
}
