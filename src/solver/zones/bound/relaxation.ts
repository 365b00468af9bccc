import { clamp } from '../../../base/arrays.js';
import { edgeCharges, zoningTerms, type Zoning } from '../../../problem/zoning.js';
import type { Effort } from '../../effort.js';
import { cutZoning } from './cuts.js';
import { pointLength, PrimalDual, withPrices } from './primal-dual.js';
import { proveZoning, type ZoneProof } from './proof.js';

/** What the relaxation with the highest bound says about where to look for plans. */
export interface ZoneGuide extends ZoneProof {
  /** With that relaxation's cuts. They lose no plan, and steer a search away from plans that only fractions make good. */
  readonly zoning: Zoning;
  /** By row. */
  readonly prices: Float64Array;
  /** By choice: how much of the unit lies in the zone. */
  readonly shares: Float64Array;
}

/** A relaxation that can be taken up again. */
export interface ZoneRelaxation {
  readonly guide: ZoneGuide;
  /** With the latest cuts, and where the steps on it have got to. */
  readonly zoning: Zoning;
  readonly point: Float64Array;
  /** How far prices, and tolls, move for each move of the shares. */
  readonly weights: Readonly<Record<'prices' | 'tolls', number>>;
  /** The highest bound at each restart since the latest cuts. */
  readonly history: readonly { readonly steps: number; readonly bound: number }[];
  /** The bound before each round of cuts. */
  readonly beforeCuts: readonly number[];
  /** Whether the bound has all but stopped rising, cuts and all. */
  readonly settled: boolean;
}

export interface RelaxZonesTask {
  readonly zoning: Zoning;
  readonly from: ZoneRelaxation | undefined;
  /** The bound at which it ends; Infinity without a plan. */
  readonly cutoff: number;
}

/** The steps between two restarts: at least, and as a share of those since the latest cuts. */
const LEAST_STEPS = 24;
const STEP_GROWTH = 0.15;
/** Fewer steps than this say nothing about how far the bound will rise. */
const STEPS_TO_JUDGE = 150;
/** The steps have levelled off when the last two fifths closed less than this share of the gap. */
const LEAST_RISE = 0.02;
/** Cuts end when their last four rounds closed less than this share of the gap. */
const LEAST_CUT_RISE = 0.03;
/** Until there is a plan, the gap is taken to be this share of the bound. */
const USUAL_GAP = 0.01;
const WEIGHT_RANGE = [1e-3, 1e3] as const;

/**
 * Raises the bound of a zoning's linear relaxation by primal-dual steps, which restart now and then from their mean.
 * Whenever they level off, it adds rounding cuts.
 */
export function relaxZones(task: RelaxZonesTask, effort: Effort, onBound: (bound: number) => void): ZoneRelaxation {
  const { from, cutoff } = task;
  const edges = edgeCharges(task.zoning);
  let { zoning, guide, weights = { prices: 1, tolls: 1 }, history = [], beforeCuts = [] } = { ...task, ...from };
  let point = from?.point ?? new Float64Array(pointLength(zoning, edges));
  let method = new PrimalDual(zoning, edges, point, !from);
  let settled = false;
  do {
    const before = point.slice();
    const last = history.at(-1) ?? { steps: 0, bound: -Infinity };
    const steps = last.steps + method.advance(Math.max(LEAST_STEPS, STEP_GROWTH * last.steps), weights, effort);
    const proof = proveZoning(zoning, method.duals());
    effort.add(8 * zoningTerms(zoning) + zoning.arcs.heads.length * zoning.zones ** 2 + 4 * point.length);
    if (!guide || proof.bound > guide.bound) {
      guide = { ...proof, zoning, prices: method.prices.slice(), shares: method.shares.slice() };
      onBound(proof.bound);
    }
    const balance = method.balance(before);
    weights = { prices: towards(weights.prices, balance.prices), tolls: towards(weights.tolls, balance.tolls) };
    const bound = Math.max(last.bound, proof.bound);
    const earlier = history.findLast((restart) => restart.steps <= 0.6 * steps)?.bound ?? -Infinity;
    history = [...history, { steps, bound }];
    const gap = cutoff < Infinity ? cutoff - guide.bound : USUAL_GAP * Math.abs(guide.bound);
    if (steps < STEPS_TO_JUDGE || !(bound - earlier <= LEAST_RISE * gap)) continue;

    const cutsGain = guide.bound - (beforeCuts.at(-4) ?? -Infinity) > LEAST_CUT_RISE * gap;
    const cut = cutsGain ? cutZoning(zoning, task.zoning.targets.length, method) : undefined;
    effort.add(30 * zoningTerms(zoning));
    settled = !cut;
    if (!cut) break;
    point = withPrices(zoning, edges, point, cut.prices);
    ({ zoning } = cut);
    method = new PrimalDual(zoning, edges, point, false);
    [history, beforeCuts] = [[], [...beforeCuts, guide.bound]];
  } while (!effort.exhausted && guide.bound < cutoff);
  return { guide, zoning, point, weights, history, beforeCuts, settled };
}

/** Halfway on a logarithmic scale, and by a factor of 2 at most. */
function towards(weight: number, wish: number): number {
  if (!(wish > 0 && wish < Infinity)) return weight;
  return clamp(weight * Math.sqrt(clamp(wish / weight, 0.25, 4)), ...WEIGHT_RANGE);
}
