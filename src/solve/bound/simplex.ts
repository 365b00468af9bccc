import { clamp } from '../util/arrays.js';
import type { Effort } from '../util/effort.js';
import { Random } from '../util/random.js';
import { Basis, PlaceVector } from './basis.js';
import type { LinearProgram } from './linear-program.js';
import { RatioTest } from './ratio-test.js';

const FEASIBLE = 1e-9;
const SMALLEST_PIVOT = 1e-9;
/** Costs are shifted by this share, at random, so that ties cannot make the method circle. */
const TIE_BREAK = 1e-10;
/** The inverse takes the square of this in memory. */
const LARGEST_BASIS = 3000;
const NONE = 0x7fffffff;

/** `unfinished`: the effort ran out, the basis grew too large or the numbers became unreliable. */
export type SimplexOutcome = 'optimal' | 'cutoff' | 'unfinished';

/**
 * The dual simplex method with steepest-edge pricing and long steps. It starts from any prices, and resumes in a few
 * pivots after units are fixed or freed. Its arithmetic proves nothing: bounds come from `boundFromPrices`.
 * Variables are named as in `Basis`: a unit by its number, and a row's slack as ~row.
 */
export class Simplex {
  readonly values: Float64Array;
  readonly lower: Uint8Array;
  readonly upper: Uint8Array;
  readonly prices: Float64Array;
  readonly reducedCosts: Float64Array;
  /** The bound that the prices give, but for rounding. */
  objective = 0;
  private readonly slacks: Float64Array;
  private readonly basis: Basis;
  private readonly test: RatioTest;
  private readonly unitWeights: Float64Array;
  private readonly rowWeights: Float64Array;
  /** How the leaving variable moves with each tight slack, and with each unit. */
  private readonly line: PlaceVector;
  private readonly unitLine: Float64Array;
  /** How each basic unit and each slack moves with the entering variable. */
  private readonly moves: Float64Array;
  private readonly slackMoves: Float64Array;
  /** The product of each basic unit's and each slack's line with the leaving one's. */
  private readonly overlaps: Float64Array;
  private readonly slackOverlaps: Float64Array;
  private readonly scratch: PlaceVector;
  private readonly base: number;
  private direction = 0;
  private violation = 0;
  private blocking = NONE;
  private cutoffStep = 0;
  private leaving = NONE;
  private work = 0;
  pivots = 0;

  /** `prices` covers the first rows or all of them, in the program's scale. */
  constructor(
    readonly program: LinearProgram,
    prices: Float64Array,
  ) {
    const { size, costOut, constant } = program.problem;
    const rows = program.targets.length;
    const capacity = Math.min(size, rows, LARGEST_BASIS) + 1;
    this.values = new Float64Array(size);
    this.lower = new Uint8Array(size);
    this.upper = new Uint8Array(size).fill(1);
    this.prices = new Float64Array(rows);
    this.prices.set(prices);
    this.reducedCosts = new Float64Array(size);
    this.slacks = new Float64Array(rows);
    this.basis = new Basis(size, rows, capacity);
    this.test = new RatioTest(size);
    this.unitWeights = new Float64Array(size);
    this.rowWeights = new Float64Array(rows);
    this.line = new PlaceVector(capacity);
    this.unitLine = new Float64Array(size);
    this.moves = new Float64Array(capacity);
    this.slackMoves = new Float64Array(rows);
    this.overlaps = new Float64Array(capacity);
    this.slackOverlaps = new Float64Array(rows);
    this.scratch = new PlaceVector(capacity);
    this.base = costOut.reduce((sum, cost) => sum + cost, constant);
    this.restart();
  }

  setLimits(unit: number, lower: number, upper: number): void {
    this.lower[unit] = lower;
    this.upper[unit] = upper;
    if (this.basis.unitPlaces[unit] < 0)
      this.move(unit, (this.reducedCosts[unit] < 0 ? upper : lower) - this.values[unit]);
  }

  /** Raises the bound until it is the highest there is, or until the next step would take it to `cutoff`. */
  solve(cutoff: number, effort: Effort, pivotLimit = Infinity): SimplexOutcome {
    let restarts = 0;
    this.cutoffStep = 0;
    for (let pivots = 0, sound = true; ; pivots++) {
      if (pivots % 64 === 0 || !sound) {
        if (!sound || !this.retighten()) {
          if (++restarts > 4) return 'unfinished';
          this.restart();
        }
        this.measureObjective();
      }
      effort.add(this.work);
      this.work = 0;
      if (this.objective >= cutoff) return 'cutoff';
      this.chooseLeaving();
      if (this.leaving === NONE) return 'optimal';
      if (pivots >= pivotLimit || this.basis.size >= this.basis.capacity || (pivots % 16 === 15 && effort.exhausted))
        return 'unfinished';
      this.findLine();
      this.findStep();
      if (this.objective + this.test.gain >= cutoff) {
        this.cutoffStep = this.test.stepFor(2 * (cutoff - this.objective) + 1e-6 * Math.abs(cutoff));
        return 'cutoff';
      }
      this.takeStep();
      sound = this.blocking === this.leaving ? this.retighten() : this.pivot();
      this.pivots++;
    }
  }

  /** The prices to prove a bound with: the current ones, or those past the step that would have reached the cutoff. */
  finalPrices(): Float64Array {
    if (this.cutoffStep === 0) return this.prices;
    const prices = this.prices.slice();
    this.movePrices(prices, this.direction * this.cutoffStep);
    return prices;
  }

  /** Empties the basis and works everything out afresh from the prices, which sheds all rounding errors. */
  private restart(): void {
    const { problem, targets, lowestPrices, highestPrices } = this.program;
    const { starts, indices, values } = this.program.byUnit;
    const { prices } = this;
    const random = new Random(this.pivots);
    this.basis.clear();
    this.rowWeights.fill(1);
    for (let row = 0; row < targets.length; row++) {
      prices[row] = clamp(prices[row] || 0, lowestPrices[row], highestPrices[row]);
      this.slacks[row] = -targets[row];
    }
    for (let unit = 0; unit < problem.size; unit++) {
      let cost = problem.costIn[unit] - problem.costOut[unit];
      cost += TIE_BREAK * random.next() * Math.abs(cost);
      for (let at = starts[unit]; at < starts[unit + 1]; at++) cost -= prices[indices[at]] * values[at];
      this.reducedCosts[unit] = cost;
      this.values[unit] = 0;
      this.setLimits(unit, this.lower[unit], this.upper[unit]);
    }
    this.work += 4 * (indices.length + problem.size + targets.length);
  }

  private measureObjective(): void {
    const { targets, scales } = this.program;
    let total = this.base;
    for (let row = 0; row < scales.length; row++) total += this.prices[row] * targets[row];
    for (let unit = 0; unit < this.values.length; unit++) total += this.reducedCosts[unit] * this.values[unit];
    this.objective = total;
    this.work += this.values.length + scales.length;
  }

  private move(unit: number, change: number): void {
    if (change === 0) return;
    const { starts, indices, values } = this.program.byUnit;
    const { slacks } = this;
    this.values[unit] += change;
    for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) slacks[indices[at]] += change * values[at];
    this.work += 4 + starts[unit + 1] - starts[unit];
  }

  /** Moves the basic units so that the tight rows have no slack. False if the inverse is no longer good for that. */
  private retighten(): boolean {
    const { basis, scratch, slacks, moves } = this;
    for (let attempt = 0; attempt < 3; attempt++) {
      let worst = 0;
      for (let place = 0; place < basis.size; place++) {
        const slack = slacks[basis.rows[place]];
        scratch.values[place] = Math.abs(slack) < 1e-11 ? 0 : -slack;
        worst = Math.max(worst, Math.abs(slack));
      }
      if (worst <= FEASIBLE) return true;
      scratch.index(basis.size);
      this.work += basis.solve(scratch, moves);
      for (let place = 0; place < basis.size; place++) this.move(basis.units[place], moves[place]);
    }
    return false;
  }

  /** The variable that lies furthest from where its price allows it, for the length of its line. */
  private chooseLeaving(): void {
    const { basis, slacks, prices, rowWeights } = this;
    const { lowestPrices, highestPrices } = this.program;
    let best = 0;
    let leaving = NONE;
    let needed = 0;
    for (let place = 0; place < basis.size; place++) {
      const unit = basis.units[place];
      const change = clamp(this.values[unit], this.lower[unit], this.upper[unit]) - this.values[unit];
      if (Math.abs(change) <= FEASIBLE || change * change <= best * this.unitWeights[unit]) continue;
      best = (change * change) / this.unitWeights[unit];
      leaving = unit;
      needed = change;
    }
    for (let row = 0; row < slacks.length; row++) {
      const slack = slacks[row];
      if (Math.abs(slack) <= FEASIBLE || slack * slack <= best * rowWeights[row]) continue;
      if (
        (slack < 0 ? prices[row] >= highestPrices[row] : prices[row] <= lowestPrices[row]) ||
        basis.rowPlaces[row] >= 0
      )
        continue;
      best = (slack * slack) / rowWeights[row];
      leaving = ~row;
      needed = -slack;
    }
    this.leaving = leaving;
    this.direction = Math.sign(needed);
    this.violation = Math.abs(needed);
    this.work += 200 + 3 * basis.size + 2 * slacks.length;
  }

  private findLine(): void {
    const { basis, line, unitLine, leaving } = this;
    const { starts, indices, values } = this.program.byRow;
    line.values.fill(0, 0, basis.size);
    unitLine.fill(0);
    if (leaving >= 0) {
      basis.addLine(basis.unitPlaces[leaving], 1, line.values);
    } else {
      for (let at = starts[~leaving]; at < starts[~leaving + 1]; at++) {
        unitLine[indices[at]] = values[at];
        if (basis.unitPlaces[indices[at]] < 0) continue;
        basis.addLine(basis.unitPlaces[indices[at]], values[at], line.values);
        this.work += basis.size;
      }
    }
    line.index(basis.size);
    for (let entry = 0; entry < line.count; entry++) {
      const factor = line.values[line.nonZero[entry]];
      const row = basis.rows[line.nonZero[entry]];
      for (let at = starts[row], end = starts[row + 1]; at < end; at++) unitLine[indices[at]] -= factor * values[at];
      this.work += 8 + starts[row + 1] - starts[row];
    }
  }

  /** Sets `blocking` to the variable that ends the step. That is the leaving one if its own price reaches a limit. */
  private findStep(): void {
    const { basis, line, unitLine, leaving, direction, prices, values, reducedCosts, lower, upper, test } = this;
    const { lowestPrices, highestPrices } = this.program;
    let limit = Infinity;
    let steepest = 0;
    this.blocking = leaving;
    if (leaving < 0)
      limit = direction > 0 ? highestPrices[~leaving] - prices[~leaving] : prices[~leaving] - lowestPrices[~leaving];
    for (let entry = 0; entry < line.count; entry++) {
      const rate = direction * line.values[line.nonZero[entry]];
      const row = basis.rows[line.nonZero[entry]];
      if (Math.abs(rate) < SMALLEST_PIVOT) continue;
      const step = Math.max(0, (prices[row] - (rate > 0 ? lowestPrices[row] : highestPrices[row])) / rate);
      if (step > limit || step === Infinity || (step === limit && Math.abs(rate) <= steepest)) continue;
      limit = step;
      steepest = Math.abs(rate);
      this.blocking = ~row;
    }
    test.clear();
    for (let unit = 0; unit < unitLine.length; unit++) {
      const rate = direction * unitLine[unit];
      if (rate * (1 - 2 * values[unit]) < SMALLEST_PIVOT || lower[unit] === upper[unit] || basis.unitPlaces[unit] >= 0)
        continue;
      const step = Math.max(0, reducedCosts[unit] / rate);
      if (step <= limit) test.add(unit, step, Math.abs(rate));
    }
    this.work += 4 * unitLine.length + test.run(this.violation, limit, 0.5 * FEASIBLE);
    if (test.entering >= 0) this.blocking = test.entering;
  }

  private movePrices(prices: Float64Array, step: number): void {
    const { basis, line } = this;
    for (let entry = 0; entry < line.count; entry++)
      prices[basis.rows[line.nonZero[entry]]] -= step * line.values[line.nonZero[entry]];
    if (this.leaving < 0) prices[~this.leaving] += step;
  }

  private takeStep(): void {
    const { test, unitLine, reducedCosts, blocking, prices } = this;
    const step = this.direction * test.step;
    this.movePrices(prices, step);
    for (let unit = 0; unit < unitLine.length; unit++) reducedCosts[unit] -= step * unitLine[unit];
    if (blocking >= 0) {
      reducedCosts[blocking] = 0;
    } else {
      const row = ~blocking;
      const { lowestPrices, highestPrices } = this.program;
      prices[row] =
        prices[row] - lowestPrices[row] < highestPrices[row] - prices[row] ? lowestPrices[row] : highestPrices[row];
    }
    for (let at = 0; at < test.passed; at++) this.move(test.units[at], 1 - 2 * this.values[test.units[at]]);
    this.objective += test.gain;
  }

  /** Brings the blocking variable into the basis. False if rounding errors have built up. */
  private pivot(): boolean {
    const { basis, line, leaving, blocking: entering, moves, slackMoves, slacks } = this;
    const goal = leaving < 0 ? 0 : this.direction > 0 ? this.lower[leaving] : this.upper[leaving];
    if (this.test.passed > 0 && !this.retighten()) return false;
    this.findMoves();
    const pivot = leaving >= 0 ? moves[basis.unitPlaces[leaving]] : slackMoves[~leaving];
    const expected = entering >= 0 ? this.unitLine[entering] : line.values[basis.rowPlaces[~entering]];
    if (!(Math.abs(pivot - expected) <= 1e-5 * Math.abs(expected))) return false;

    const change = (goal - (leaving >= 0 ? this.values[leaving] : slacks[~leaving])) / pivot;
    let weight = leaving < 0 ? 1 : 0;
    for (let entry = 0; entry < line.count; entry++) weight += line.values[line.nonZero[entry]] ** 2;
    const { unitWeights, rowWeights, overlaps, slackOverlaps } = this;
    for (let place = 0; place < basis.size; place++) {
      if (moves[place] === 0) continue;
      const unit = basis.units[place];
      const ratio = moves[place] / pivot;
      this.values[unit] += change * moves[place];
      unitWeights[unit] = Math.max(
        1e-12,
        1e-4 * unitWeights[unit],
        unitWeights[unit] + ratio * (ratio * weight - 2 * overlaps[place]),
      );
    }
    for (let row = 0; row < slacks.length; row++) {
      if (slackMoves[row] === 0) continue;
      const ratio = slackMoves[row] / pivot;
      slacks[row] += change * slackMoves[row];
      rowWeights[row] = Math.max(1, rowWeights[row] + ratio * (ratio * weight - 2 * slackOverlaps[row]));
    }
    if (entering >= 0) {
      this.values[entering] += change;
      unitWeights[entering] = weight / pivot ** 2;
    } else {
      rowWeights[~entering] = weight / pivot ** 2;
    }
    if (leaving >= 0) {
      this.values[leaving] = goal;
      this.reducedCosts[leaving] = this.direction * this.test.step;
    }
    this.work += 2 * slacks.length + basis.exchange(leaving, entering, line, moves, pivot);
    return true;
  }

  private findMoves(): void {
    const { basis, scratch, blocking: entering, moves, slackMoves, overlaps, slackOverlaps } = this;
    const { starts, indices, values } = this.program.byUnit;
    scratch.values.fill(0, 0, basis.size);
    slackMoves.fill(0);
    slackOverlaps.fill(0);
    if (entering < 0) {
      scratch.values[basis.rowPlaces[~entering]] = 1;
    } else {
      for (let at = starts[entering]; at < starts[entering + 1]; at++) {
        slackMoves[indices[at]] = values[at];
        if (basis.rowPlaces[indices[at]] >= 0) scratch.values[basis.rowPlaces[indices[at]]] = -values[at];
      }
    }
    scratch.index(basis.size);
    let work = basis.solve(scratch, moves) + basis.solve(this.line, overlaps);
    for (let place = 0; place < basis.size; place++) {
      const move = moves[place];
      const overlap = overlaps[place];
      if (move === 0 && overlap === 0) continue;
      const unit = basis.units[place];
      for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) {
        slackMoves[indices[at]] += move * values[at];
        slackOverlaps[indices[at]] += overlap * values[at];
      }
      work += 8 + 2 * (starts[unit + 1] - starts[unit]);
    }
    this.work += work;
  }
}
