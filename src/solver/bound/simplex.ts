import { clamp } from '../../base/arrays.js';
import type { Effort } from '../effort.js';
import { Random } from '../../base/random.js';
import { Basis } from './basis.js';
import type { LinearProgram } from './linear-program.js';
import { RatioTest } from './ratio-test.js';
import { loadProgram, solutionParts, space } from './simplex-space.js';

const FEASIBLE = 1e-9;
const SMALLEST_PIVOT = 1e-9;
/** Costs are shifted by this share, at random, so that ties cannot make the method circle. */
const TIE_BREAK = 1e-10;
/** The loops here are tighter than most. */
const WORK_PER_STEP = 0.7;
const NONE = 0x7fffffff;

/** `unfinished`: the effort ran out, the basis grew too large or the numbers became unreliable. */
export type SimplexOutcome = 'optimal' | 'cutoff' | 'unfinished';

/**
 * The dual simplex method with steepest-edge pricing and long steps. It starts from any prices, and resumes in a few
 * pivots after units are fixed or freed. Its arithmetic proves nothing: bounds come from `boundFromPrices`.
 * Variables are named as in `Basis`. A thread has one workspace, so making a new one ends the use of the last,
 * unless that was suspended.
 */
export class Simplex {
  readonly values: Float64Array;
  readonly lower: Uint8Array;
  readonly upper: Uint8Array;
  /** The bound that the prices give, but for rounding. */
  objective = 0;
  private readonly basis: Basis;
  private readonly test = new RatioTest();
  private readonly base: number;
  private direction = 0;
  private violation = 0;
  private blocking = NONE;
  private cutoffStep = 0;
  private leaving = NONE;
  private work = 0;
  private pivots = 0;

  /** `prices` covers the first rows or all of them, in the program's scale. */
  constructor(
    public program: LinearProgram,
    prices: Float64Array,
  ) {
    const { size, costOut, constant } = program.problem;
    loadProgram(program);
    this.values = space.values.subarray(0, size);
    this.lower = space.lower.subarray(0, size).fill(0);
    this.upper = space.upper.subarray(0, size).fill(1);
    space.prices.fill(0, 0, program.targets.length).set(prices);
    this.basis = new Basis(size, program.targets.length);
    this.base = costOut.reduce((sum, cost) => sum + cost, constant);
    this.restart();
  }

  setLimits(unit: number, lower: number, upper: number): void {
    space.lower[unit] = lower;
    space.upper[unit] = upper;
    if (space.unitPlaces[unit] < 0)
      this.move(unit, (space.reducedCosts[unit] < 0 ? upper : lower) - space.values[unit]);
  }

  /** Whether a row is tight in the basis, or has a price. */
  isInUse(row: number): boolean {
    return space.rowPlaces[row] >= 0 || space.prices[row] !== 0;
  }

  /**
   * Goes on from the same basis with a program that has other rows. `formerRows` gives the number that each had, or -1 for a
   * new one. A row may only be left out if it is not in use.
   */
  changeRows(program: LinearProgram, formerRows: Int32Array): void {
    const [prices, slacks, weights, places] = [space.prices, space.slacks, space.rowWeights, space.rowPlaces].map(
      (part) => part.slice(0, this.basis.rowCount),
    );
    const { starts, indices, values } = program.byRow;
    loadProgram((this.program = program));
    this.basis.rowCount = formerRows.length;
    formerRows.forEach((former, row) => {
      const isNew = former < 0;
      space.prices[row] = isNew ? 0 : prices[former];
      space.slacks[row] = isNew ? -program.targets[row] : slacks[former];
      space.rowWeights[row] = isNew ? 1 : weights[former];
      space.rowPlaces[row] = isNew ? -1 : places[former];
      if (space.rowPlaces[row] >= 0) space.tightRows[space.rowPlaces[row]] = row;
      for (let at = starts[row]; isNew && at < starts[row + 1]; at++)
        space.slacks[row] += values[at] * space.values[indices[at]];
    });
  }

  /** Copies this solver's state out of the workspace, so that another can use it. The function returned copies it back. */
  suspend(effort: Effort): () => void {
    const { unitCount, rowCount, size, inverse } = this.basis;
    const parts = [inverse, ...solutionParts(unitCount, rowCount, size)];
    const copies = parts.map((part) => part.slice());
    effort.add(1e4 + inverse.length + 6 * (unitCount + rowCount) + this.program.byRow.values.length);
    return () => {
      loadProgram(this.program);
      [this.basis.inverse, ...solutionParts(unitCount, rowCount, size)].forEach((part, at) => part.set(copies[at]));
    };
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
      effort.add(WORK_PER_STEP * (this.work + this.basis.work));
      this.work = this.basis.work = 0;
      if (this.objective >= cutoff) return 'cutoff';
      this.chooseLeaving();
      if (this.leaving === NONE) return 'optimal';
      if (pivots >= pivotLimit || this.basis.isFull || (pivots % 16 === 15 && effort.exhausted)) return 'unfinished';
      this.basis.findLine(this.leaving);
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
    const prices = space.prices.slice(0, this.basis.rowCount);
    if (this.cutoffStep !== 0) this.movePrices(prices, this.direction * this.cutoffStep);
    return prices;
  }

  /** Empties the basis and works everything out afresh from the prices, which sheds all rounding errors. */
  private restart(): void {
    const { problem, targets } = this.program;
    const { unitStarts, unitRows, unitAmounts, prices, lowestPrices, highestPrices } = space;
    const random = new Random(this.pivots);
    this.basis.clear();
    for (let row = 0; row < targets.length; row++) {
      prices[row] = clamp(prices[row] || 0, lowestPrices[row], highestPrices[row]);
      space.slacks[row] = -targets[row];
      space.rowWeights[row] = 1;
    }
    for (let unit = 0; unit < problem.size; unit++) {
      const cost = problem.costIn[unit] - problem.costOut[unit];
      let worth = 0;
      for (let at = unitStarts[unit]; at < unitStarts[unit + 1]; at++) worth += prices[unitRows[at]] * unitAmounts[at];
      space.reducedCosts[unit] = cost - worth + TIE_BREAK * random.next() * Math.abs(cost || worth);
      space.values[unit] = 0;
      this.setLimits(unit, space.lower[unit], space.upper[unit]);
    }
    this.work += 4 * (unitStarts[problem.size] + problem.size + targets.length);
  }

  private measureObjective(): void {
    const { targets, scales } = this.program;
    const { unitCount } = this.basis;
    let total = this.base;
    for (let row = 0; row < scales.length; row++) total += space.prices[row] * targets[row];
    for (let unit = 0; unit < unitCount; unit++) total += space.reducedCosts[unit] * space.values[unit];
    this.objective = total;
    this.work += unitCount + scales.length;
  }

  private move(unit: number, change: number): void {
    if (change === 0) return;
    const { unitStarts, unitRows, unitAmounts, slacks, values } = space;
    const end = unitStarts[unit + 1];
    values[unit] += change;
    for (let at = unitStarts[unit]; at < end; at++) slacks[unitRows[at]] += change * unitAmounts[at];
    this.work += 4 + end - unitStarts[unit];
  }

  /** Moves the basic units so that the tight rows have no slack. False if the inverse is no longer good for that. */
  private retighten(): boolean {
    const { slacks, moves, tightRows, basicUnits, changePlaces, changeValues } = space;
    const { size } = this.basis;
    for (let attempt = 0; attempt < 3; attempt++) {
      let tight = true;
      let count = 0;
      for (let place = 0; place < size; place++) {
        const slack = slacks[tightRows[place]];
        if (Math.abs(slack) < 1e-11) continue;
        changePlaces[count] = place;
        changeValues[count++] = -slack;
        tight &&= Math.abs(slack) <= FEASIBLE;
      }
      if (tight) return true;
      this.basis.solve(count);
      for (let place = 0; place < size; place++) this.move(basicUnits[place], moves[place]);
    }
    return false;
  }

  /** The variable that lies furthest from where its price allows it, for the length of its line. */
  private chooseLeaving(): void {
    const { values, lower, upper, basicUnits, unitWeights } = space;
    const { slacks, prices, lowestPrices, highestPrices, rowPlaces, rowWeights } = space;
    const { size, rowCount } = this.basis;
    let best = 0;
    let leaving = NONE;
    let needed = 0;
    for (let place = 0; place < size; place++) {
      const unit = basicUnits[place];
      const value = values[unit];
      const change = value < lower[unit] ? lower[unit] - value : value > upper[unit] ? upper[unit] - value : 0;
      if (Math.abs(change) <= FEASIBLE || change * change <= best * unitWeights[unit]) continue;
      best = (change * change) / unitWeights[unit];
      leaving = unit;
      needed = change;
    }
    for (let row = 0; row < rowCount; row++) {
      const slack = slacks[row];
      if (Math.abs(slack) <= FEASIBLE || slack * slack <= best * rowWeights[row] || rowPlaces[row] >= 0) continue;
      if (slack < 0 ? prices[row] >= highestPrices[row] : prices[row] <= lowestPrices[row]) continue;
      best = (slack * slack) / rowWeights[row];
      leaving = ~row;
      needed = -slack;
    }
    this.leaving = leaving;
    this.direction = needed > 0 ? 1 : -1;
    this.violation = Math.abs(needed);
    this.work += 200 + 3 * size + 2 * rowCount;
  }

  /** Sets `blocking` to the variable that ends the step. That is the leaving one if its own price reaches a limit. */
  private findStep(): void {
    const { linePlaces, lineValues, tightRows, prices, lowestPrices, highestPrices } = space;
    const { unitLine, unitPlaces, values, reducedCosts, lower, upper } = space;
    const { leaving, direction, test } = this;
    const { lineCount, unitCount } = this.basis;
    let limit = Infinity;
    let steepest = 0;
    this.blocking = leaving;
    if (leaving < 0)
      limit = direction > 0 ? highestPrices[~leaving] - prices[~leaving] : prices[~leaving] - lowestPrices[~leaving];
    for (let entry = 0; entry < lineCount; entry++) {
      const rate = direction * lineValues[entry];
      const row = tightRows[linePlaces[entry]];
      if (Math.abs(rate) < SMALLEST_PIVOT) continue;
      const step = Math.max(0, (prices[row] - (rate > 0 ? lowestPrices[row] : highestPrices[row])) / rate);
      if (step > limit || step === Infinity || (step === limit && Math.abs(rate) <= steepest)) continue;
      limit = step;
      steepest = Math.abs(rate);
      this.blocking = ~row;
    }
    test.clear();
    for (let unit = 0; unit < unitCount; unit++) {
      const rate = direction * unitLine[unit];
      if (rate * (1 - 2 * values[unit]) < SMALLEST_PIVOT || lower[unit] === upper[unit] || unitPlaces[unit] >= 0)
        continue;
      const step = reducedCosts[unit] / rate;
      if (step <= limit) test.add(unit, step > 0 ? step : 0, Math.abs(rate));
    }
    this.work += 4 * unitCount + test.run(this.violation, limit, 0.5 * FEASIBLE);
    if (test.entering >= 0) this.blocking = test.entering;
  }

  private movePrices(prices: Float64Array, step: number): void {
    const { linePlaces, lineValues, tightRows } = space;
    for (let entry = 0, count = this.basis.lineCount; entry < count; entry++)
      prices[tightRows[linePlaces[entry]]] -= step * lineValues[entry];
    if (this.leaving < 0) prices[~this.leaving] += step;
  }

  private takeStep(): void {
    const { unitLine, reducedCosts, values, breakUnits, prices, lowestPrices, highestPrices } = space;
    const { test, blocking } = this;
    const step = this.direction * test.step;
    this.movePrices(prices, step);
    for (let unit = 0, count = this.basis.unitCount; unit < count; unit++) reducedCosts[unit] -= step * unitLine[unit];
    if (blocking >= 0) {
      reducedCosts[blocking] = 0;
    } else {
      const row = ~blocking;
      prices[row] =
        prices[row] - lowestPrices[row] < highestPrices[row] - prices[row] ? lowestPrices[row] : highestPrices[row];
    }
    for (let at = 0; at < test.passed; at++) this.move(breakUnits[at], 1 - 2 * values[breakUnits[at]]);
    this.objective += test.gain;
  }

  /** Brings the blocking variable into the basis. False if rounding errors have built up. */
  private pivot(): boolean {
    const { line, lineValues, unitLine, moves, slackMoves, overlaps, slackOverlaps, unitWeights, rowWeights } = space;
    const { values, slacks, basicUnits, unitPlaces, rowPlaces } = space;
    const { basis, leaving, blocking: entering } = this;
    const gapTarget = leaving < 0 ? 0 : this.direction > 0 ? space.lower[leaving] : space.upper[leaving];
    if (this.test.passed > 0 && !this.retighten()) return false;
    basis.findMoves(entering);
    const pivot = leaving >= 0 ? moves[unitPlaces[leaving]] : slackMoves[~leaving];
    const expected = entering >= 0 ? unitLine[entering] : line[rowPlaces[~entering]];
    if (!(Math.abs(pivot - expected) <= 1e-5 * Math.abs(expected))) return false;

    const { size, rowCount, lineCount } = basis;
    const change = (gapTarget - (leaving >= 0 ? values[leaving] : slacks[~leaving])) / pivot;
    let weight = leaving < 0 ? 1 : 0;
    for (let entry = 0; entry < lineCount; entry++) weight += lineValues[entry] * lineValues[entry];
    for (let place = 0; place < size; place++) {
      if (moves[place] === 0) continue;
      const unit = basicUnits[place];
      const ratio = moves[place] / pivot;
      const updated = unitWeights[unit] + ratio * (ratio * weight - 2 * overlaps[place]);
      const least = 1e-12 + 1e-4 * unitWeights[unit];
      values[unit] += change * moves[place];
      unitWeights[unit] = updated > least ? updated : least;
    }
    for (let row = 0; row < rowCount; row++) {
      if (slackMoves[row] === 0) continue;
      const ratio = slackMoves[row] / pivot;
      const updated = rowWeights[row] + ratio * (ratio * weight - 2 * slackOverlaps[row]);
      slacks[row] += change * slackMoves[row];
      rowWeights[row] = updated > 1 ? updated : 1;
    }
    if (entering >= 0) {
      values[entering] += change;
      unitWeights[entering] = weight / (pivot * pivot);
    } else {
      rowWeights[~entering] = weight / (pivot * pivot);
    }
    if (leaving >= 0) {
      values[leaving] = gapTarget;
      space.reducedCosts[leaving] = this.direction * this.test.step;
    }
    basis.exchange(leaving, entering, pivot);
    this.work += 2 * rowCount;
    return true;
  }
}
