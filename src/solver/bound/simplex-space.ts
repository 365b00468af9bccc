import { load, reserve, ROWS, TERMS, UNITS } from '../workspace.js';
import type { LinearProgram } from './linear-program.js';

/** The inverse takes the square of this in memory. */
export const LARGEST_BASIS = 3000;
const PLACES = LARGEST_BASIS + 2;

/** The workspace of the simplex method, its basis and its ratio test. */
export const space = {
  // The program, by row and by unit.
  rowStarts: new Int32Array(ROWS),
  rowUnits: new Int32Array(TERMS),
  rowAmounts: new Float64Array(TERMS),
  unitStarts: new Int32Array(UNITS),
  unitRows: new Int32Array(TERMS),
  unitAmounts: new Float64Array(TERMS),
  lowestPrices: new Float64Array(ROWS),
  highestPrices: new Float64Array(ROWS),

  // The solution.
  values: new Float64Array(UNITS),
  lower: new Uint8Array(UNITS),
  upper: new Uint8Array(UNITS),
  reducedCosts: new Float64Array(UNITS),
  prices: new Float64Array(ROWS),
  slacks: new Float64Array(ROWS),

  /** By place in the basis: the basic unit, and the tight row. */
  basicUnits: new Int32Array(PLACES),
  tightRows: new Int32Array(PLACES),
  /** Each unit's and each row's place in the basis, or -1. */
  unitPlaces: new Int32Array(UNITS),
  rowPlaces: new Int32Array(ROWS),
  /** A line per basic unit: how it moves with the slack of each tight row. */
  inverse: new Float64Array(PLACES * PLACES),
  /** The squared length of each basic unit's and each slack's line. */
  unitWeights: new Float64Array(UNITS),
  rowWeights: new Float64Array(ROWS),

  /** How the leaving variable moves with each tight slack, and with each unit. */
  line: new Float64Array(PLACES),
  unitLine: new Float64Array(UNITS),
  /** The non-zero entries of `line`. */
  linePlaces: new Int32Array(PLACES),
  lineValues: new Float64Array(PLACES),
  /** Changes to some of the tight slacks, for which the basic units' moves are sought. */
  changePlaces: new Int32Array(PLACES),
  changeValues: new Float64Array(PLACES),
  /** How each basic unit and each slack moves with the entering variable. */
  moves: new Float64Array(PLACES),
  slackMoves: new Float64Array(ROWS),
  /** The product of each basic unit's and each slack's line with the leaving one's. */
  overlaps: new Float64Array(PLACES),
  slackOverlaps: new Float64Array(ROWS),

  /** The ratio test's breakpoints: whose each is, how far along it lies, and how much slope it takes. */
  breakUnits: new Int32Array(UNITS),
  steps: new Float64Array(UNITS),
  drops: new Float64Array(UNITS),
};

/** Gives the workspace to a program. Whichever had it before can no longer be solved. */
export function loadProgram({ problem, byRow, byUnit, targets, lowestPrices, highestPrices }: LinearProgram): void {
  load(space, { rowStarts: byRow.starts, rowUnits: byRow.indices, rowAmounts: byRow.values });
  load(space, { unitStarts: byUnit.starts, unitRows: byUnit.indices, unitAmounts: byUnit.values });
  load(space, { lowestPrices, highestPrices });
  reserve(space, problem.size, ['values', 'lower', 'upper', 'reducedCosts', 'unitPlaces', 'unitWeights', 'unitLine']);
  reserve(space, problem.size, ['breakUnits', 'steps', 'drops']);
  reserve(space, targets.length, ['prices', 'slacks', 'rowPlaces', 'rowWeights', 'slackMoves', 'slackOverlaps']);
}

/** With the inverse, all that a solver keeps in the workspace from one solve to the next. */
export function solutionParts(units: number, rows: number, places: number): (Float64Array | Int32Array | Uint8Array)[] {
  const { values, lower, upper, reducedCosts, unitPlaces, unitWeights } = space;
  const { prices, slacks, rowPlaces, rowWeights, basicUnits, tightRows } = space;
  return [
    ...[values, lower, upper, reducedCosts, unitPlaces, unitWeights].map((part) => part.subarray(0, units)),
    ...[prices, slacks, rowPlaces, rowWeights].map((part) => part.subarray(0, rows)),
    ...[basicUnits, tightRows].map((part) => part.subarray(0, places)),
  ];
}
