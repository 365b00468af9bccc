import { commonestZone, zoningTerms, type Zoning } from '../../../problem/zoning.js';
import { WORK } from '../../budgets.js';
import type { Outcome } from '../../control/branch-and-bound.js';
import type { BestSoFar } from '../../control/incumbent.js';
import { Population } from '../../control/population.js';
import { gapBetween } from '../../gap.js';
import { hasRoomForWorker } from '../../threads/memory.js';
import { TASKS_PER_ROUND, type Pool } from '../../threads/pool.js';
import { share } from '../../threads/share.js';
import type { ZoneGuide, ZoneRelaxation } from '../bound/relaxation.js';
import { LayerBound } from './layer-bound.js';
import { priceOutChoices, ZoneHighs } from './zone-highs.js';

/** Tasks grow by this share of the work so far, so that a round adds about a third to it. */
const TASK_GROWTH = 0.08;
/** Layers are tried at once beyond the first of these gaps, and in a long run beyond the second. */
const LAYER_GAP = 0.01;
const LATE_LAYER_GAP = 0.002;
/** Layers keep half of each round while a round of them closes this share of the gap. Then they get one round in four. */
const LAYER_PACE = 0.01;
const TRAILING_TURN = 4;
/** HiGHS starts at once on a zoning with no more choices than this left, since it may well close the gap. */
const FEW_CHOICES = 600;
/** It starts afresh when the choices that are left have shrunk to this share. */
const RESTART_SHARE = 0.5;

/**
 * Deals the tasks of each round to the relaxation, to the zones' layers and to the search for plans, and lets HiGHS work
 * beside them. Nothing here depends on how long the run may last, so a longer run repeats a shorter one and then goes on.
 */
export class ZoneRounds {
  readonly notices: string[] = [];
  /** Whether HiGHS has gone as far as it can. */
  isExhausted = false;
  private relaxation: ZoneRelaxation | undefined;
  private readonly population: Population;
  private layers: LayerBound | undefined;
  private triedLayers = false;
  private layersRise = true;
  private highs: ZoneHighs | undefined;
  private choicesForHighs = Infinity;
  private readonly terms: number;
  private readonly threads: number;
  private readonly spentBefore: number;
  private count = 0;
  private dealt = 0;

  constructor(
    private readonly zoning: Zoning,
    private readonly incumbent: BestSoFar,
    private readonly pool: Pool,
  ) {
    this.population = new Population(incumbent, (plan) => commonestZone(plan, zoning.zones));
    this.terms = zoningTerms(zoning);
    this.threads = pool.threads;
    this.spentBefore = pool.spent;
  }

  /** Undefined until the first round is played. */
  get guide(): ZoneGuide | undefined {
    return this.relaxation?.guide;
  }

  /** The work of the next round. The first two give a bound and a plan, and are always played. */
  get nextWork(): number {
    return this.count < 2 ? -Infinity : TASKS_PER_ROUND * this.taskWork;
  }

  private get taskWork(): number {
    return Math.min(WORK.firstZoneTask(this.terms) + TASK_GROWTH * this.dealt, WORK.largestZoneTask(this.terms));
  }

  async playOne(): Promise<void> {
    const { incumbent, pool, threads, guide, taskWork: work } = this;
    this.count++;
    if (!guide) return (await this.relax(WORK.firstZoneRelaxation(this.terms)))();
    this.dealt += TASKS_PER_ROUND * work;
    await this.beginLayers(guide);
    this.beginHighs(guide);
    pool.threads = Math.max(1, threads - Number(this.highs !== undefined));
    const proofs = this.proofTasks(2 * work);
    const searches = Array.from({ length: proofs.length > 0 ? 2 : TASKS_PER_ROUND }, () =>
      this.population.evolve((start, others) => pool.run('evolveZones', { guide, start, others }, work)),
    );
    const before = this.layers?.bound ?? -Infinity;
    for (const apply of await Promise.all([...proofs, ...searches])) apply();
    if (this.layers && proofs.length > 0) {
      const { bound } = this.layers;
      incumbent.raise(bound);
      this.layersRise = bound - before > LAYER_PACE * (incumbent.best.objective - bound);
    }
    if (!incumbent.reachedGap && !pool.stopped) await this.advanceHighs(TASKS_PER_ROUND * work);
    pool.threads = threads;
  }

  /** What HiGHS has found by running ahead depends on the machine, so it is only taken when the clock ends the run anyway. */
  stopHighs(takeRest: boolean): void {
    const rest = this.highs?.thread.stop() ?? [];
    if (takeRest) this.highs?.take(rest);
    this.highs = undefined;
  }

  /** Starts HiGHS afresh in the next round, as a narrower gap needs. */
  reopen(): void {
    this.stopHighs(false);
    this.choicesForHighs = Infinity;
    this.isExhausted = false;
  }

  private get isLong(): boolean {
    return this.pool.spent - this.spentBefore > WORK.longRun;
  }

  private proofTasks(work: number): Promise<Outcome>[] {
    const isTrailingTurn = this.count % TRAILING_TURN === 0;
    if (this.layers?.canRise) return this.layersRise || isTrailingTurn ? this.layers.tasks(work) : [];
    return !this.relaxation?.settled || isTrailingTurn ? [this.relax(work)] : [];
  }

  private async relax(work: number): Promise<Outcome> {
    const { zoning, relaxation: from, incumbent } = this;
    const relaxation = await this.pool.run('relaxZones', { zoning, from, cutoff: incumbent.cutoff }, work);
    return () => {
      this.relaxation = share(relaxation);
      incumbent.raise(relaxation.guide.bound);
    };
  }

  private async beginLayers(guide: ZoneGuide): Promise<void> {
    const { incumbent, relaxation } = this;
    const gap = gapBetween(incumbent.best.objective, incumbent.bound);
    if (
      this.triedLayers ||
      !relaxation?.settled ||
      gap === Infinity ||
      gap <= (this.isLong ? LATE_LAYER_GAP : LAYER_GAP)
    )
      return;
    this.triedLayers = true;
    this.layers = await LayerBound.begin(guide, this.pool);
    incumbent.raise(this.layers?.bound ?? -Infinity);
  }

  private beginHighs(guide: ZoneGuide): void {
    const { zoning, incumbent, pool } = this;
    if (this.count <= 2 || incumbent.reachedGap || pool.stopped) return;
    const choices = priceOutChoices(guide, incumbent).allowed.reduce((sum, allowed) => sum + allowed, 0) - zoning.size;
    if ((choices > FEW_CHOICES && !this.isLong) || choices >= RESTART_SHARE * this.choicesForHighs) return;
    this.stopHighs(false);
    this.choicesForHighs = choices;
    if (!hasRoomForWorker()) return this.giveUpHighs('memory ran out');
    this.highs = ZoneHighs.begin(zoning, guide, incumbent, this.threads > 1);
    pool.onStop = () => this.highs?.thread.end();
  }

  private async advanceHighs(work: number): Promise<void> {
    if (!this.highs) return;
    const { thread, take } = this.highs;
    take(await thread.advance(work));
    if (thread.failure) this.giveUpHighs(thread.failure);
    if (!thread.drained && !thread.failure) return;
    this.stopHighs(true);
    this.isExhausted = true;
  }

  private giveUpHighs(reason: string): void {
    const notice = `HiGHS was given up because ${reason}. The search went on without it.`;
    if (!this.notices.includes(notice)) this.notices.push(notice);
  }
}
