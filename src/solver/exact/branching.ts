import { unitWeights } from '../plans/neighbourhoods.js';
import type { Effort } from '../effort.js';
import { gather } from '../../base/arrays.js';
import { Random } from '../../base/random.js';
import type { NodeSolver } from './node-solvers.js';

/** By fixing (2·unit + value): how much it has raised the bound for each 1 that it moved its unit, and how often. */
export interface BranchHistory {
  readonly gains: Float64Array;
  readonly counts: Float64Array;
}

export interface Branch {
  readonly unit: number;
  /** The unit's value in the relaxation. */
  readonly value: number;
  /** The side to try first. */
  readonly first: number;
}

/** At each node, this many of the units with too little history are tried out each way. */
const TRIALS = 3;
const RELIABLE = 2;
const UP = 0.4;
/** A favoured unit's promise counts this many times. */
const FAVOUR = 10;

export interface BranchingStyle {
  readonly triesOut: boolean;
  /** A branch's weaker side counts for at least this share of its stronger one. */
  readonly weakerShare: number;
}

/** Picks the unit whose two branches together promise to raise the bound most. */
export class Branching {
  readonly history: BranchHistory;
  /** By unit: the size of its terms in the objective, which stands in for a missing history. */
  private readonly sizes: Float64Array;
  /** Scatters the choice among units that look alike, as those of one patch do. */
  private readonly random = new Random(0);
  /** By side: the gains seen, and the sizes of their units. */
  private readonly gainTotals = [0, 0];
  private readonly sizeTotals = [0, 0];

  constructor(
    private readonly solver: NodeSolver,
    prices: Float64Array,
    private readonly style: BranchingStyle,
    history?: BranchHistory,
  ) {
    const { size } = solver.problem;
    this.history = {
      gains: history?.gains.slice() ?? new Float64Array(2 * size),
      counts: history?.counts.slice() ?? new Float64Array(2 * size),
    };
    this.sizes = unitWeights(solver.problem, prices);
    history?.gains.forEach((gain, fixing) => {
      this.gainTotals[fixing & 1] += gain;
      this.sizeTotals[fixing & 1] += history.counts[fixing] * this.sizes[fixing >> 1];
    });
  }

  learn(fixing: number, distance: number, gain: number): void {
    if (distance < 1e-6) return;
    const rate = Math.max(0, gain) / distance;
    this.history.gains[fixing] += rate;
    this.history.counts[fixing]++;
    this.gainTotals[fixing & 1] += rate;
    this.sizeTotals[fixing & 1] += this.sizes[fixing >> 1];
  }

  /** The history of some units' fixings, for a problem of those units alone. */
  historyOf(fixings: Int32Array): BranchHistory {
    return { gains: gather(this.history.gains, fixings), counts: gather(this.history.counts, fixings) };
  }

  /** Takes back what such a problem has learnt. */
  takeHistory(fixings: Int32Array, { gains, counts }: BranchHistory): void {
    for (let at = 0; at < fixings.length; at++) {
      this.history.gains[fixings[at]] = gains[at];
      this.history.counts[fixings[at]] = counts[at];
    }
  }

  /** Undefined when every unit is fixed. Fixing a `favoured` unit is worth more than the relaxation shows. */
  choose(cutoff: number, effort: Effort, favoured?: ReadonlySet<number>): Branch | undefined {
    const { values, lower, upper } = this.solver;
    let choices: (Branch & { score: number })[] = [];
    for (let unit = 0; unit < values.length; unit++) {
      const value = values[unit];
      if (value < 1e-6 || value > 1 - 1e-6 || lower[unit] === upper[unit]) continue;
      const score = this.score(this.expected(2 * unit) * value, this.expected(2 * unit + 1) * (1 - value));
      const weight = (favoured?.has(unit) ? FAVOUR : 1) * (1 + 0.01 * this.random.next());
      choices.push({ unit, value, first: Number(value > UP), score: score * weight });
    }
    effort.add(2 * values.length + 30 * choices.length);
    if (choices.length === 0) return this.anyFreeUnit();
    const early = this.solver.comesLast && choices.filter(({ unit }) => !this.solver.comesLast?.(unit));
    if (early?.length) choices = early;
    if (this.style.triesOut) {
      const before = this.solver.objective;
      const { counts } = this.history;
      const unknown = choices.filter(({ unit }) => Math.min(counts[2 * unit], counts[2 * unit + 1]) < RELIABLE);
      const trials = unknown.sort((a, b) => b.score - a.score).slice(0, TRIALS);
      for (const choice of trials) {
        const [down, up] = [0, 1].map((side) => this.tryOut(choice, side, cutoff, effort) - before);
        this.learn(2 * choice.unit, choice.value, down);
        this.learn(2 * choice.unit + 1, 1 - choice.value, up);
        choice.score = this.score(down, up);
        if (Math.max(down, up) >= cutoff - before) return choice;
      }
      for (const choice of unknown.slice(TRIALS)) choice.score = -1;
    }
    return choices.reduce((best, choice) => (choice.score > best.score ? choice : best));
  }

  private expected(fixing: number): number {
    const { gains, counts } = this.history;
    if (counts[fixing] > 0) return gains[fixing] / counts[fixing];
    return this.sizes[fixing >> 1] * (this.gainTotals[fixing & 1] / this.sizeTotals[fixing & 1] || 1);
  }

  private score(down: number, up: number): number {
    const floor = this.style.weakerShare * Math.max(down, up, 0);
    return Math.max(down, floor) * Math.max(up, floor);
  }

  private tryOut({ unit }: Branch, side: number, cutoff: number, effort: Effort): number {
    const { solver } = this;
    solver.setLimits(unit, side, side);
    const outcome = solver.solve(cutoff, effort, true);
    solver.setLimits(unit, 0, 1);
    return outcome === 'cutoff' ? cutoff : solver.objective;
  }

  /** For a solution that is whole but proves too little, as rounding can cause: the largest unit is the likeliest cure. */
  private anyFreeUnit(): Branch | undefined {
    const { values, lower, upper } = this.solver;
    let unit = -1;
    for (let other = 0; other < values.length; other++) {
      if (lower[other] < upper[other] && (unit < 0 || this.sizes[other] > this.sizes[unit])) unit = other;
    }
    return unit < 0 ? undefined : { unit, value: values[unit], first: Number(values[unit] > 0.5) };
  }
}
