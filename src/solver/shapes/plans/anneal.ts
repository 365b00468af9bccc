import { indicesWhere } from '../../../base/arrays.js';
import type { Random } from '../../../base/random.js';
import { termsOf } from '../../../problem/problem.js';
import { FREE } from '../../../problem/terms.js';
import { WITHIN_REACH } from '../../annealing/sweeps.js';
import type { Effort } from '../../effort.js';
import type { Schedule } from '../../plans/anneal.js';
import type { Layout } from '../layout.js';
import { Charges } from './charges.js';
import { Moves } from './moves.js';
import { Paths } from './paths.js';
import { ShapedState } from './state.js';

/** What the annealer needs to know of a layout's relaxation. */
export interface ShapeGuide {
  readonly layout: Layout;
  /** By row and by column of the layout. */
  readonly prices: Float64Array;
  readonly shares: Float64Array;
  /** What a typical selected unit weighs in the objective. */
  readonly weight: number;
}

const SWEEPS_PER_REFRESH = 4;
/** The least reach of a move. A reach of n times this is drawn once in n moves, so long moves take little of the work. */
const LEAST_REACH = 6;
/** The work on paths to distant units, for each 1 of work on the other moves. */
const PATH_SHARE = 0.3;
/** The share of the drops after which the shape is mended by adding other units, and not by dropping more. */
const REROUTED = 0.5;
/** A run that has met no valid plan by its end goes on for up to this share of its work. */
const OVERTIME = 0.5;

/** Cools a plan that has the shape. Gives the best plan that it met which keeps the hard rows, or else its last. */
export function annealShaped(
  guide: ShapeGuide,
  start: Uint8Array,
  schedule: Schedule,
  random: Random,
  effort: Effort,
): Uint8Array {
  const annealer = new ShapeAnnealer(guide, start, random);
  const own = effort.part(schedule.work);
  own.add(10 * termsOf(guide.layout.problem));
  while (!own.exhausted || (!annealer.best && !own.stopped && own.spent < (1 + OVERTIME) * own.limit)) {
    const done = Math.min(1, own.spent / own.limit);
    const temperature = schedule.hot * (schedule.cold / schedule.hot) ** done;
    const work = annealer.sweep(temperature);
    own.add(work);
    annealer.state.charges.adapt(annealer.state.shortfalls, temperature, done, work / own.limit);
  }
  return annealer.best ?? annealer.state.plan;
}

class ShapeAnnealer {
  readonly state: ShapedState;
  best: Uint8Array | undefined;
  private least = Infinity;
  private readonly paths: Paths;
  private readonly moves: Moves;
  private readonly free: Int32Array;
  /** By column: about the most that the rows would pay for adding it, and the least that they would charge for dropping it. */
  private readonly offers: Float64Array;
  private readonly losses: Float64Array;
  /** Columns apart from their layer's patch that would gain, if they were linked to it. */
  private distant: number[] = [];
  private sweeps = 0;
  private pathWork = 0;

  constructor(
    { layout, prices, weight }: ShapeGuide,
    start: Uint8Array,
    private readonly random: Random,
  ) {
    this.state = new ShapedState(layout, start, new Charges(layout.problem, prices, layout.planSize));
    this.paths = new Paths(this.state, weight);
    this.moves = new Moves(this.state, this.paths, random);
    this.free = indicesWhere(layout.planSize, (unit) => layout.fixed[unit] === FREE);
    this.offers = new Float64Array(start.length);
    this.losses = new Float64Array(start.length);
    this.keepIfBest();
  }

  /** Offers a move to every free unit, and paths to some distant ones. Returns the work done. */
  sweep(temperature: number): number {
    const { state, free, random, offers, losses, moves } = this;
    const { plan, margins, touching, layout } = state;
    const { layerOf, members } = layout;
    state.work = 300 + 30 * state.shortfalls.length + 5 * free.length;
    state.charges.coolTo(temperature);
    if (this.sweeps++ % SWEEPS_PER_REFRESH === 0) this.refresh();
    for (let step = 0, place = random.below(free.length); step < free.length; step++) {
      const unit = free[place];
      if (++place === free.length) place = 0;
      const hope = plan[unit] ? losses[unit] - margins[unit] : margins[unit] - offers[unit];
      if (hope > WITHIN_REACH * temperature || (!plan[unit] && layerOf[unit] >= 0 && !moves.canJoin(unit))) continue;
      const allowance = -temperature * Math.log(1 - random.next());
      state.work += 30;
      if (hope > allowance || moves.changeOf(unit) >= allowance) continue;
      const reach = this.drawReach();
      const isInLayer = touching[unit] > 1 && (layerOf[unit] >= 0 || members.starts[unit + 1] > members.starts[unit]);
      if (!plan[unit]) this.judge(moves.add(unit, reach), allowance);
      else if ((isInLayer || layout.leastNeighbours[unit] > 0) && random.next() < REROUTED)
        this.judge(moves.reroute(unit, reach, allowance), allowance);
      else this.judge(moves.drop(unit, reach), allowance);
    }
    this.reachOut(temperature);
    return state.work;
  }

  private reachOut(temperature: number): void {
    const { state, random, distant, moves } = this;
    this.pathWork = Math.min(0, this.pathWork) + PATH_SHARE * state.work;
    for (let tries = distant.length; tries > 0 && this.pathWork > 0; tries--) {
      const before = state.work;
      const column = distant[random.below(distant.length)];
      const allowance = -temperature * Math.log(1 - random.next());
      const gain = this.gainOf(column);
      const reach = this.drawReach();
      // The units around it may gain too, so the path may cost more than this one alone would pay for.
      if (!state.plan[column] && state.touching[column] === 0)
        this.judge(moves.reachFor(column, reach, allowance + gain * random.between(1, reach)), allowance);
      this.pathWork -= (state.work += 100) - before;
    }
  }

  private drawReach(): number {
    return LEAST_REACH / (1 - this.random.next());
  }

  private judge(isMade: boolean, allowance: number): void {
    const { state } = this;
    state.work += 100;
    if (!isMade || !(state.change < allowance)) return state.undo();
    state.keep();
    this.keepIfBest();
  }

  private keepIfBest(): void {
    const { state } = this;
    const objective = state.objectiveBelow(this.least);
    if (!(objective < this.least)) return;
    this.least = objective;
    (this.best ??= new Uint8Array(state.plan.length)).set(state.plan);
    state.work += 50 + state.plan.length / 16;
  }

  private refresh(): void {
    const { state, offers, losses } = this;
    const { charges, shortfalls, plan, touching } = state;
    const { problem, unitOf, layerOf, fixed } = state.layout;
    const { starts, indices, values } = problem.byUnit;
    const { worth } = this.paths;
    const highest = shortfalls.map((shortfall, row) => charges.highest(row, shortfall));
    const lowest = shortfalls.map((shortfall, row) => charges.lowest(row, shortfall));
    const marginal = shortfalls.map((shortfall, row) => charges.marginal(row, shortfall));
    for (let column = 0; column < plan.length; column++) {
      let [offer, loss, pay] = [0, 0, 0];
      for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
        const [row, amount] = [indices[at], values[at]];
        offer += amount * (amount > 0 ? highest[row] : lowest[row]);
        loss += amount * (amount > 0 ? lowest[row] : highest[row]);
        pay += amount * marginal[row];
      }
      offers[column] = offer;
      losses[column] = loss;
      worth[column] = pay;
      const unit = unitOf[column];
      if (unit === column) continue;
      offers[unit] += offer;
      if (plan[column]) losses[unit] += loss;
      if (plan[column] || touching[column] > 0) worth[unit] += pay;
    }
    this.distant = [];
    for (let column = 0; column < plan.length; column++) {
      if (plan[column] || touching[column] > 0 || layerOf[column] < 0 || fixed[column] === 0) continue;
      if (this.gainOf(column) > 0) this.distant.push(column);
    }
    state.work += 1500 + 60 * shortfalls.length + 12 * plan.length + 4 * starts[plan.length];
  }

  /** What a distant column would gain, but for the path to it. */
  private gainOf(column: number): number {
    const { plan, margins, layout } = this.state;
    const { worth } = this.paths;
    const unit = layout.unitOf[column];
    return (unit === column ? 0 : worth[column]) + (plan[unit] ? 0 : worth[unit] - margins[unit]);
  }
}
