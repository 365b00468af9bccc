import { byRowOf, type Problem } from '../../problem/problem.js';
import { load, reserve, ROWS, UNITS } from '../workspace.js';
import { forEachLink, reservedShares, type SummedRow, type TreeDual } from './dual.js';

/** First lengths, for arrays by link and by amount. They are modest, since most runs never use this workspace. */
export const LINKS = 2 * UNITS;
const AMOUNTS = 4 * UNITS;

/** How far a unit's share moves when the force on it equals its own weight in the objective. */
const UNIT_STEP = 3;
/** The same for a link's length, times the width of a typical tree. The wider that is, the shorter each link must be. */
const LINK_STEP = 3;

/** Trees smaller than about this get no longer steps. */
const SMALL_TREE = 30;

/** The ascent's workspace. `sweeps.ts` says how its parts hang together. */
export const space = {
  unitStarts: new Int32Array(UNITS),
  unitRows: new Int32Array(AMOUNTS),
  unitAmounts: new Float64Array(AMOUNTS),
  rowStarts: new Int32Array(ROWS),
  rowUnits: new Int32Array(AMOUNTS),
  rowAmounts: new Float64Array(AMOUNTS),
  targets: new Float64Array(ROWS),
  penalties: new Float64Array(ROWS),
  prices: new Float64Array(ROWS),
  meanPrices: new Float64Array(ROWS),
  /** By row: what the shares hold, as of the last survey. */
  held: new Float64Array(ROWS),

  arcStarts: new Int32Array(UNITS),
  heads: new Int32Array(2 * LINKS),
  linkOf: new Int32Array(2 * LINKS),
  firsts: new Int32Array(LINKS),
  seconds: new Int32Array(LINKS),

  /** By unit: its share, the same before it is clipped to [0, 1], the centre that it is tied to, and its step. */
  shares: new Float64Array(UNITS),
  unclipped: new Float64Array(UNITS),
  shareCentres: new Float64Array(UNITS),
  unitSteps: new Float64Array(UNITS),
  lengths: new Float64Array(LINKS),
  lengthCentres: new Float64Array(LINKS),
  linkSteps: new Float64Array(LINKS),
  flows: new Float64Array(LINKS),
  loads: new Float64Array(LINKS),
  yields: new Float64Array(UNITS),

  sumUnits: new Float64Array(UNITS),
  sumLinks: new Float64Array(LINKS),
  meanUnits: new Float64Array(UNITS),
  meanLinks: new Float64Array(LINKS),

  /** On blocks: by arc, the room that a near amount reserves, and by unit, the length that this adds to its path. */
  reserved: new Float64Array(2 * LINKS),
  tolls: new Float64Array(UNITS),
  sumUses: new Float64Array(AMOUNTS),
  meanUses: new Float64Array(AMOUNTS),
};

/** The workspace's single numbers. Those that will hold fractions start as fractions, which keeps their layout fixed. */
export const totals = {
  units: 0,
  links: 0,
  rows: 0,
  uses: 0,
  sum: { target: 0.5, magnitude: 0.5 },
  mean: { target: 0.5, magnitude: 0.5 },
};

export function loadDual(problem: Problem, dual: TreeDual): void {
  const { size, arcs, byUnit, targets, penalties } = problem;
  const byRow = byRowOf(problem);
  const links = arcs.heads.length / 2;
  const { prices, meanPrices, flows, loads, sum, meanSum } = dual;
  load(space, { unitStarts: byUnit.starts, unitRows: byUnit.indices, unitAmounts: byUnit.values });
  load(space, { rowStarts: byRow.starts, rowUnits: byRow.indices, rowAmounts: byRow.values });
  load(space, { targets, penalties, prices, meanPrices, held: targets, arcStarts: arcs.starts, heads: arcs.heads });
  load(space, { shareCentres: dual.shares, lengthCentres: dual.lengths, flows, loads, yields: dual.yields });
  load(space, { sumUnits: sum.unitValues, sumLinks: sum.linkValues, sumUses: sum.uses });
  load(space, { meanUnits: meanSum.unitValues, meanLinks: meanSum.linkValues, meanUses: meanSum.uses });
  if (sum.uses.length > 0) load(space, { reserved: reservedShares(problem) });
  reserve(space, size, ['shares', 'unclipped', 'unitSteps', 'tolls']);
  space.tolls.fill(0, 0, size);
  reserve(space, links, ['firsts', 'seconds', 'lengths', 'linkSteps']);
  reserve(space, 2 * links, ['linkOf']);
  Object.assign(totals, { units: size, links, rows: targets.length, uses: sum.uses.length });
  Object.assign(totals.sum, { target: sum.target, magnitude: sum.magnitude });
  Object.assign(totals.mean, { target: meanSum.target, magnitude: meanSum.magnitude });
  placeSolution(problem, dual);
}

/** Puts each share and length one step from its centre, along the force that the objective and the dual leave on it. */
function placeSolution(problem: Problem, dual: TreeDual): void {
  const { size, costIn, costOut, byUnit } = problem;
  const { heads, weights, reverse } = problem.arcs;
  const { linkOf, firsts, seconds, lengths, linkSteps, shares, unclipped, unitSteps } = space;
  const forces = costIn.map((cost, unit) => cost - costOut[unit] - dual.sum.unitValues[unit]);
  const unitWeights = costIn.map((cost, unit) => Math.abs(cost - costOut[unit]));
  const linkStep = LINK_STEP / Math.sqrt(dual.treeSize + SMALL_TREE);
  let leastWeight = 0;
  for (let arc = 0; arc < weights.length; arc++) leastWeight += (0.01 * weights[arc]) / weights.length;
  forEachLink(problem, (link, unit, arc) => {
    const head = heads[arc];
    const weight = (weights[arc] + weights[reverse[arc]]) / 2;
    const pull = dual.flows[link] + weights[arc] - weight;
    linkOf[arc] = linkOf[reverse[arc]] = link;
    firsts[link] = unit;
    seconds[link] = head;
    linkSteps[link] = linkStep / (weight + leastWeight);
    lengths[link] = dual.lengths[link] - linkSteps[link] * (weight - dual.loads[link] - dual.sum.linkValues[link]);
    forces[unit] += pull;
    forces[head] -= pull;
    unitWeights[unit] += weight;
    unitWeights[head] += weight;
  });
  for (let unit = 0; unit < size; unit++) {
    for (let at = byUnit.starts[unit]; at < byUnit.starts[unit + 1]; at++)
      forces[unit] -= dual.prices[byUnit.indices[at]] * byUnit.values[at];
    unitSteps[unit] = UNIT_STEP / (Math.max(unitWeights[unit] + leastWeight, dual.leastWeight ?? 0) || 1);
    unclipped[unit] = dual.shares[unit] - unitSteps[unit] * forces[unit];
    shares[unit] = clip(unclipped[unit]);
  }
}

export function saveDual(progress: Pick<TreeDual, 'roots' | 'sweeps' | 'treeSize' | 'leastWeight'>): TreeDual {
  const { units, links, rows } = totals;
  const summed = (
    unitValues: Float64Array,
    linkValues: Float64Array,
    uses: Float64Array,
    rest: typeof totals.sum,
  ): SummedRow => ({
    unitValues: unitValues.slice(0, units),
    linkValues: linkValues.slice(0, links),
    uses: uses.slice(0, totals.uses),
    ...rest,
  });
  return {
    shares: space.shareCentres.slice(0, units),
    lengths: space.lengthCentres.slice(0, links),
    flows: space.flows.slice(0, links),
    loads: space.loads.slice(0, links),
    yields: space.yields.slice(0, units),
    prices: space.prices.slice(0, rows),
    meanPrices: space.meanPrices.slice(0, rows),
    sum: summed(space.sumUnits, space.sumLinks, space.sumUses, totals.sum),
    meanSum: summed(space.meanUnits, space.meanLinks, space.meanUses, totals.mean),
    ...progress,
  };
}

export function clip(share: number): number {
  return share < 0 ? 0 : share > 1 ? 1 : share;
}
