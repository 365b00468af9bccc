import { objectiveOf, rowsPerUnit, termsOf, type Problem } from '../../problem/problem.js';
import type { Relaxation } from '../bound/relaxation.js';
import { patchesOf } from '../reduce/contract.js';
import { Effort } from '../effort.js';
import { Heap } from '../../base/heap.js';
import { repair, rowWorth } from '../reduce/repair.js';
import { better, PlanState, type Candidate } from './plan-state.js';

/** Repairing and pruning a larger problem's plan takes longer than a run that has been stopped may go on. */
const MOST_UNITS_AFTER_STOP = 200_000;

export function mustHurry({ size }: Problem, { stopped }: { readonly stopped: boolean }): boolean {
  return stopped && size > MOST_UNITS_AFTER_STOP;
}

/** Repairs a plan, and then prunes it. Its objective is Infinity if the repair fails. */
export function complete(problem: Problem, start: Uint8Array, prices: Float64Array, effort: Effort): Candidate {
  if (mustHurry(problem, effort)) return { plan: start, objective: objectiveOf(problem, start) };
  const state = new PlanState(problem, start);
  const worth = rowWorth(problem.targets, prices, problem.costIn[0]);
  effort.add(6 * termsOf(problem));
  for (let attempt = 0; ; attempt++) {
    repair(state, problem, worth, effort);
    // Running totals can drift across a target. Later attempts only repair, from fresh totals.
    if (attempt === 0 && state.keepsHardRows()) descend(state, worth, effort);
    const candidate = state.candidate();
    if (candidate.objective < Infinity || attempt === 2) return candidate;
  }
}

/** Selects the units whose share in a relaxation is above `level`, and completes that plan. */
export function roundedPlan(
  problem: Problem,
  { shares, prices }: Pick<Relaxation, 'shares' | 'prices'>,
  level: number,
  effort: Effort,
): Candidate {
  const plan = new Uint8Array(problem.size);
  for (let unit = 0; unit < problem.size; unit++) plan[unit] = shares[unit] > level ? 1 : 0;
  return complete(problem, plan, prices, effort);
}

/** Makes every flip that lowers the objective, or that drops a unit at no loss. Poorest value for money goes first. */
function descend(state: PlanState, worth: Float64Array, effort: Effort): void {
  const { problem, plan } = state;
  const { starts, heads } = problem.arcs;
  const { starts: lines, indices, values } = problem.byUnit;
  const heap = new Heap<number>();
  const flips = new Uint8Array(problem.size);
  const anySoft = problem.penalties.some((penalty) => penalty < Infinity);
  let looks = 0;
  const helps = (unit: number): boolean => {
    // The limit on flips guards against circling on rounding errors.
    if (flips[unit] > 8 || (!anySoft && state.costOfFlip(unit) > 0)) return false;
    looks++;
    const change = state.costOfFlip(unit) + state.shortfallOfFlip(unit, problem.penalties);
    return change < 0 || (change === 0 && plan[unit] === 1);
  };
  const offer = (unit: number): void => {
    if (!helps(unit)) return;
    let value = 0;
    for (let at = lines[unit]; at < lines[unit + 1]; at++) value += worth[indices[at]] * Math.abs(values[at]);
    const cost = state.costOfFlip(unit);
    heap.push(unit, plan[unit] || cost > 0 ? cost / (value + Math.abs(cost) || 1) : -2);
  };
  for (;;) {
    for (let unit = 0; unit < problem.size; unit++) offer(unit);
    if (heap.size === 0) break;
    while (heap.size > 0) {
      const unit = heap.pop();
      if (!helps(unit)) continue;
      state.flip(unit);
      flips[unit]++;
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) offer(heads[arc]);
    }
  }
  effort.add(looks * (20 + rowsPerUnit(problem)));
}

/** Drops the units and the patches that a plan is no worse without. Branching is content with any of several equal plans. */
export function pruned(problem: Problem, candidate: Candidate, prices: Float64Array): Candidate {
  const lean = complete(problem, candidate.plan, prices, new Effort(Infinity));
  return dropIdlePatches(problem, better(lean, candidate));
}

/** Drops each whole patch that the plan is no worse without. Single flips miss these, since links hold a patch together. */
export function dropIdlePatches(problem: Problem, candidate: Candidate): Candidate {
  if (problem.arcs.heads.length === 0) return candidate;
  const { count, groupOf } = patchesOf(
    problem,
    new Int8Array(candidate.plan).map((selected) => selected - 1),
  );
  const members = Array.from({ length: count }, (): number[] => []);
  groupOf.forEach((patch, unit) => patch >= 0 && members[patch].push(unit));
  const state = new PlanState(problem, candidate.plan);
  let dropped = false;
  for (const units of members) {
    if (units.length === 1) continue;
    let change = 0;
    let flipped = 0;
    while (flipped < units.length && change < Infinity) {
      change += state.costOfFlip(units[flipped]) + state.shortfallOfFlip(units[flipped], problem.penalties);
      state.flip(units[flipped++]);
    }
    if (change <= 1e-13 * Math.abs(candidate.objective)) dropped = true;
    else while (flipped > 0) state.flip(units[--flipped]);
  }
  const result = dropped ? state.candidate() : candidate;
  return result.objective <= candidate.objective ? result : candidate;
}
