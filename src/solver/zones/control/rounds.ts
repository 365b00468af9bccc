import { commonestZone, zoningTerms, type Zoning } from '../../../problem/zoning.js';
import { TASK_GROWTH, WORK } from '../../budgets.js';
import type { Outcome } from '../../control/branch-and-bound.js';
import type { BestSoFar } from '../../control/incumbent.js';
import { Population } from '../../control/population.js';
import { gapBetween } from '../../gap.js';
import { TASKS_PER_ROUND, type Pool } from '../../threads/pool.js';
import { share } from '../../threads/share.js';
import type { ZoneGuide, ZoneRelaxation } from '../bound/relaxation.js';
import { LayerBound } from './layer-bound.js';

/** Layers are tried at once beyond the first of these gaps, and in a long run beyond the second. */
const LAYER_GAP = 0.01;
const LATE_LAYER_GAP = 0.002;
/** Layers keep half of each round while a round of them closes this share of the gap. Then they get one round in four. */
const LAYER_PACE = 0.01;
const TRAILING_TURN = 4;

/**
 * Deals the tasks of each round to the relaxation, to the zones' layers and to the search for plans.
 * Nothing here depends on how long the run may last, so a longer run repeats a shorter one and then goes on.
 */
export class ZoneRounds {
  /** The work of the rounds so far. */
  spent = 0;
  private relaxation: ZoneRelaxation | undefined;
  private readonly population: Population;
  private layers: LayerBound | undefined;
  private triedLayers = false;
  private layersRise = true;
  private readonly terms: number;
  private count = 0;
  private dealt = 0;

  constructor(
    private readonly zoning: Zoning,
    private readonly incumbent: BestSoFar,
    private readonly pool: Pool,
  ) {
    this.population = new Population(incumbent, (plan) => commonestZone(plan, zoning.zones));
    this.terms = zoningTerms(zoning);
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
    const before = this.pool.spent;
    await this.playTasks();
    this.spent += this.pool.spent - before;
  }

  private async playTasks(): Promise<void> {
    const { incumbent, pool, guide, taskWork: work } = this;
    this.count++;
    if (!guide) return (await this.relax(WORK.firstZoneRelaxation(this.terms)))();
    this.dealt += TASKS_PER_ROUND * work;
    await this.beginLayers(guide);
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
  }

  private get isLong(): boolean {
    return this.spent > WORK.longRun;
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
}
