import {
  choicesOf,
  commonestZone,
  lowestChoices,
  planOfChoices,
  zoningObjective,
  zoningTerms,
  type Zoning,
} from '../../../problem/zoning.js';
import { WORK } from '../../budgets.js';
import { diversePlans, type PlanSource, type PortfolioRequest } from '../../control/diverse-plans.js';
import { BestSoFar } from '../../control/incumbent.js';
import type { Search } from '../../control/search.js';
import { allowanceLeft, StopRule, type Allowance } from '../../control/stop-rule.js';
import type { TopRequest } from '../../control/top-plans.js';
import { Effort } from '../../effort.js';
import { commonStep, DEFAULT_GAP } from '../../gap.js';
import type { Candidate } from '../../plans/plan-state.js';
import { excerpt, expand } from '../../reduce/subproblem.js';
import { isOutOfMemory } from '../../threads/memory.js';
import type { Pool } from '../../threads/pool.js';
import { share } from '../../threads/share.js';
import { completeZones } from '../plans/anneal.js';
import { permittedChoices, restrictZoning, ruleOutHopeless, type ZoningPart } from '../restrict.js';
import { priceOutChoices, ZoneBranching, type OpenChoices } from './branching.js';
import { enumerateIfTiny } from './enumerate.js';
import { ZoneRounds } from './rounds.js';

/** Branching may well close the gap when the units have no more open choices than this, beyond one each. */
const FEW_CHOICES = 500;
/** It is not tried where the open choices make more pairs across links than this. */
const MOST_PAIRS = 200_000;

/** The search on a zoning. Its plans give each unit's zone. */
export class ZoneSearch implements Search {
  readonly notices: string[] = [];
  private readonly free: ZoningPart;
  private readonly incumbent: BestSoFar;
  private readonly rounds: ZoneRounds;
  private readonly onChange: (() => void) | undefined;
  private hasBranchedInFull = false;
  /** The work of the rounds after which branching gets its next turn. */
  private nextBranching: number = WORK.longRun;

  constructor(
    whole: Zoning,
    gap: number,
    private readonly pool: Pool,
    onChange?: () => void,
  ) {
    const allowed = permittedChoices(whole);
    ruleOutHopeless(whole, allowed);
    this.free = share(restrictZoning(whole, allowed));
    const { zoning } = this.free;
    const judge = { objectiveOf: (plan: Uint8Array) => zoningObjective(zoning, plan), ceiling: () => Infinity };
    const plan = lowestChoices(zoning, (choice) => zoning.costs[choice]);
    const cheapest = { plan, objective: judge.objectiveOf(plan) };
    this.incumbent = new BestSoFar(judge, cheapest, { gap, step: objectiveStep(zoning) }, 1, () => this.onChange?.());
    // Prices and tolls only come close to this bound, which decides a search whose best plan costs nothing.
    const terms = [whole.costs, whole.charges, whole.arcs.weights];
    if (terms.every((values) => values.every((value) => value >= 0))) this.incumbent.raise(whole.constant);
    this.rounds = new ZoneRounds(zoning, this.incumbent, pool);
    this.onChange = onChange;
  }

  get plan(): Uint8Array {
    return expand(this.free, this.incumbent.best.plan);
  }

  get objective(): number {
    return this.incumbent.best.objective;
  }

  get bound(): number {
    return this.incumbent.bound;
  }

  get reachedGap(): boolean {
    return this.incumbent.reachedGap;
  }

  offer(plan: Uint8Array): void {
    this.incumbent.offer(excerpt(this.free, plan));
  }

  /** It may be called again, and then goes on. */
  async findBest(allowance: Allowance, onBounded = (): void => undefined): Promise<void> {
    const { incumbent, pool, rounds } = this;
    const { zoning } = this.free;
    if (enumerateIfTiny(zoning, incumbent)) return;
    const wanted = incumbent.gapTarget;
    const start = pool.spent;
    const stopRule = new StopRule(pool, allowance);
    const goesOn = (): boolean =>
      !this.reachedGap &&
      !pool.stopped &&
      !this.hasBranchedInFull &&
      !stopRule.ends(this.objective, this.bound, rounds.nextWork);
    const playRounds = async (): Promise<void> => {
      while (!rounds.guide || goesOn()) {
        const turn = this.branchingTurn();
        if (turn) {
          const left = allowanceLeft(allowance, pool.spent - start, turn.work);
          await this.branch(turn.open, wanted.gap, left);
          continue;
        }
        pool.onBound = (bound) => incumbent.raise(bound);
        await rounds.playOne();
        onBounded();
        if (this.objective === Infinity) this.round();
      }
    };
    try {
      // A run for a narrower gap first repeats the default run, so that it cannot end with a worse plan.
      incumbent.gapTarget = { ...wanted, gap: Math.max(wanted.gap, DEFAULT_GAP) };
      await playRounds();
      incumbent.gapTarget = wanted;
      if (wanted.gap < DEFAULT_GAP) await playRounds();
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
      this.notices.push('The search ran out of memory, and ended with the best plan and bound so far.');
    } finally {
      incumbent.gapTarget = wanted;
    }
  }

  async diversePlans(request: PortfolioRequest): Promise<Uint8Array[]> {
    const { incumbent, pool } = this;
    const { zoning } = this.free;
    if (pool.stopped || zoning.size === 0) return [this.plan];
    if (!this.rounds.guide) await this.rounds.playOne();
    const { guide } = this.rounds;
    if (!guide) return [this.plan];
    const usual = commonestZone(incumbent.best.plan, zoning.zones);
    const bestChoices = (): Candidate => ({
      ...incumbent.best,
      plan: choicesOf(incumbent.best.plan, zoning.zones, usual),
    });
    let best = bestChoices();
    const source: PlanSource = {
      terms: zoningTerms(zoning),
      get best() {
        return best;
      },
      offer(chosen) {
        if (incumbent.offer(planOfChoices(zoning, chosen, usual)) === incumbent.best) best = bestChoices();
      },
      push: (task, work) => pool.run('zoneAlternatives', { ...task, guide, usual }, work),
      swap: (task, work) => pool.run('nearZones', { ...task, guide, usual }, work),
    };
    // Units that can lie in only one zone do not count in the distance.
    const leastCost = request.leastCost && { unlockedInBest: 0 };
    const found = await diversePlans(source, pool, { ...request, leastCost });
    return found.map(({ plan }) => expand(this.free, planOfChoices(zoning, plan, usual)));
  }

  async topPlans(request: TopRequest): Promise<{ plans: Uint8Array[]; proven: boolean }> {
    const all = { allowed: permittedChoices(this.free.zoning), outsideBound: Infinity };
    const branching = await this.branch(all, request.gap, { usual: 0 });
    const { plans, proven } = await branching.topPlans(request);
    return { plans: plans.length > 0 ? plans.map((plan) => expand(this.free, plan)) : [this.plan], proven };
  }

  /**
   * Branching takes over for good once few choices are open. Otherwise it gets turns in a long run, each longer than all the
   * work before it, since it cannot go on from where it left off.
   */
  private branchingTurn(): { open: OpenChoices; work: number } | undefined {
    const { guide, spent } = this.rounds;
    if (!guide || spent < WORK.beforeZoneBranching(zoningTerms(guide.zoning))) return undefined;
    const { size, zones, arcs } = guide.zoning;
    const open = priceOutChoices(guide, this.incumbent);
    const choices = open.allowed.reduce((sum, allowed) => sum + allowed, -size);
    if (choices <= FEW_CHOICES && this.objective < Infinity) {
      this.hasBranchedInFull = true;
      return { open, work: Infinity };
    }
    const pairs = (choices / size) * zones * arcs.heads.length;
    if (spent < this.nextBranching || pairs > MOST_PAIRS) return undefined;
    this.nextBranching = 3 * spent;
    return { open, work: 2 * spent };
  }

  private async branch(open: OpenChoices, gap: number, allowance: Allowance): Promise<ZoneBranching> {
    const branching = new ZoneBranching(this.free.zoning, open, this.incumbent, gap, this.pool);
    for (const notice of await branching.findBest(allowance))
      if (!this.notices.includes(notice)) this.notices.push(notice);
    return branching;
  }

  /** Gives each unit the zone with most of its share, and repairs that plan. */
  private round(): void {
    const { guide } = this.rounds;
    if (!guide || guide.bound === Infinity) return;
    const rounded = lowestChoices(guide.zoning, (choice) => -guide.shares[choice]);
    this.incumbent.offer(completeZones(guide.zoning, rounded, guide.prices, new Effort(Infinity)).plan);
  }
}

function objectiveStep({ costs, arcs, charges, penalties, constant }: Zoning): number {
  if (penalties.some((penalty) => penalty < Infinity)) return 0;
  const links = [...new Set(charges)].map((charge) => arcs.weights.map((weight) => weight * charge));
  return commonStep([costs.filter((cost) => cost < Infinity), ...links], constant);
}
