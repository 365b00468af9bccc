/**
 * Tree rows. Multiply a target's row Σ a·x ≥ target by (1 − x_r), for any unit r. Each product x·(1 − x_r) is at most x, at
 * most 1 − x_r, and at most the number of steps into the plan on a path from r. With the least of the three for each unit,
 *
 *     Σ over far units of min(t, a)·x  +  Σ over the tree's links of min(t, W)·step  ≥  t·(1 − x_r)
 *
 * where t is the target less the amounts that took 1 − x_r, W is the amount beyond a link, and a link's step from parent
 * to child is (y + x_child − x_parent) ÷ 2. An even fraction over a wide area has no edge, and these rows make it pay.
 */
import { byRowOf, type Problem } from '../../problem/problem.js';
import { roundingShare } from '../bound/linear-program.js';
import { load, reserve, ROWS, UNITS } from '../workspace.js';
import { clearTree, growTree, reserveTree, tree } from './shortest-paths.js';
import { clip, space, totals } from './space.js';
import { responseOf } from './sweeps.js';

/** The survey sorts shares into this many levels. */
const LEVELS = 16;
/** A row is of no use when less than this share of its target is left. */
const LEAST_REST = 1e-3;
/** A tree is grown again from its trunk at most this often, and only if that frees this share of the root's overlap. */
const MOST_REGROWTHS = 2;
const WORTH_REGROWING = 0.2;

const scratch = {
  /** The rows that give tree rows. */
  sources: new Int32Array(ROWS),
  /** By level and then row: the amount in the units up to that level of 1 − x, and the same weighted by 1 − x. */
  amountsUpTo: new Float64Array(ROWS),
  missingUpTo: new Float64Array(ROWS),
  /** By row, for the present root: the estimates of its violation and of t. */
  violations: new Float64Array(ROWS),
  rests: new Float64Array(ROWS),
  /** By unit of the tree: W of the link to its parent. */
  beyond: new Float64Array(UNITS),
  /** The new row's units, and by unit its value. */
  members: new Int32Array(UNITS),
  values: new Float64Array(UNITS),
};

/** The rows that tree rows can be made from: hard ones with no negative amount. */
export function sourceRows(problem: Problem): number[] {
  const { starts, values } = byRowOf(problem);
  return [...problem.targets.keys()].filter(
    (row) =>
      problem.penalties[row] === Infinity &&
      problem.targets[row] > 0 &&
      values.subarray(starts[row], starts[row + 1]).every((amount) => amount >= 0),
  );
}

/** Finds violated tree rows for the problem in the workspace, and adds them to its sum. */
export class TreeRows {
  work = 0;
  /** The sizes of all roots' first trees together. */
  unitsReached = 0;
  private trunkSize = 0;
  private treeSize = 0;
  private readonly sourceCount: number;
  private readonly workPerUnit: number;

  constructor(problem: Problem) {
    const sources = Int32Array.from(sourceRows(problem));
    load(scratch, { sources });
    reserve(scratch, totals.units, ['beyond', 'members', 'values']);
    reserve(scratch, totals.rows, ['violations', 'rests']);
    reserve(scratch, (LEVELS + 1) * totals.rows, ['amountsUpTo', 'missingUpTo']);
    reserveTree();
    this.sourceCount = sources.length;
    this.workPerUnit = 30 + (16 * totals.links) / totals.units;
  }

  /** Adds up what the shares hold, so that a root can judge every row from its tree alone. */
  survey(): void {
    const { unitStarts, unitRows, unitAmounts, shares, held } = space;
    const { amountsUpTo, missingUpTo } = scratch;
    const { units, rows } = totals;
    const cells = (LEVELS + 1) * rows;
    amountsUpTo.fill(0, 0, cells);
    missingUpTo.fill(0, 0, cells);
    let work = 2 * units + 4 * cells;
    for (let unit = 0; unit < units; unit++) {
      const missing = 1 - shares[unit];
      if (missing === 1) continue;
      const first = levelOf(missing) * rows;
      for (let at = unitStarts[unit], end = unitStarts[unit + 1]; at < end; at++) {
        amountsUpTo[first + unitRows[at]] += unitAmounts[at];
        missingUpTo[first + unitRows[at]] += unitAmounts[at] * missing;
      }
      work += 4 + 2 * (unitStarts[unit + 1] - unitStarts[unit]);
    }
    for (let cell = rows; cell < cells; cell++) {
      amountsUpTo[cell] += amountsUpTo[cell - rows];
      missingUpTo[cell] += missingUpTo[cell - rows];
    }
    for (let row = 0; row < rows; row++) held[row] = amountsUpTo[cells - rows + row] - missingUpTo[cells - rows + row];
    this.work += work;
    if (totals.uses > 0) this.measureTolls();
  }

  /** Adds the root's most violated row, if it has one. */
  tryRoot(root: number): void {
    const before = this.work;
    this.work += 700;
    if (!(space.shares[root] > 0)) return;
    tree.trunk[0] = root;
    tree.onTrunk[root] = this.trunkSize = 1;
    this.grow();
    this.unitsReached += this.treeSize;
    const row = this.mostViolatedRow(root);
    if (row >= 0) {
      let rest = this.gatherAmounts(root, row);
      for (let turn = 0; turn < MOST_REGROWTHS && this.extendTrunk(root, rest); turn++) {
        clearTree(this.treeSize);
        this.grow();
        rest = this.gatherAmounts(root, row);
      }
      const depth = rest > LEAST_REST * space.targets[row] ? this.addRow(root, row, rest) : 0;
      space.yields[root] += depth / Math.sqrt(this.work - before);
    }
    clearTree(this.treeSize);
    for (let at = 0; at < this.trunkSize; at++) tree.onTrunk[tree.trunk[at]] = 0;
  }

  private grow(): void {
    this.treeSize = growTree(this.trunkSize);
    this.work += this.workPerUnit * this.treeSize;
  }

  /** By an estimate from the survey. -1 if none seems violated. */
  private mostViolatedRow(root: number): number {
    const { unitStarts, unitRows, unitAmounts, shares, targets, held, tolls } = space;
    const { sources, amountsUpTo, missingUpTo, violations, rests } = scratch;
    const { order, overlaps } = tree;
    const { rows } = totals;
    const share = shares[root];
    // The units up to this level overlap the root by x + x_r − 1 with no path at all.
    const level = Math.max(0, levelOf(share) - 1);
    for (let row = 0, cell = level * rows; row < rows; row++, cell++) {
      rests[row] = targets[row] - amountsUpTo[cell];
      violations[row] = targets[row] - held[row] - share * rests[row] - missingUpTo[cell];
    }
    let work = 8 * rows;
    for (let place = 0, size = this.treeSize; place < size; place++) {
      const unit = order[place];
      const missing = 1 - shares[unit];
      const end = unitStarts[unit + 1];
      let gain = overlaps[unit] - tolls[unit];
      if (levelOf(missing) <= level) {
        gain -= share - missing;
        for (let at = unitStarts[unit]; at < end; at++) rests[unitRows[at]] += unitAmounts[at];
      }
      for (let at = unitStarts[unit]; at < end; at++) violations[unitRows[at]] += unitAmounts[at] * gain;
      work += 2 * (end - unitStarts[unit]);
    }
    this.work += work;
    let [best, most] = [-1, 0];
    for (let at = 0; at < this.sourceCount; at++) {
      const row = sources[at];
      if (rests[row] <= LEAST_REST * targets[row] || violations[row] <= most * rests[row]) continue;
      best = row;
      most = violations[row] / rests[row];
    }
    return best;
  }

  /** Adds the row's amounts up from the leaves to the trunk, and returns t. */
  private gatherAmounts(root: number, row: number): number {
    const { rowStarts, rowUnits, rowAmounts, shares } = space;
    const { order, places, parents, onTrunk } = tree;
    const { beyond } = scratch;
    const outside = 1 - shares[root];
    const size = this.treeSize;
    for (let place = 0; place < size; place++) beyond[order[place]] = 0;
    let rest = space.targets[row];
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      const unit = rowUnits[at];
      if (places[unit] > 0) beyond[unit] = rowAmounts[at];
      else if (shares[unit] > outside) rest -= rowAmounts[at];
    }
    for (let place = size - 1; place >= 0; place--) {
      const unit = order[place];
      if (!onTrunk[unit]) beyond[parents[unit]] += beyond[unit];
    }
    this.work += 2 * (rowStarts[row + 1] - rowStarts[row]);
    return rest;
  }

  /** A link with t or more beyond it costs the same however much more is sent over it, so it can join the trunk for free. */
  private extendTrunk(root: number, rest: number): boolean {
    const { order, overlaps, trunk, onTrunk } = tree;
    const { beyond } = scratch;
    const { shares } = space;
    let [size, freed] = [this.trunkSize, 0];
    for (let place = 0; place < this.treeSize && rest > 0; place++) {
      const unit = order[place];
      if (beyond[unit] < rest || onTrunk[unit]) continue;
      trunk[size++] = unit;
      freed = Math.max(freed, shares[unit] - overlaps[unit]);
    }
    if (freed < WORTH_REGROWING * shares[root]) return false;
    for (; this.trunkSize < size; this.trunkSize++) onTrunk[trunk[this.trunkSize]] = 1;
    return true;
  }

  /** Writes the row out, and if it is violated, gives it the price that just mends that. Returns how deep it cut. */
  private addRow(root: number, row: number, rest: number): number {
    const { rowStarts, rowUnits, rowAmounts, shares, unclipped, unitSteps, lengths, linkSteps, sumUnits, sumLinks } =
      space;
    const { order, places, parents, parentLinks, onTrunk } = tree;
    const { beyond, members, values } = scratch;
    const { tolls } = space;
    const size = this.treeSize;
    const outside = 1 - shares[root];
    let [violation, response, magnitude] = [rest, 0, 2 * space.targets[row]];
    for (let place = 0; place < size; place++) values[(members[place] = order[place])] = 0;
    values[root] = rest;
    for (let place = 0; place < size; place++) {
      const unit = order[place];
      // From here on, this is the value of the link's length in the row.
      const half = (beyond[unit] =
        unit === root ? 0 : 0.5 * (onTrunk[unit] || beyond[unit] > rest ? rest : beyond[unit]));
      if (half === 0) continue;
      values[unit] += half;
      values[parents[unit]] -= half;
      violation -= half * lengths[parentLinks[unit]];
      response += half * half * linkSteps[parentLinks[unit]];
      magnitude += 3 * half;
    }
    let count = size;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      const unit = rowUnits[at];
      magnitude += rowAmounts[at];
      if (places[unit] > 0) violation -= rowAmounts[at] * tolls[unit];
      if (places[unit] > 0 || shares[unit] > outside) continue;
      members[count++] = unit;
      values[unit] = rowAmounts[at] < rest ? rowAmounts[at] : rest;
    }
    for (let at = 0; at < count; at++) {
      const unit = members[at];
      violation -= values[unit] * shares[unit];
      response += values[unit] * values[unit] * responseOf(unit);
    }
    this.work += 8 * size + 5 * (rowStarts[row + 1] - rowStarts[row]);
    const price = violation / response;
    if (!(price > 0 && price < Infinity)) return 0;
    if (totals.uses > 0) this.noteUses(row, rest, outside, price);
    for (let at = 0; at < count; at++) {
      const unit = members[at];
      shares[unit] = clip((unclipped[unit] += price * unitSteps[unit] * values[unit]));
      sumUnits[unit] += price * values[unit];
    }
    for (let place = 0; place < size; place++) {
      const unit = order[place];
      if (beyond[unit] === 0) continue;
      lengths[parentLinks[unit]] += price * linkSteps[parentLinks[unit]] * beyond[unit];
      sumLinks[parentLinks[unit]] += price * beyond[unit];
    }
    this.work += 4 * (count + size);
    const { sum } = totals;
    const rounding = magnitude * roundingShare(2 * (size + rowStarts[row + 1] - rowStarts[row]));
    sum.magnitude += price * magnitude;
    sum.target += price * (rest - rounding) - 2 * Number.EPSILON * sum.magnitude;
    return price * Math.sqrt(response);
  }

  /** On blocks: the length that each one's reserved room adds to its path. */
  private measureTolls(): void {
    const { arcStarts, linkOf, reserved, lengths, tolls } = space;
    for (let unit = 0, size = totals.units; unit < size; unit++) {
      let toll = 0;
      for (let arc = arcStarts[unit]; arc < arcStarts[unit + 1]; arc++) toll += reserved[arc] * lengths[linkOf[arc]];
      tolls[unit] = toll;
    }
    this.work += 4 * totals.links;
  }

  /** On blocks: notes how the new row takes each amount, and reserves that room. The shares must not have moved yet. */
  private noteUses(row: number, rest: number, outside: number, price: number): void {
    const { rowStarts, rowUnits, rowAmounts, shares, sumUses, arcStarts, linkOf, reserved } = space;
    const { lengths, linkSteps, sumLinks } = space;
    const { places } = tree;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      const unit = rowUnits[at];
      if (places[unit] === 0 && shares[unit] > outside) continue;
      const isFar = places[unit] === 0 && rowAmounts[at] < rest;
      sumUses[isFar ? 2 * at : 2 * at + 1] += price;
      if (isFar) continue;
      for (let arc = arcStarts[unit]; arc < arcStarts[unit + 1]; arc++) {
        const value = price * rowAmounts[at] * reserved[arc];
        sumLinks[linkOf[arc]] += value;
        lengths[linkOf[arc]] += value * linkSteps[linkOf[arc]];
      }
      this.work += 14;
    }
    this.work += 3 * (rowStarts[row + 1] - rowStarts[row]);
  }
}

function levelOf(share: number): number {
  return (share * LEVELS + 0.5) | 0;
}
