import { ceilingOf, termsOf, makeProblem, type Problem } from '../../problem/problem.js';
import { flipCosts } from '../bound/flip-costs.js';
import { boundFromPrices, linearProgram } from '../bound/linear-program.js';
import { CutNetwork } from '../bound/min-cut.js';
import { relax, type Relaxation } from '../bound/relaxation.js';
import { Simplex, type SimplexOutcome } from '../bound/simplex.js';
import { withoutWeakLinks } from '../bound/weak-links.js';
import type { Effort } from '../effort.js';

/** Solves a problem's relaxation again and again, as units are fixed and freed. */
export interface NodeSolver {
  readonly problem: Problem;
  readonly lower: Uint8Array;
  readonly upper: Uint8Array;
  /** Of the last solve. Neither is a proof. */
  readonly values: Float64Array;
  readonly objective: number;
  setLimits(unit: number, lower: number, upper: number): void;
  /** A `rough` solve only estimates the objective. */
  solve(cutoff: number, effort: Effort, rough?: boolean): SimplexOutcome;
  /** The bound that the last solve proves, and by how much more selecting (positive) or dropping each unit would. */
  prove(cutoff: number, effort: Effort): { bound: number; flipCosts: Float64Array };
  /** For a solver that knows of more than the problem's rows: whether a plan keeps that too. */
  allows?(plan: Uint8Array): boolean;
  /** Whether to branch on a unit only once all others are whole. */
  comesLast?(unit: number): boolean;
}

const ROUGH_PIVOTS = 25;

/** Quickest where few units are fractional. Its work grows with the square of their number. */
export class SimplexSolver implements NodeSolver {
  protected readonly simplex: Simplex;
  /** Of the last proof. */
  readonly reducedCosts: Float64Array;
  readonly lower: Uint8Array;
  readonly upper: Uint8Array;
  readonly values: Float64Array;

  /** Given flip costs, it leaves weak links out, and a whole solution can then lie below its plan's objective. */
  constructor(
    readonly problem: Problem,
    prices: Float64Array,
    flipCosts?: Float64Array,
  ) {
    const program = linearProgram(flipCosts ? withoutWeakLinks(problem, flipCosts) : problem);
    this.simplex = new Simplex(
      program,
      program.scales.map((scale, row) => prices[row] / scale),
    );
    this.reducedCosts = new Float64Array(problem.size);
    ({ lower: this.lower, upper: this.upper, values: this.values } = this.simplex);
  }

  get objective(): number {
    return this.simplex.objective;
  }

  /** Of the problem's own rows, after the last solve. */
  get prices(): Float64Array {
    const scaled = this.simplex.finalPrices();
    return this.simplex.program.scales.map((scale, row) => scale * scaled[row]);
  }

  setLimits(unit: number, lower: number, upper: number): void {
    this.simplex.setLimits(unit, lower, upper);
  }

  /** Lends the workspace to a solver with no more units, until the function returned is called. */
  suspend(effort: Effort): () => void {
    return this.simplex.suspend(effort);
  }

  solve(cutoff: number, effort: Effort, rough = false): SimplexOutcome {
    return this.simplex.solve(cutoff, effort, rough ? ROUGH_PIVOTS : Infinity);
  }

  prove(_cutoff: number, effort: Effort): { bound: number; flipCosts: Float64Array } {
    const { simplex, reducedCosts } = this;
    effort.add(500 + 10 * reducedCosts.length + 2 * termsOf(simplex.program.problem));
    return {
      bound: boundFromPrices(simplex.program, simplex.finalPrices(), this.lower, this.upper, reducedCosts),
      flipCosts: reducedCosts,
    };
  }
}

/** Quickest where links bind many units into fractional patches. A unit is fixed by a prohibitive cost on its other value. */
export class CutSolver implements NodeSolver {
  readonly lower: Uint8Array;
  readonly upper: Uint8Array;
  readonly values: Float64Array;
  objective = -Infinity;
  private readonly charged: Problem;
  private readonly network: CutNetwork;
  private readonly prohibitive: number;
  private last: Relaxation | undefined;

  constructor(
    readonly problem: Problem,
    private prices: Float64Array,
  ) {
    this.lower = new Uint8Array(problem.size);
    this.upper = new Uint8Array(problem.size).fill(1);
    this.values = new Float64Array(problem.size);
    this.charged = makeProblem({ ...problem, costIn: problem.costIn.slice(), costOut: problem.costOut.slice() });
    this.network = new CutNetwork(this.charged);
    this.prohibitive = ceilingOf(problem);
  }

  setLimits(unit: number, lower: number, upper: number): void {
    this.lower[unit] = lower;
    this.upper[unit] = upper;
    this.charged.costIn[unit] = this.problem.costIn[unit] + (1 - upper) * this.prohibitive;
    this.charged.costOut[unit] = this.problem.costOut[unit] + lower * this.prohibitive;
    if (lower === upper) this.values[unit] = lower;
  }

  solve(cutoff: number, effort: Effort, rough = false): SimplexOutcome {
    const { network, prices } = this;
    const gap = this.last ? Math.max(0, cutoff - this.objective) / Math.abs(cutoff) : 0;
    const tolerance = Math.max(1e-10, Math.min(1, gap || 1e-4) * (rough ? 0.5 : 0.05));
    // Trials start from their node's solution, and leave it as it is.
    const shares = this.values.map((share, unit) =>
      this.lower[unit] ? 1 : share === 1 ? 1 - 1e-7 : this.upper[unit] ? Math.max(share, 1e-7) : 0,
    );
    const relaxed = relax(this.charged, { tolerance, cutoff, prices, network, shares: this.last && shares }, effort);
    this.objective = relaxed.bound;
    if (!rough) this.last = relaxed;
    if (relaxed.bound >= cutoff) return 'cutoff';
    if (!rough) {
      this.prices = relaxed.prices;
      this.values.set(relaxed.shares);
    }
    return effort.exhausted ? 'unfinished' : 'optimal';
  }

  prove(cutoff: number, effort: Effort): { bound: number; flipCosts: Float64Array } {
    const { last } = this;
    if (!last || last.bound >= cutoff) return { bound: this.objective, flipCosts: new Float64Array(this.problem.size) };
    return { bound: last.bound, flipCosts: flipCosts(this.network, last.selected, cutoff - last.bound, effort, 8) };
  }
}
