import { sumOf, transpose, type Sparse } from '../../base/sparse.js';
import { FREE, type FixedProblem, type Row } from '../../problem/terms.js';
import { PlanState } from '../../solver/plans/plan-state.js';
import { KeptBranches, type Rewards } from './branches.js';

/** Which targets to meet within a budget. */
export interface TargetChoice {
  /** A feature earns its reward once all of its rows are kept. */
  readonly rows: readonly (Row & { readonly feature: number })[];
  readonly rewards: Rewards;
  /** By feature: 1 if it counts in every plan. It then has no rows. */
  readonly sure: Float64Array;
  readonly costs: Float64Array;
  readonly budget: number;
}

/** The temperature at the start and the end, as shares of what a feature typically earns. */
const HEAT = { first: 0.5, last: 0.03 };
/** The temperature and the price of money are set afresh this many times. */
const STAGES = 200;
/** The whole budget, or the whole of another limit, is at first priced at this share of all the rewards. */
const FIRST_PRICE = 0.3;
/** How far the price of money moves at a stage, to keep the plans near the budget. */
const PRICE_STEP = 0.2;
/** The work of reading one entry of a row or a unit. */
const WORK_PER_ENTRY = 10;

/**
 * Annealing whose moves are whole targets, since a single unit seldom changes what is earned. A move meets one more
 * target, drops a unit, or replaces a unit, and then drops the units that no longer pay for themselves. Money has a
 * price, so that a plan may cross the budget on its way to a better one.
 */
export class TargetSearch {
  /** The best plan within the budget so far, or else the start. */
  private best: Uint8Array;
  private bestValue = Infinity;
  private readonly state: PlanState;
  private readonly byUnit: Sparse;
  private readonly featureOf: Int32Array;
  /** By row: what it lacks. At 0 or less, it is kept. */
  private readonly lack: Float64Array;
  /** By feature: how many of its rows are not kept. */
  private readonly unkept: Int32Array;
  private readonly branches: KeptBranches;
  /** By row of the problem: the charge for each 1 by which it falls short. */
  private readonly strains: Float64Array;
  /** The plan's free units, and each one's place among them. */
  private readonly selected: number[] = [];
  private readonly places: Int32Array;
  private readonly typicalReward: number;
  private readonly typicalCost: number;
  /** The flips of the move under way. */
  private flips: number[] = [];
  /** The objective, but for a constant. */
  private value = 0;
  private strain = 0;
  private spent = 0;
  private price: number;
  private entriesRead = 0;

  constructor(
    private readonly choice: TargetChoice,
    private readonly fixedProblem: FixedProblem,
    start: Uint8Array,
    private readonly random: () => number,
  ) {
    const { rows, rewards, sure, costs, budget } = choice;
    const { problem } = fixedProblem;
    this.best = start;
    this.state = new PlanState(problem, new Uint8Array(problem.size));
    this.byUnit = transpose(sparseOf(rows), problem.size);
    this.featureOf = Int32Array.from(rows, ({ feature }) => feature);
    this.lack = Float64Array.from(rows, ({ target }) => target);
    this.unkept = new Int32Array(sure.length);
    for (const { feature } of rows) this.unkept[feature]++;
    this.branches = new KeptBranches(rewards, sure);
    this.places = new Int32Array(problem.size);

    const whole = sumOf(rewards.weights) + sumOf(rewards.tree.lengths);
    this.typicalCost = sumOf(costs.map(Math.abs)) / costs.length || 1;
    this.typicalReward = whole / sure.length;
    this.price = (FIRST_PRICE * whole) / Math.max(budget, this.typicalCost);
    this.strains = problem.penalties.map((penalty, row) =>
      penalty < Infinity ? penalty : (FIRST_PRICE * whole) / Math.max(1, Math.abs(problem.targets[row])),
    );
    start.forEach((isIn, unit) => isIn && this.flip(unit));
    this.record();
  }

  /** Yields the work done at each stage, and stops if it is told to. */
  *anneal(work: number): Generator<number, Uint8Array, boolean> {
    for (let stage = 0; stage < STAGES && this.lack.length > 0; stage++) {
      const heat = this.typicalReward * HEAT.first * (HEAT.last / HEAT.first) ** (stage / STAGES);
      let [moves, over] = [0, 0];
      this.entriesRead = 0;
      do {
        this.tryMove(heat);
        over += Number(this.spent > this.choice.budget);
      } while (++moves < 5 || WORK_PER_ENTRY * this.entriesRead < work / STAGES);
      this.price *= Math.exp(PRICE_STEP * ((2 * over) / moves - 1));
      if (yield WORK_PER_ENTRY * this.entriesRead) break;
    }
    return this.best;
  }

  private tryMove(heat: number): void {
    const before = this.energy();
    const kind = this.random();
    this.flips = [];
    this.entriesRead += 50;
    if (kind < 0.7 && this.selected.length > 0) {
      const unit = this.selected[Math.floor(this.random() * this.selected.length)];
      if (kind < 0.4) this.replace(unit);
      else this.flip(unit);
      this.prune();
    }
    if (kind > 0.55 || this.flips.length === 0) {
      this.meetAnother();
      this.prune();
    }
    this.record();
    if (this.energy() <= before - heat * Math.log(this.random())) return;
    for (const unit of this.flips.splice(0).reverse()) this.flip(unit);
  }

  private energy(): number {
    return this.value + this.strain + this.price * this.spent;
  }

  private record(): void {
    if (this.value >= this.bestValue || !this.state.keepsHardRows()) return;
    [this.best, this.bestValue] = [this.state.plan.slice(), this.value];
  }

  /** Drops a unit, and makes up with others for most of what that breaks. */
  private replace(unit: number): void {
    const { starts, indices, values } = this.byUnit;
    this.flip(unit);
    const broken: number[] = [];
    for (let at = starts[unit]; at < starts[unit + 1]; at++)
      if (this.lack[indices[at]] > 0 && this.lack[indices[at]] <= values[at]) broken.push(indices[at]);
    while (broken.length > 0) {
      const [row] = broken.splice(Math.floor(this.random() * broken.length), 1);
      if (this.random() < 0.9) this.fill(row, unit);
    }
  }

  /** Of a few features that are not met, takes the one that earns most for what it lacks. */
  private meetAnother(): void {
    const { lack, featureOf, choice } = this;
    let [chosen, most] = [-1, 0];
    for (let draws = 1 + 8 * this.random() ** 2, tries = 0; draws > 0 && tries < 40; tries++) {
      const row = Math.floor(this.random() * lack.length);
      if (lack[row] <= 0) continue;
      const promise = (this.branches.owedTo(featureOf[row], false) * choice.rows[row].target) / lack[row];
      if (promise > most) [chosen, most] = [row, promise];
      draws--;
    }
    // A feature's two rows stand side by side.
    for (const row of chosen < 0 ? [] : [chosen - 1, chosen, chosen + 1])
      if (featureOf[row] === featureOf[chosen]) this.fill(row, -1);
  }

  /** Adds the units that give most for their price, by a noisy measure, until the row is kept. */
  private fill(row: number, barred: number): void {
    const { units, values } = this.choice.rows[row];
    const { lack, state, random } = this;
    const { fixed } = this.fixedProblem;
    const leastPrice = 0.01 * this.price * this.typicalCost;
    for (let enough = Infinity; lack[row] > 0;) {
      let [chosen, most] = [-1, 0];
      this.entriesRead += 2 * units.length;
      for (let at = 0; at < units.length && lack[row] > 0; at++) {
        const unit = units[at];
        if (state.plan[unit] || fixed[unit] !== FREE || unit === barred) continue;
        const gain = Math.min(values[at], lack[row]) * (1 + 0.5 * random());
        const merit = gain / Math.max(leastPrice, this.priceOf(unit));
        if (merit >= enough && lack[row] > 4 * values[at]) this.flip(unit);
        else if (merit > most) [chosen, most] = [at, merit];
      }
      if (chosen < 0) return;
      this.flip(units[chosen]);
      // A row that needs many units takes them in batches.
      enough = lack[row] > 10 * values[chosen] ? 0.8 * most : Infinity;
    }
  }

  /** Drops the units that cost more than hangs on them, from a random place on. Those of this move come last. */
  private prune(): void {
    const { selected } = this;
    const older = selected.length - this.flips.filter((unit) => this.state.plan[unit]).length;
    const first = Math.floor(this.random() * older);
    const order = selected.slice();
    for (let at = 0; at < order.length; at++) {
      const unit = order[at < older ? (first + at) % older : at];
      if (this.isSpare(unit)) this.flip(unit);
    }
  }

  private isSpare(unit: number): boolean {
    const { starts, indices, values } = this.byUnit;
    const { lack, unkept, featureOf } = this;
    let saving = this.priceOf(unit);
    let at = starts[unit];
    for (const end = starts[unit + 1]; at < end && saving > 0; at++) {
      const row = indices[at];
      if (lack[row] <= 0 && lack[row] + values[at] > 0 && unkept[featureOf[row]] === 0)
        saving -= this.branches.owedTo(featureOf[row], true);
    }
    this.entriesRead += 3 + at - starts[unit];
    return saving > 0 && saving > this.state.shortfallOfFlip(unit, this.strains);
  }

  private priceOf(unit: number): number {
    return this.price * this.choice.costs[unit] + this.state.margins[unit];
  }

  private flip(unit: number): void {
    const { starts, indices, values } = this.byUnit;
    const { state, lack, unkept, featureOf, selected, places } = this;
    const sign = state.plan[unit] ? -1 : 1;
    this.value += state.costOfFlip(unit);
    this.strain += state.shortfallOfFlip(unit, this.strains);
    this.spent += sign * this.choice.costs[unit];
    state.flip(unit);
    this.flips.push(unit);
    for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) {
      const row = indices[at];
      const wasKept = lack[row] <= 0;
      lack[row] -= sign * values[at];
      if (wasKept === lack[row] <= 0) continue;
      unkept[featureOf[row]] -= sign;
      if (unkept[featureOf[row]] === Number(wasKept)) this.value -= this.branches.change(featureOf[row], sign);
    }
    this.entriesRead += 10 + starts[unit + 1] - starts[unit];
    if (this.fixedProblem.fixed[unit] !== FREE) return;
    if (sign > 0) places[unit] = selected.push(unit) - 1;
    else {
      const last = selected[selected.length - 1];
      selected[(places[last] = places[unit])] = last;
      selected.pop();
    }
  }
}

function sparseOf(rows: readonly Row[]): Sparse {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach(({ units }, row) => (starts[row + 1] = starts[row] + units.length));
  const [indices, values] = [new Int32Array(starts[rows.length]), new Float64Array(starts[rows.length])];
  rows.forEach((own, row) => {
    indices.set(own.units, starts[row]);
    values.set(own.values, starts[row]);
  });
  return { starts, indices, values };
}
