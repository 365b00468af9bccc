/**
 * The tree bound from coarse to fine. Over a wide area, single units need far too many trees before every link has its
 * part of the sum. A tree of blocks is quicker to grow, and each of its links stands for a broad band of links.
 */
import { gather } from '../../base/arrays.js';
import { termsOf, type Problem } from '../../problem/problem.js';
import { squareBlocks } from '../reduce/grid.js';
import { relax } from '../bound/relaxation.js';
import type { Effort } from '../effort.js';
import { contract, type Partition } from '../reduce/contract.js';
import type { Core } from '../reduce/tighten.js';
import { firstDual, forEachLink, type TreeDual } from './dual.js';
import { liftRow, type Blocks } from './lift.js';
import { followRoute, routesOf } from './routes.js';
import { sourceRows } from './tree-rows.js';

/** The ascent on blocks of one size. */
export interface BlockLevel extends Blocks {
  readonly side: number;
  readonly dual: TreeDual;
}

/** Blocks are used when the relaxation takes a fraction of more units than this, and are large enough to leave no more. */
const MOST_BLOCKS = 8000;
/** Larger blocks lose more in lifting than their trees gain. */
const LARGEST_SIDE = 8;
/** Blocks must have this share of their full size on average, or the units are no square grid. */
const LEAST_FILLING = 0.5;
/** Where the links differ much in weight, lifting overloads more than this share of them, and proves nothing. */
const MOST_OVERLOADED = 0.15;
/** Blocks are halved after this many sweeps. */
const LEAST_SWEEPS = 120;
/** The smallest get one for this many of them. The more there are, the longer single units will take to do better. */
const BLOCKS_PER_SWEEP = 25;
/** This share of the lifted row is used. The rest of each link is left for evening out the units within a block. */
const LIFTED_SHARE = 0.96;
/** Single units keep the lifted means for a while. Their steps start long, or the solution stays near that of the blocks. */
const HEAD_START = { roots: 30, sweeps: 100 };
/** Smaller blocks start without a sum, so they take the shorter steps that follow this many roots. */
const HALVED_ROOTS = 1500;

/** The first level, if the relaxation's fractions cover a wide area of a square grid. */
export function firstLevel({ problem, shares, prices }: Core, effort: Effort): BlockLevel | undefined {
  const fractional = shares.reduce((count, share) => count + Number(share > 0 && share < 1), 0);
  let side = 1;
  while (fractional > MOST_BLOCKS * side * side && side < LARGEST_SIDE) side *= 2;
  for (; side > 1; side /= 2) {
    const blocks = gridBlocks(problem, side, effort);
    if (blocks) return startLevel(blocks, side, prices, effort);
  }
  return undefined;
}

export function startLevel(blocks: Blocks, side: number, prices: Float64Array, effort: Effort): BlockLevel {
  const dual = firstDual(blocks.problem, relax(blocks.problem, { tolerance: 1e-3, prices }, effort));
  return { ...blocks, side, dual: withUses(dual, blocks.problem) };
}

/** The level to go on with: the same, or one of smaller blocks that starts from the lifted dual, or none. */
export function nextLevel(
  problem: Problem,
  level: BlockLevel,
  lifted: TreeDual,
  effort: Effort,
): BlockLevel | undefined {
  const side = level.side / 2;
  if (level.dual.sweeps < Math.max(LEAST_SWEEPS, side === 1 ? level.count / BLOCKS_PER_SWEEP : 0)) return level;
  const blocks = gridBlocks(problem, side, effort);
  if (!blocks) return undefined;
  const [shares, yields] = [new Float64Array(blocks.count), new Float64Array(blocks.count)];
  blocks.groupOf.forEach((block, unit) => {
    shares[block] = lifted.shares[unit];
    yields[block] += lifted.yields[unit];
  });
  const lengths = new Float64Array(blocks.between.counts.length);
  lengths.forEach((_, route) =>
    followRoute(blocks.between, route, (link, flow) => (lengths[route] += flow * lifted.lengths[link])),
  );
  // The sum cannot be handed on without its uses, so the prices and flows start afresh too.
  const next = startLevel(blocks, side, lifted.prices, effort);
  const treeSize = lifted.treeSize / (side * side);
  return { ...next, dual: { ...next.dual, shares, lengths, yields, roots: HALVED_ROOTS, treeSize } };
}

function gridBlocks(problem: Problem, side: number, effort: Effort): Blocks | undefined {
  if (side === 1 || effort.stopped) return undefined;
  const partition = squareBlocks(problem, side);
  effort.add(500 * problem.size + 10 * termsOf(problem));
  if (partition.count * LEAST_FILLING * side * side > problem.size) return undefined;
  const blocks = blocksOf(problem, partition, effort);
  return blocks && overloadedShare(problem, blocks) <= MOST_OVERLOADED ? blocks : undefined;
}

/** The share of the links that could not carry their part, if every link between blocks were used in full. */
function overloadedShare(problem: Problem, { problem: merged, between }: Blocks): number {
  const { arcs } = problem;
  const loads = new Float64Array(arcs.heads.length / 2);
  forEachLink(merged, (route, _, arc) => {
    const weight = merged.arcs.weights[arc] + merged.arcs.weights[merged.arcs.reverse[arc]];
    followRoute(between, route, (link, flow) => (loads[link] += LIFTED_SHARE * weight * flow));
  });
  let count = 0;
  forEachLink(problem, (link, _, arc) => {
    count += Number(loads[link] > arcs.weights[arc] + arcs.weights[arcs.reverse[arc]]);
  });
  return count / loads.length;
}

/** Any partition gives a sound bound, unless a block's sum hides a negative amount: a row with one gives no tree rows. */
export function blocksOf(problem: Problem, partition: Partition, effort: Effort): Blocks | undefined {
  const merged = contract(problem, partition);
  if (sourceRows(merged).length > sourceRows(problem).length) return undefined;
  return { ...partition, problem: merged, ...routesOf(problem, partition, merged, effort) };
}

/** A dual without tree rows yet, set to keep the uses that lifting needs. */
function withUses(dual: TreeDual, { byUnit, size }: Problem): TreeDual {
  const sum = { ...dual.sum, uses: new Float64Array(2 * byUnit.starts[size]) };
  return { ...dual, sum, meanSum: sum };
}

/** The level's dual for single units. It proves a bound, and the ascent can go on from it. */
export function liftDual(problem: Problem, level: BlockLevel, plainPrices: Float64Array, effort: Effort): TreeDual {
  const { dual, side } = level;
  const sum = liftRow(problem, level, dual, LIFTED_SHARE);
  const shares = gather(dual.shares, level.groupOf);
  const prices = dual.meanPrices.map((price, row) => LIFTED_SHARE * price + (1 - LIFTED_SHARE) * plainPrices[row]);
  const zeros = new Float64Array(sum.linkValues.length);
  effort.add(20 * termsOf(problem) + 10 * side * side * problem.size);
  return {
    shares,
    lengths: liftLengths(problem, level, shares),
    flows: zeros,
    loads: zeros,
    prices,
    meanPrices: prices,
    sum,
    meanSum: sum,
    yields: gather(dual.yields, level.groupOf).map((own) => own / (side * side)),
    ...HEAD_START,
    treeSize: dual.treeSize * side * side,
  };
}

/** What a link between blocks has beyond the difference of its shares is spread evenly along its route. */
function liftLengths(
  problem: Problem,
  { problem: merged, between, dual }: BlockLevel,
  shares: Float64Array,
): Float64Array {
  const [lengths, weights] = Array.from({ length: 2 }, () => new Float64Array(problem.arcs.heads.length / 2));
  forEachLink(merged, (link, block, arc) => {
    const beyond = Math.max(0, dual.lengths[link] - Math.abs(dual.shares[block] - dual.shares[merged.arcs.heads[arc]]));
    let span = 0;
    followRoute(between, link, (_, flow) => (span += flow));
    followRoute(between, link, (fine, flow) => {
      lengths[fine] += (flow * beyond) / span;
      weights[fine] += flow;
    });
  });
  forEachLink(problem, (link, unit, arc) => {
    lengths[link] = (lengths[link] / weights[link] || 0) + Math.abs(shares[unit] - shares[problem.arcs.heads[arc]]);
  });
  return lengths;
}
