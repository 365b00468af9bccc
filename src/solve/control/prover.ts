import { termsOf } from '../../model/problem.js';
import type { BranchHistory } from '../exact/branching.js';
import type { HighsReport } from '../exact/highs.js';
import { ROOT, type OpenNode } from '../exact/tree.js';
import { excerpt, expand } from '../reduce/subproblem.js';
import type { Core } from '../reduce/tighten.js';
import { HighsThread } from '../threads/highs-thread.js';
import type { Pool } from '../threads/pool.js';
import { share } from '../threads/share.js';
import type { Standing } from './standing.js';

/** Applies a task's result. Results are applied in a fixed order, once the whole round is in. */
export type Outcome = () => void;

/** HiGHS takes minutes over the first relaxation of a larger problem, and its memory is limited. */
const MOST_TERMS_FOR_HIGHS = 600_000;

/** Raises the bound: tightens the core whenever the gap has narrowed, and in between branches on it. */
export class Prover {
  readonly notices: string[] = [];
  private open: OpenNode[] = [ROOT];
  private closedBound = Infinity;
  private history: BranchHistory | undefined;
  /** The best objective when the core was last tightened, and whether that was cut short while it still gained. */
  private tightenedAt: number | undefined;
  private worthTightening = true;
  private highs: HighsThread | undefined;
  private highsTried = false;

  constructor(
    public core: Core,
    private readonly standing: Standing,
    private readonly pool: Pool,
  ) {}

  get hasHighs(): boolean {
    return this.highs !== undefined;
  }

  get wantsTightening(): boolean {
    if (this.tightenedAt === undefined || this.worthTightening) return true;
    return this.standing.best.objective - this.core.bound < 0.6 * (this.tightenedAt - this.core.bound);
  }

  /** Starts the branching afresh, as a narrower goal needs. */
  reopen(): void {
    this.worthTightening = true;
  }

  /** Up to `lanes` tasks. */
  tasks(lanes: number, work: number): Promise<Outcome>[] {
    if (this.wantsTightening) return [this.tighten(work * lanes)];
    const nodes = this.open.sort((a, b) => a.bound - b.bound || 0).splice(0, 500 * lanes);
    const used = Math.min(lanes, nodes.length);
    return Array.from({ length: used }, (_, lane) =>
      this.branch(
        nodes.filter((_, at) => at % used === lane),
        work,
      ),
    );
  }

  /** Once a round's outcomes are applied, the open nodes and the discarded ones cover every plan again. */
  updateBound(): void {
    const inside = this.open.reduce((least, { bound }) => Math.min(least, bound), this.closedBound);
    this.standing.raise(Math.min(Math.max(inside, this.core.bound), this.core.outsideBound));
  }

  startHighs(runAhead: boolean): void {
    const { core, standing } = this;
    if (
      this.highsTried ||
      this.wantsTightening ||
      termsOf(core.problem) > MOST_TERMS_FOR_HIGHS ||
      core.problem.size === 0
    )
      return;
    this.highsTried = true;
    const { plan, objective } = standing.best;
    const job = {
      problem: core.problem,
      start: objective < Infinity ? excerpt(core, plan) : undefined,
      objective: objective < Infinity ? objective : core.bound,
      gap: standing.goal.gap,
    };
    this.highs = new HighsThread(job, runAhead);
  }

  async advanceHighs(work: number): Promise<void> {
    const { highs } = this;
    if (!highs) return;
    this.take(await highs.advance(work));
    if (highs.failure) this.notices.push(`HiGHS was given up because ${highs.failure}. The search went on without it.`);
    if (highs.drained || highs.failure) this.stopHighs(false);
  }

  /** What HiGHS has found by running ahead depends on the machine, so it is only taken when the clock ends the run anyway. */
  stopHighs(takeRest: boolean): void {
    const rest = this.highs?.stop() ?? [];
    if (takeRest) this.take(rest);
    this.highs = undefined;
  }

  private take(reports: readonly HighsReport[]): void {
    for (const { plan, bound } of reports) {
      if (plan) this.standing.offer(expand(this.core, plan));
      // A bound above a plan in hand shows that HiGHS's tolerances have misled it.
      const { objective } = this.standing.best;
      if (bound <= objective + 1e-7 * Math.abs(objective)) this.standing.raise(Math.min(bound, this.core.outsideBound));
    }
  }

  private async tighten(work: number): Promise<Outcome> {
    const { best, goal } = this.standing;
    const before = this.core;
    this.stopHighs(false);
    const { core, found } = await this.pool.run('tighten', { core: before, best, goal }, work);
    return () => {
      this.standing.offer(found.plan);
      this.core = share(core);
      this.tightenedAt = found.objective;
      this.worthTightening = core.bound - before.bound > 0.1 * (found.objective - before.bound);
      this.open = [{ ...ROOT, bound: core.bound }];
      this.closedBound = Infinity;
      this.history = undefined;
      this.highsTried = false;
    };
  }

  private async branch(nodes: OpenNode[], work: number): Promise<Outcome> {
    const { core, standing, history } = this;
    const task = {
      problem: core.problem,
      prices: core.prices,
      goal: standing.goal,
      incumbent: standing.best.objective,
      nodes,
      history,
      aim: 'proof' as const,
    };
    const result = await this.pool.run('tree', task, work);
    return () => {
      if (result.found) standing.offer(expand(core, result.found.plan));
      this.open = this.open.concat(result.open);
      this.closedBound = Math.min(this.closedBound, result.closedBound);
      this.history = result.history;
    };
  }
}
