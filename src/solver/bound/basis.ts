import { LARGEST_BASIS, space } from './simplex-space.js';

/** Smaller entries are rounding noise. Dropping them keeps the inverse sparse where links make it so. */
const NOISE = 1e-13;

/**
 * A simplex basis held as the rows that are tight and as many units that are basic, with the explicit inverse of the
 * square matrix between them. Rows that are not tight cost nothing here, and most are not.
 * A variable is a unit, given as its number, or a row's slack, given as ~row.
 */
export class Basis {
  size = 0;
  /** How many entries of the leaving variable's line are not 0. */
  lineCount = 0;
  /** The work done, for the caller to collect. */
  work = 0;
  /** The distance between the inverse's lines. */
  private stride = 0;

  constructor(
    readonly unitCount: number,
    public rowCount: number,
  ) {}

  get isFull(): boolean {
    return this.size > LARGEST_BASIS;
  }

  clear(): void {
    this.size = 0;
    space.unitPlaces.fill(-1, 0, this.unitCount);
    space.rowPlaces.fill(-1, 0, this.rowCount);
  }

  /** The part of the workspace that holds the inverse. */
  get inverse(): Float64Array {
    return space.inverse.subarray(0, this.size * this.stride);
  }

  /** Works out how a variable moves with each tight slack and with each unit. */
  findLine(leaving: number): void {
    const { line, linePlaces, lineValues, unitLine, unitPlaces, tightRows, rowStarts, rowUnits, rowAmounts } = space;
    const { size } = this;
    for (let place = 0; place < size; place++) line[place] = 0;
    unitLine.fill(0, 0, this.unitCount);
    if (leaving >= 0) {
      this.addLine(unitPlaces[leaving], 1);
    } else {
      for (let at = rowStarts[~leaving], end = rowStarts[~leaving + 1]; at < end; at++) {
        unitLine[rowUnits[at]] = rowAmounts[at];
        if (unitPlaces[rowUnits[at]] >= 0) this.addLine(unitPlaces[rowUnits[at]], rowAmounts[at]);
      }
    }
    let count = 0;
    for (let place = 0; place < size; place++) {
      const factor = line[place];
      if (Math.abs(factor) <= NOISE) {
        line[place] = 0;
        continue;
      }
      linePlaces[count] = place;
      lineValues[count++] = factor;
      const first = rowStarts[tightRows[place]];
      const end = rowStarts[tightRows[place] + 1];
      for (let at = first; at < end; at++) unitLine[rowUnits[at]] -= factor * rowAmounts[at];
      this.work += 8 + end - first;
    }
    this.lineCount = count;
  }

  private addLine(place: number, factor: number): void {
    const { inverse, line } = space;
    const { size } = this;
    for (let column = 0, at = place * this.stride; column < size; column++, at++) line[column] += factor * inverse[at];
    this.work += size;
  }

  /** Works out how far each basic unit moves under the first `count` changes to the tight slacks. */
  solve(count: number): void {
    const { inverse, changePlaces, changeValues, moves } = space;
    const { size, stride } = this;
    for (let place = 0, start = 0; place < size; place++, start += stride) {
      let sum = 0;
      for (let at = 0; at < count; at++) sum += inverse[start + changePlaces[at]] * changeValues[at];
      moves[place] = Math.abs(sum) > NOISE ? sum : 0;
    }
    this.work += size * (count + 2);
  }

  /** Works out how the basic units and the slacks move with a variable, and their overlaps with the leaving line. */
  findMoves(entering: number): void {
    const { inverse, linePlaces, lineValues, moves, slackMoves, overlaps, slackOverlaps } = space;
    const { unitStarts, unitRows, unitAmounts, rowPlaces, basicUnits, changePlaces, changeValues } = space;
    const { size, stride, lineCount } = this;
    slackMoves.fill(0, 0, this.rowCount);
    slackOverlaps.fill(0, 0, this.rowCount);
    let count = 0;
    if (entering < 0) {
      changePlaces[0] = rowPlaces[~entering];
      changeValues[count++] = 1;
    } else {
      for (let at = unitStarts[entering]; at < unitStarts[entering + 1]; at++) {
        slackMoves[unitRows[at]] = unitAmounts[at];
        if (rowPlaces[unitRows[at]] < 0) continue;
        changePlaces[count] = rowPlaces[unitRows[at]];
        changeValues[count++] = -unitAmounts[at];
      }
    }
    this.solve(count);
    let work = 0;
    for (let place = 0, start = 0; place < size; place++, start += stride) {
      const move = moves[place];
      // A unit that does not move keeps its weight, but the slacks of its rows may not.
      let overlap = 0;
      for (let at = 0; at < lineCount; at++) overlap += inverse[start + linePlaces[at]] * lineValues[at];
      overlaps[place] = overlap;
      if (move === 0 && Math.abs(overlap) <= NOISE) continue;
      const first = unitStarts[basicUnits[place]];
      const end = unitStarts[basicUnits[place] + 1];
      for (let at = first; at < end; at++) {
        slackMoves[unitRows[at]] += move * unitAmounts[at];
        slackOverlaps[unitRows[at]] += overlap * unitAmounts[at];
      }
      work += 8 + 2 * (end - first);
    }
    this.work += work + size * (lineCount + 2);
  }

  /** Swaps a variable in for another, after `findLine` and `findMoves`. `pivot` is how the one moves with the other. */
  exchange(leaving: number, entering: number, pivot: number): void {
    if (this.size >= this.stride) this.grow();
    const { inverse, line, linePlaces, lineValues, moves, unitPlaces, rowPlaces, basicUnits, tightRows } = space;
    const { size, stride, lineCount } = this;
    let work = 4 * size;
    for (let place = 0, start = 0; place < size; place++, start += stride) {
      const factor = moves[place] / pivot;
      inverse[start + size] = factor;
      if (factor === 0) continue;
      for (let at = 0; at < lineCount; at++) inverse[start + linePlaces[at]] -= factor * lineValues[at];
      work += lineCount;
    }
    // The new line and column are made at the edge, and then moved into any place that has come free.
    for (let column = 0; column < size; column++) inverse[size * stride + column] = -line[column] / pivot;
    inverse[size * stride + size] = 1 / pivot;
    if (entering >= 0) placeUnit(entering, size);
    if (leaving < 0) placeRow(~leaving, size);
    const newSize = size + Number(entering >= 0) - Number(leaving >= 0);
    if (leaving >= 0) {
      const place = unitPlaces[leaving];
      inverse.copyWithin(place * stride, newSize * stride, newSize * stride + size + 1);
      placeUnit(basicUnits[newSize], place);
      unitPlaces[leaving] = -1;
    }
    if (entering < 0) {
      const place = rowPlaces[~entering];
      for (let start = 0; start < newSize * stride; start += stride) inverse[start + place] = inverse[start + newSize];
      placeRow(tightRows[newSize], place);
      rowPlaces[~entering] = -1;
    }
    this.size = newSize;
    this.work += work;
  }

  private grow(): void {
    const stride = Math.min(LARGEST_BASIS + 2, Math.ceil(1.5 * this.stride) + 25);
    for (let place = this.size - 1; place > 0; place--)
      space.inverse.copyWithin(place * stride, place * this.stride, place * this.stride + this.size);
    this.stride = stride;
  }
}

function placeUnit(unit: number, place: number): void {
  space.basicUnits[place] = unit;
  space.unitPlaces[unit] = place;
}

function placeRow(row: number, place: number): void {
  space.tightRows[place] = row;
  space.rowPlaces[row] = place;
}
